#pragma once

#include <list>
#include <map>
#include <memory>
#include <optional>

#include "inputwire/local_channel.h"
#include "inputwire/unique_fd.h"
#include "integrations/wayland/bridge/in_flight.h"
#include "integrations/wayland/bridge/keyboard/keyboard.h"
#include "integrations/wayland/bridge/native_channels.h"
#include "integrations/wayland/bridge/pointer/pointer.h"
#include "integrations/wayland/bridge/tablet.h"
#include "integrations/wayland/bridge/touch.h"

struct inputwire_wayland;

namespace inputwire::wayland {

using Bridge = inputwire_wayland;

// One wl_client: a channel that ends here, a window on it for each surface, and the rule that it
// is paused while the client's socket is filling. Each client has its own idea of what is entered
// and held, so one that is behind can be told of the past while another is told of the present.
class Client : private wl_listener {
 public:
  // It lives until the client or the bridge is destroyed.
  Client(Bridge& bridge, wl_client* client);
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;
  ~Client();

  // Null once the client is being destroyed, or the bridge has been.
  static Client* Of(wl_client* client);
  static Client* Of(wl_resource* resource) { return Of(wl_resource_get_client(resource)); }

  absl::Status Open();

  Bridge& bridge() const { return bridge_; }
  wl_client* get() const { return client_; }
  const std::string& name() const { return name_; }
  const WlPointer& pointer() const { return pointer_; }
  NativeChannels& native() { return native_; }
  Token token() const { return channel_ ? channel_->token() : Token(); }

  std::list<WlTabletSeat>& tablet_seats() { return tablet_seats_; }
  bool paused() const { return paused_; }
  bool responding() const { return responding_; }

  // Takes note of what the dispatcher has done to its channels.
  void Review();

  // False from the moment that the surface's destruction begins.
  bool Has(wl_resource* surface) const { return surfaces_.contains(surface); }

  Token TokenOf(wl_resource* surface);

  // From the display to the surface. It is slow, and so for events that carry none.
  Transform TransformOf(wl_resource* surface) const;

  WlKeyboard& keyboard() { return keyboard_; }

  // Whether it has been told that the pointer is over it, and that may still be so.
  bool HasPointer() const;

  std::uint32_t NextSerial() const;
  Timestamp Now() const;

  // Looks at the socket, and pauses the channel if that is filling.
  bool HasRoom();

  // Call it before sending a descriptor. If it is false, the client has too many unread.
  bool AdmitFd();
  void PauseUntilAllIsRead() { Pause({Interest::kWritable, Interest::kEdge}); }

  // As an outbox has found it.
  void SetBehind(bool behind);

 private:
  struct Surface {
    explicit Surface(std::function<void(void*)> on_destroyed)
        : destroyed(std::move(on_destroyed)) {}
    Token token;  // Empty until the host asks for it.
    WindowId window{};
    Listener destroyed;
  };

  static void OnDestroyed(wl_listener* listener, void* data);
  void Offer(wl_resource* resource);
  void AddSurface(wl_resource* surface);
  void Forget(wl_resource* surface);
  void Pause(Flags<Interest> until);
  void Resume();
  bool Deliver(const InputEvent& event);
  void Deliver(wl_resource* surface, const MotionEvent& motion);

  Bridge& bridge_;
  wl_client* client_;
  std::string name_;
  Listener resource_created_;
  WlPointer pointer_{*this};
  WlKeyboard keyboard_{*this};
  WlTouch touch_{*this};
  std::list<WlTabletSeat> tablet_seats_;
  NativeChannels native_{*this};
  std::map<wl_resource*, Surface> surfaces_;
  std::map<WindowId, wl_resource*> windows_;
  std::uint32_t last_window_ = 0;
  UniqueFd socket_;  // A duplicate, since an outbox diverts libwayland's own.
  std::unique_ptr<Looper::Watch> writable_;
  FdsInFlight fds_;
  bool paused_ = false;
  bool behind_ = false;
  bool responding_ = true;
  int unchecked_events_ = 0;
  std::optional<LocalChannel> channel_;
};

}  // namespace inputwire::wayland
