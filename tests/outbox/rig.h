#pragma once

#include <wayland-server-core.h>

#include <cstdint>
#include <deque>
#include <list>
#include <map>
#include <ostream>
#include <string>
#include <vector>

#include "inputwire/outbox.h"
#include "inputwire/unique_fd.h"

namespace inputwire::test {

// A Wayland event, with a number for each argument: a string's length, a file's size, an array's
// one word. An object is always the client's surface, and is 0.
struct WaylandEvent {
  std::string object;
  std::string name;
  std::vector<int> arguments{};

  friend bool operator==(const WaylandEvent&, const WaylandEvent&) = default;
  friend std::ostream& operator<<(std::ostream& out, const WaylandEvent& event);
};
using WaylandEvents = std::vector<WaylandEvent>;

// One client: its objects in the server, and its socket's far end, which reads raw bytes.
//
// It has "surface", "pointer", "pointer2", "old_pointer" (with no frames), "relative", "lock",
// "keyboard", "touch", "pen", "swipe", "pinch", "drag", "toplevel", "window" (its xdg_surface),
// "callback", and "stranger", of an unknown protocol with the events number, text and file.
class OutboxApp {
 public:
  explicit OutboxApp(wl_display* display);
  OutboxApp(const OutboxApp&) = delete;
  OutboxApp& operator=(const OutboxApp&) = delete;
  ~OutboxApp();

  // Null once it is destroyed.
  wl_client* client() const { return watch_.client; }
  wl_resource* resource(const std::string& name) const { return resources_.at(name); }
  int socket() const { return socket_.get(); }

  // With `flushes` off, libwayland keeps it until another is posted.
  void Post(const WaylandEvent& event, bool flushes = true);

  // What has come, from at most so many reads. A file that is late has the size -1.
  WaylandEvents Read(int reads = 1 << 30);
  bool has_ended() const { return has_ended_; }

  // Sends wl_display.sync. The answer is "sync.done".
  void Sync();

 private:
  struct Watch : wl_listener {
    wl_client* client = nullptr;
  };

  WaylandEvent Parse(const std::uint32_t* words);

  UniqueFd socket_;
  Watch watch_{};
  std::map<std::string, wl_resource*> resources_;
  std::string unparsed_;
  std::deque<UniqueFd> fds_;
  bool has_ended_ = false;
};

// A display with an outbox, and nothing else.
class OutboxRig {
 public:
  // It fills in the size and the callbacks. `on_client` is added before the outbox is attached.
  explicit OutboxRig(inputwire_outbox_options options = {}, wl_listener* on_client = nullptr);
  OutboxRig(const OutboxRig&) = delete;
  OutboxRig& operator=(const OutboxRig&) = delete;
  ~OutboxRig();

  wl_display* display() const { return display_; }
  inputwire_outbox* outbox() const { return outbox_; }
  OutboxApp& Connect() { return apps_.emplace_back(display_); }

  // One turn of wl_display_run's loop.
  void Turn(int timeout_ms = 0);

  // Reads and turns until the client is no longer behind.
  WaylandEvents CatchUp(OutboxApp& app);

  // What the callbacks were told: "behind", "caught up", or a reason.
  std::map<const wl_client*, std::vector<std::string>> told;

 private:
  wl_display* display_ = wl_display_create();
  inputwire_outbox* outbox_;
  std::list<OutboxApp> apps_;
};

}  // namespace inputwire::test
