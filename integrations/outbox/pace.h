#pragma once

#include <wayland-server-core.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <set>
#include <string_view>

namespace inputwire::outbox {

using Clock = std::chrono::steady_clock;
inline constexpr Clock::time_point kNever = Clock::time_point::max();

// How long one client's moves may wait, by what its events say that the mouse is doing.
class Pace {
 public:
  // With an interval of zero, nothing waits.
  explicit Pace(Clock::duration interval) : interval_(interval) {}

  bool is_watching() const { return interval_ != Clock::duration::zero(); }
  bool is_on() const { return is_watching() && !exempt_; }
  void set_exempt(bool exempt) { exempt_ = exempt; }

  void Watch(const wl_protocol_logger_message& event) {
    const std::string_view interface = wl_resource_get_class(event.resource);
    const std::string_view name = event.message->name;
    if (interface == "wl_pointer") {
      if (name == "leave") buttons_.clear();
      if (name == "button") Set(buttons_, event.arguments[2].u, event.arguments[3].u != 0);
    } else if (interface == "zwp_locked_pointer_v1") {
      Set(locks_, wl_resource_get_id(event.resource), name == "locked");
    } else if (interface == "wl_display" && name == "delete_id") {
      locks_.erase(event.arguments[0].u);  // A lock that is destroyed says nothing more.
    }
  }

  void OnMoveSent(Clock::time_point now) { last_move_ = now; }

  Clock::time_point next_move() const {
    if (!is_on()) return {};
    const bool hovers = buttons_.empty() && locks_.empty();
    return last_move_ + (hovers ? interval_ : std::min(interval_, kWhileEngaged));
  }

 private:
  static constexpr Clock::duration kWhileEngaged = std::chrono::milliseconds(1);

  static void Set(std::set<std::uint32_t>& set, std::uint32_t member, bool is_in) {
    is_in ? void(set.insert(member)) : void(set.erase(member));
  }

  Clock::duration interval_;
  bool exempt_ = false;
  Clock::time_point last_move_ = Clock::time_point::min();
  std::set<std::uint32_t> buttons_;
  std::set<std::uint32_t> locks_;
};

}  // namespace inputwire::outbox
