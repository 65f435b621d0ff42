#pragma once

#include <map>
#include <memory>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "dispatcher/delivery/connection.h"
#include "dispatcher/routing/outlet.h"

namespace inputwire::internal {

// What is known of one Injector's device, and of its gamepads, which share this.
struct InjectedDevice {
  struct Recipient {
    Token token;
    EventId last_event;
    std::uint64_t dropped_before;
  };

  std::optional<OwnerId> owner;
  std::vector<Recipient> recipients;
  bool lost_a_recipient = false;
};

// Every connection, by its own token and by those of its further windows.
class ConnectionSet final : public Outlet {
 public:
  struct Failure {
    Token token;
    absl::Status reason;
  };

  // Brings the limits within what works.
  static DispatcherOptions Bounded(DispatcherOptions options);

  explicit ConnectionSet(Context& context) : context_(context) {}

  absl::Status Add(Connection::Owner& owner, InputChannel host_end);
  Connection& AddLocal(Connection::Owner& owner, PacketLane& lane, Token token, std::string name);
  absl::StatusOr<Token> AddWindow(Token channel, WindowId id);

  // Takes a channel's token or a further window's.
  void Remove(Token token);
  Connection* Find(Token token) const { return Look(token).connection; }
  const std::vector<std::unique_ptr<Connection>>& all() const { return connections_; }

  void MarkUnsettled(Connection& connection) { unsettled_.push_back(&connection); }

  // Settles connections until all are settled, or one turns out to have failed.
  std::optional<Failure> Settle();
  void PollAll();

  void AddMonitor(Token token, DisplayId display);
  std::map<DeviceId, std::shared_ptr<InjectedDevice>>& injected_devices() { return injected_; }

  bool Send(const Window& window, KeyEvent& event) override;
  bool Send(const Window& window, MotionEvent& event) override;
  bool Send(const Window& window, GestureEvent& event) override;
  bool Send(const Window& window, TextEvent& event) override;
  bool Send(const Window& window, SensorEvent& event) override;
  void Send(Token token, const WindowState& state) override;
  bool HasMonitors() const override { return !monitors_.empty(); }
  void SendToMonitors(const KeyEvent& event) override { Copy(event); }
  void SendToMonitors(const MotionEvent& event) override {
    if (!monitors_.empty()) Copy(event);
  }
  void SendToMonitors(const GestureEvent& event) override { Copy(event); }
  void SendToMonitors(const TextEvent& event) override { Copy(event); }
  void SendToMonitors(const SensorEvent& event) override { Copy(event); }
  void Cancel(Token token, const CancelScope& scope) override;
  void CancelInMonitors(DisplayId display, const CancelScope& scope) override;
  void CancelEverywhere(const CancelScope& scope) override;
  void CancelConfined(Token token) override;
  void SetTimeouts(std::span<const Window> windows) override;
  Token ChannelOf(Token token) const override;
  bool IsMonitor(Token token) const override;
  bool IsConfined(DeviceId device) const override;

 private:
  struct Address {
    Connection* connection;
    Recipient* window;
  };

  struct Monitor {
    Token token;
    Address address;
    DisplayId display;
  };

  Address Look(Token token) const;
  Connection& Keep(std::unique_ptr<Connection> connection);
  template <typename Event>
  bool SendInput(const Window& window, Event& event);
  bool AdmitInjected(const Window& window, const Connection& connection, DeviceId device,
                     EventId id);

  template <typename Event>
  void SendState(Token token, const Event& event) {
    const auto [connection, window] = Look(token);
    Event stamped = context_.Stamped(event);
    if (connection != nullptr) connection->Send(*window, stamped);
  }

  template <typename Event>
  [[gnu::noinline]] void Copy(const Event& event) {
    for (const Monitor& monitor : monitors_) {
      if (monitor.display != event.display || IsConfined(event.device)) continue;
      Event copy = event;
      monitor.address.connection->Send(*monitor.address.window, copy);
    }
  }

  Context& context_;
  BellQuota bells_;
  std::vector<std::unique_ptr<Connection>> connections_;  // Oldest first.
  absl::flat_hash_map<Token, Address, std::hash<Token>> addresses_;
  mutable std::pair<Token, Address> last_found_;  // Most events go where the last one went.
  std::uint32_t last_number_ = 0;
  std::vector<Connection*> unsettled_;
  std::vector<Connection*> on_rings_;
  std::vector<Monitor> monitors_;
  std::map<DeviceId, std::shared_ptr<InjectedDevice>> injected_;
};

}  // namespace inputwire::internal
