#pragma once

#include <map>
#include <memory>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "dispatcher/delivery/connection.h"
#include "dispatcher/routing/outlet.h"

namespace inputwire::internal {

// What is known of one Injector's device.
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

// Every connection, by token.
class ConnectionSet final : public Outlet {
 public:
  struct Failure {
    Token token;
    absl::Status reason;
  };

  explicit ConnectionSet(Context& context) : context_(context) {}

  absl::Status Add(Connection::Owner& owner, InputChannel host_end);
  void Remove(Token token);
  Connection* Find(Token token) const;

  void MarkUnsettled(Connection& connection) { unsettled_.push_back(&connection); }

  // Settles connections until all are settled, or one turns out to have failed.
  std::optional<Failure> Settle();
  void PollAll();
  std::vector<ConnectionState> States() const;

  bool Send(const Window& window, KeyEvent& event) override;
  bool Send(const Window& window, MotionEvent& event) override;
  void Send(Token token, const FocusEvent& event) override { SendState(token, event); }
  void Send(Token token, const CaptureEvent& event) override { SendState(token, event); }
  void Send(Token token, const DragEvent& event) override { SendState(token, event); }
  void Send(Token token, const TouchModeEvent& event) override { SendState(token, event); }
  void Cancel(Token token, const CancelScope& scope) override;
  void CancelEverywhere(const CancelScope& scope);

  void AddMonitor(Connection& connection, DisplayId display);
  bool IsMonitor(Token token) const;
  void CancelInMonitors(const CancelScope& scope);

  template <typename Event>
  void SendToMonitors(const Event& event) {
    for (const Monitor& monitor : monitors_) {
      if (monitor.display != event.display || IsConfined(event.device)) continue;
      Event copy = event;
      monitor.connection->Send(copy);
    }
  }

  std::map<DeviceId, InjectedDevice>& injected_devices() { return injected_; }
  bool IsConfined(DeviceId device) const;

  // For a window with a new owner, which confined injectors can no longer send their releases to.
  void CancelConfined(Token token);

 private:
  struct Monitor {
    Connection* connection;
    DisplayId display;
  };

  template <typename Event>
  bool SendInput(const Window& window, Event& event);
  bool AdmitInjected(const Window& window, const Connection& connection, DeviceId device,
                     EventId id);

  template <typename Event>
  void SendState(Token token, Event event) {
    event.id = context_.NextId();
    event.time = context_.now();
    if (Connection* connection = Find(token)) connection->SendState(event);
  }

  Context& context_;
  absl::flat_hash_map<Token, std::unique_ptr<Connection>, std::hash<Token>> connections_;
  mutable Connection* last_found_ = nullptr;  // Most events go where the last one went.
  std::uint32_t last_number_ = 0;
  std::vector<Connection*> unsettled_;
  std::vector<Connection*> on_rings_;
  std::vector<Monitor> monitors_;
  std::map<DeviceId, InjectedDevice> injected_;
};

}  // namespace inputwire::internal
