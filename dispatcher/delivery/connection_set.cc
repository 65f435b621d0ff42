#include "dispatcher/delivery/connection_set.h"

#include <algorithm>

namespace inputwire::internal {

absl::Status ConnectionSet::Add(Connection::Owner& owner, InputChannel host_end) {
  const Token token = host_end.token();
  const Lane lane = host_end.lane();
  if (!token || Find(token) != nullptr)
    return absl::AlreadyExistsError("the channel's token is in use");
  auto connection = Connection::Open(context_, owner, std::move(host_end), ++last_number_);
  if (!connection.ok()) return connection.status();
  if (lane == Lane::kRing) on_rings_.push_back(connection->get());
  connections_.emplace(token, std::move(*connection));
  for (DispatcherObserver* observer : context_.observers()) observer->OnConnectionChanged(token);
  return absl::OkStatus();
}

void ConnectionSet::Remove(Token token) {
  Connection* connection = Find(token);
  std::erase(unsettled_, connection);
  std::erase(on_rings_, connection);
  std::erase_if(monitors_,
                [&](const Monitor& monitor) { return monitor.connection == connection; });
  for (auto& entry : injected_) {
    InjectedDevice& device = entry.second;
    std::erase_if(device.recipients, [&](const InjectedDevice::Recipient& recipient) {
      if (recipient.token != token) return false;
      if (!connection->HasFinishedUpTo(recipient.last_event)) device.lost_a_recipient = true;
      return true;
    });
  }
  last_found_ = nullptr;
  connections_.erase(token);
  for (DispatcherObserver* observer : context_.observers()) observer->OnConnectionChanged(token);
}

Connection* ConnectionSet::Find(Token token) const {
  if (last_found_ != nullptr && last_found_->token() == token) return last_found_;
  const auto found = connections_.find(token);
  return found != connections_.end() ? last_found_ = found->second.get() : nullptr;
}

std::optional<ConnectionSet::Failure> ConnectionSet::Settle() {
  // Oldest first, so that a window's packet leaves before its spies' and monitors'.
  for (auto next = unsettled_.begin(); next != unsettled_.end(); ++next) {
    if (absl::Status status = (*next)->Settle(); !status.ok()) {
      const Token token = (*next)->token();
      unsettled_.erase(unsettled_.begin(), next + 1);
      return Failure{token, std::move(status)};
    }
  }
  unsettled_.clear();
  return std::nullopt;
}

void ConnectionSet::PollAll() {
  for (Connection* connection : on_rings_) connection->Poll();
}

std::vector<ConnectionState> ConnectionSet::States() const {
  std::vector<ConnectionState> states;
  states.reserve(connections_.size());
  for (const auto& [token, connection] : connections_) states.push_back(connection->State());
  std::sort(states.begin(), states.end(),
            [](const ConnectionState& a, const ConnectionState& b) { return a.number < b.number; });
  return states;
}

template <typename Event>
bool ConnectionSet::SendInput(const Window& window, Event& event) {
  Connection* connection = Find(window.token);
  if (connection == nullptr) return false;
  if (event.device < DeviceId{0} && !AdmitInjected(window, *connection, event.device, event.id))
    return false;
  connection->Send(event);
  return true;
}

bool ConnectionSet::Send(const Window& window, KeyEvent& event) { return SendInput(window, event); }

bool ConnectionSet::Send(const Window& window, MotionEvent& event) {
  return SendInput(window, event);
}

bool ConnectionSet::AdmitInjected(const Window& window, const Connection& connection,
                                  DeviceId device, EventId id) {
  const auto found = injected_.find(device);
  if (found == injected_.end()) return false;
  InjectedDevice& injected = found->second;
  if (injected.owner.value_or(window.owner) != window.owner) {
    context_.ObserveDrop(window.token, id, "the injector is confined to another owner");
    return false;
  }
  for (InjectedDevice::Recipient& recipient : injected.recipients) {
    if (recipient.token != window.token) continue;
    recipient.last_event = id;
    return true;
  }
  injected.recipients.push_back({window.token, id, connection.dropped()});
  return true;
}

bool ConnectionSet::IsConfined(DeviceId device) const {
  if (device >= DeviceId{0}) return false;
  // Of one that has gone nothing is known, so it gets the least trust.
  const auto found = injected_.find(device);
  return found == injected_.end() || found->second.owner.has_value();
}

void ConnectionSet::CancelConfined(Token token) {
  for (const auto& [device, injected] : injected_) {
    if (injected.owner) Cancel(token, {.device = device});
  }
}

void ConnectionSet::Cancel(Token token, const CancelScope& scope) {
  if (Connection* connection = Find(token)) connection->Cancel(scope);
}

void ConnectionSet::CancelEverywhere(const CancelScope& scope) {
  for (const auto& [token, connection] : connections_) connection->Cancel(scope);
}

void ConnectionSet::AddMonitor(Connection& connection, DisplayId display) {
  monitors_.push_back({&connection, display});
}

bool ConnectionSet::IsMonitor(Token token) const {
  return std::any_of(monitors_.begin(), monitors_.end(),
                     [&](const Monitor& monitor) { return monitor.connection->token() == token; });
}

void ConnectionSet::CancelInMonitors(const CancelScope& scope) {
  for (const Monitor& monitor : monitors_) monitor.connection->Cancel(scope);
}

}  // namespace inputwire::internal
