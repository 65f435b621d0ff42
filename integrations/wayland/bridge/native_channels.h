#pragma once

#include <list>
#include <string>
#include <vector>

#include "inputwire/channel.h"
#include "integrations/wayland/bridge/resources.h"

namespace inputwire::wayland {

class Client;

// The channels that one client has asked for through inputwire-v1.xml. The one for its gamepads has
// a null surface.
class NativeChannels {
 public:
  explicit NativeChannels(Client& client) : client_(client) {}

  void Open(wl_resource* object, wl_resource* surface, Lane lane);
  Token TokenOf(wl_resource* surface) const;

  // Ends those that the dispatcher no longer has.
  void Prune();
  void CloseAll();

 private:
  struct Entry {
    Entry(NativeChannels& owner, wl_resource* its_object, wl_resource* its_surface);
    wl_resource* object;
    wl_resource* surface;
    Token token;
    Listener object_destroyed;
    Listener surface_destroyed;
  };

  const char* WhyNot(wl_resource* surface, Lane lane);
  absl::StatusOr<InputChannel> Create(Lane lane);
  void Close(const Entry& entry, const char* reason);

  Client& client_;
  std::list<Entry> entries_;
  // A ring's descriptors are in flight until the client opens its end, even if the channel has
  // ended. Only the host's socket can tell, so these are duplicates of that.
  std::vector<UniqueFd> unopened_rings_;
};

wl_global* CreateNativeChannelsGlobal(wl_display* display);

}  // namespace inputwire::wayland
