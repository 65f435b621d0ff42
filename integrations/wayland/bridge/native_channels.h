#pragma once

#include <list>
#include <string>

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

  void Close(const Entry& entry, const char* reason);

  Client& client_;
  std::list<Entry> entries_;
};

wl_global* CreateNativeChannelsGlobal(wl_display* display);

}  // namespace inputwire::wayland
