#include "dispatcher/delivery/connection_set.h"

#include <algorithm>

namespace inputwire::internal {

DispatcherOptions ConnectionSet::Bounded(DispatcherOptions options) {
  DeliveryOptions& delivery = options.delivery;
  delivery.max_bytes = std::max<std::size_t>(delivery.max_bytes, 64 << 10);
  delivery.max_unfinished = std::clamp<std::size_t>(
      delivery.max_unfinished, 1, delivery.max_bytes / 4 / WaitQueue::kBytesPerEvent);
  return options;
}

absl::Status ConnectionSet::Add(Connection::Owner& owner, InputChannel host_end) {
  ConnectionState identity{host_end.token(), last_number_ + 1, host_end.name(), host_end.lane()};
  if (!identity.token || Find(identity.token) != nullptr) {
    return absl::AlreadyExistsError("the channel's token is in use");
  }
  const bool on_ring = identity.lane == Lane::kRing;
  auto port = MessagePort::Open(std::move(host_end), Side::kHost);
  if (!port.ok()) return port.status();
  auto connection =
      std::make_unique<Connection>(context_, owner, bells_, std::move(*port), std::move(identity));
  if (absl::Status status = connection->Watch(); !status.ok()) return status;
  if (on_ring) on_rings_.push_back(connection.get());
  Keep(std::move(connection));
  return absl::OkStatus();
}

Connection& ConnectionSet::AddLocal(Connection::Owner& owner, PacketLane& lane, Token token,
                                    std::string name) {
  ConnectionState identity{token, last_number_ + 1, std::move(name)};
  identity.local = true;
  return Keep(std::make_unique<Connection>(context_, owner, bells_,
                                           std::make_unique<MessagePort>(Side::kHost, lane),
                                           std::move(identity)));
}

Connection& ConnectionSet::Keep(std::unique_ptr<Connection> connection) {
  ++last_number_;
  Connection& kept = *connections_.emplace_back(std::move(connection));
  addresses_[kept.token()] = {&kept, kept.windows()[0].get()};
  for (DispatcherObserver* observer : context_.observers()) {
    observer->OnConnectionChanged(kept.token());
  }
  return kept;
}

absl::StatusOr<Token> ConnectionSet::AddWindow(Token channel, WindowId id) {
  Connection* connection = Find(channel);
  if (connection == nullptr) return absl::NotFoundError("no channel has that token");
  absl::StatusOr<Token> token = Token::Generate();
  if (!token.ok()) return token;
  Recipient* window = connection->AddWindow(*token, id);
  if (window == nullptr) return absl::AlreadyExistsError("the channel has a window with that id");
  addresses_[*token] = {connection, window};
  return token;
}

void ConnectionSet::Remove(Token token) {
  const Address address = Look(token);
  Connection* connection = address.connection;
  last_found_ = {};
  addresses_.erase(token);
  if (token != connection->token()) {
    std::erase_if(monitors_, [&](const Monitor& monitor) { return monitor.token == token; });
    return connection->RemoveWindow(*address.window);
  }
  for (const auto& window : connection->windows()) addresses_.erase(window->token);
  std::erase(unsettled_, connection);
  std::erase(on_rings_, connection);
  std::erase_if(monitors_,
                [&](const Monitor& monitor) { return monitor.address.connection == connection; });
  for (auto& entry : injected_) {
    InjectedDevice& device = *entry.second;
    std::erase_if(device.recipients, [&](const InjectedDevice::Recipient& recipient) {
      if (recipient.token != token) return false;
      if (!connection->HasFinishedUpTo(recipient.last_event)) device.lost_a_recipient = true;
      return true;
    });
  }
  std::erase_if(connections_, [&](const auto& each) { return each.get() == connection; });
  for (DispatcherObserver* observer : context_.observers()) observer->OnConnectionChanged(token);
}

ConnectionSet::Address ConnectionSet::Look(Token token) const {
  if (last_found_.first == token) return last_found_.second;
  const auto found = addresses_.find(token);
  return found != addresses_.end() ? (last_found_ = *found).second : Address();
}

Token ConnectionSet::ChannelOf(Token token) const {
  const Connection* connection = Find(token);
  return connection != nullptr ? connection->token() : Token();
}

std::optional<ConnectionSet::Failure> ConnectionSet::Settle() {
  // Oldest first, so that a window's packet leaves before its spies' and monitors'.
  for (auto next = unsettled_.begin(); next != unsettled_.end(); ++next) {
    if (const absl::Status& status = (*next)->Settle(); !status.ok()) {
      const Token token = (*next)->token();
      unsettled_.erase(unsettled_.begin(), next + 1);
      return Failure{token, status};
    }
  }
  unsettled_.clear();
  return std::nullopt;
}

void ConnectionSet::PollAll() {
  for (Connection* connection : on_rings_) connection->Poll();
}

// A client is held to the shortest of its windows' timeouts.
void ConnectionSet::SetTimeouts(std::span<const Window> windows) {
  absl::flat_hash_map<Connection*, Duration> shortest;  // Of those that have several.
  for (const Window& window : windows) {
    Connection* connection = Find(window.token);
    if (connection == nullptr) continue;
    if (connection->windows().size() == 1) {
      connection->SetTimeout(window.timeout);
      continue;
    }
    Duration& timeout = shortest.try_emplace(connection, window.timeout).first->second;
    timeout = std::min(timeout, window.timeout);
  }
  if (shortest.empty()) return;
  for (const std::unique_ptr<Connection>& connection : connections_) {
    const auto found = shortest.find(connection.get());
    if (found != shortest.end()) connection->SetTimeout(found->second);
  }
}

template <typename Event>
bool ConnectionSet::SendInput(const Window& window, Event& event) {
  const auto [connection, recipient] = Look(window.token);
  if (connection == nullptr) return false;
  if (event.device < DeviceId{0} && !AdmitInjected(window, *connection, event.device, event.id)) {
    return false;
  }
  return connection->Send(*recipient, event);
}

bool ConnectionSet::Send(const Window& window, KeyEvent& event) { return SendInput(window, event); }

[[gnu::noinline, gnu::flatten]] bool ConnectionSet::Send(const Window& window, MotionEvent& event) {
  return SendInput(window, event);
}

bool ConnectionSet::Send(const Window& window, GestureEvent& event) {
  return SendInput(window, event);
}

bool ConnectionSet::Send(const Window& window, TextEvent& event) {
  return SendInput(window, event);
}

bool ConnectionSet::Send(const Window& window, SensorEvent& event) {
  return SendInput(window, event);
}

void ConnectionSet::Send(Token token, const WindowState& state) {
  std::visit([&](const auto& event) { SendState(token, event); }, state);
}

[[gnu::noinline]] bool ConnectionSet::AdmitInjected(const Window& window,
                                                    const Connection& connection, DeviceId device,
                                                    EventId id) {
  const auto found = injected_.find(device);
  if (found == injected_.end()) return false;
  InjectedDevice& injected = *found->second;
  if (injected.owner.value_or(window.owner) != window.owner) {
    context_.ObserveDrop(connection.token(), id, "the injector is confined to another owner");
    context_.explained = id;
    return false;
  }
  for (InjectedDevice::Recipient& recipient : injected.recipients) {
    if (recipient.token != connection.token()) continue;
    recipient.last_event = id;
    return true;
  }
  injected.recipients.push_back({connection.token(), id, connection.dropped()});
  return true;
}

bool ConnectionSet::IsConfined(DeviceId device) const {
  if (device >= DeviceId{0}) return false;
  // Of one that has gone nothing is known, so it gets the least trust.
  const auto found = injected_.find(device);
  return found == injected_.end() || found->second->owner.has_value();
}

void ConnectionSet::CancelConfined(Token token) {
  for (const auto& [device, injected] : injected_) {
    if (injected->owner) Cancel(token, {.device = device});
  }
}

void ConnectionSet::Cancel(Token token, const CancelScope& scope) {
  SendState(token, Cancellation{.scope = scope, .modifiers = context_.modifiers()});
}

void ConnectionSet::CancelEverywhere(const CancelScope& scope) {
  for (const auto& [token, address] : addresses_) Cancel(token, scope);
}

void ConnectionSet::AddMonitor(Token token, DisplayId display) {
  monitors_.push_back({token, Look(token), display});
}

bool ConnectionSet::IsMonitor(Token token) const {
  return std::any_of(monitors_.begin(), monitors_.end(),
                     [&](const Monitor& monitor) { return monitor.token == token; });
}

void ConnectionSet::CancelInMonitors(DisplayId display, const CancelScope& scope) {
  for (const Monitor& monitor : monitors_) {
    if (monitor.display == display) Cancel(monitor.token, scope);
  }
}

}  // namespace inputwire::internal
