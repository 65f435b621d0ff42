#include "transport/channel/message_port.h"

#include <sys/socket.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "absl/strings/str_cat.h"
#include "transport/channel/hello.h"
#include "transport/os/os.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {
namespace {

// Moves wake a client after all before they could fill its lane, where they would have to merge.
constexpr std::size_t kMaxQuietPackets = 192;
constexpr std::size_t kMaxQuietBytes = 40 << 10;

SocketLane MakeSocketLane(int socket, Side side, Lane lane) {
  if (lane == Lane::kRing) return {socket, 1, kMaxHello};
  return {socket, SocketLane::kMaxSlots,
          side == Side::kHost ? wire::kMaxPacketToHost : wire::kMaxPacketToClient};
}

std::size_t PacketLimit(Side side, Lane lane) {
  if (side == Side::kClient) return wire::kMaxPacketToHost;
  return lane == Lane::kRing ? kRingPiece : wire::kMaxPacketToClient;
}

}  // namespace

absl::StatusOr<std::unique_ptr<MessagePort>> MessagePort::Open(InputChannel channel, Side side) {
  UniqueFd socket = std::move(channel).Release();
  // A duplicate that is in use may have made the socket a blocking one.
  absl::StatusOr<Packet> packet = PeekPacket(socket.get(), kMaxHello, WithFds::kYes, MSG_DONTWAIT);
  if (absl::IsUnavailable(packet.status())) {
    return absl::FailedPreconditionError("the channel has no hello: is a duplicate in use?");
  }
  if (!packet.ok()) return packet.status();
  const absl::StatusOr<Hello> hello = ParseHello(packet->bytes);
  if (!hello.ok()) return hello.status();
  if (hello->side != side) return absl::InvalidArgumentError("this is the channel's other end");
  std::vector<UniqueFd>& fds = packet->fds;
  if (fds.size() != (hello->lane == Lane::kRing ? 3 : 0)) {
    return absl::InvalidArgumentError("bad hello: it carries the wrong number of descriptors");
  }
  SkipPacket(socket.get(), packet->bytes.size());
  if (hello->lane == Lane::kSocket) {
    return std::make_unique<MessagePort>(side, std::move(socket), nullptr, UniqueFd());
  }
  auto ring = RingLane::Open(side, std::move(fds[0]), std::move(fds[1]));
  if (!ring.ok()) return ring.status();
  return std::make_unique<MessagePort>(side, std::move(socket), std::move(*ring),
                                       std::move(fds[2]));
}

MessagePort::MessagePort(Side side, UniqueFd socket, std::unique_ptr<RingLane> ring, UniqueFd wake)
    : side_(side),
      socket_(std::move(socket)),
      wake_(std::move(wake)),
      socket_lane_(MakeSocketLane(socket_.get(), side, ring ? Lane::kRing : Lane::kSocket)),
      ring_(std::move(ring)),
      lane_(ring_ ? static_cast<PacketLane&>(*ring_) : socket_lane_),
      packet_limit_(PacketLimit(side, lane())) {}

MessagePort::MessagePort(Side side, PacketLane& lane)
    : side_(side),
      socket_lane_(-1, 0, 0),
      lane_(lane),
      packet_limit_(PacketLimit(side, Lane::kSocket)) {}

// Here, since the lanes are not exported.
MessagePort::~MessagePort() = default;

void MessagePort::GrowOutbox() {
  const std::size_t size =
      std::min(2 * outbox_size_, std::max(packet_limit_, outbox_size_)) + kMaxMessage;
  outbox_.reserve(size);
  outbox_.resize(size);
  grow_at_ = size - kMaxMessage + 1;
}

// Sends the packet in hand, and moves the message that lies just past it to the front.
IoResult MessagePort::StartPacketWith(std::size_t size) {
  const std::size_t start = outbox_size_;
  const IoResult result = Flush();
  if (result == IoResult::kOk) std::memmove(outbox_.data(), &outbox_[start], size);
  return result;
}

IoResult MessagePort::Flush() {
  if (!is_writable()) return IoResult::kPeerClosed;
  if (outbox_size_ == 0) return IoResult::kOk;
  ++quiet_.packets;
  quiet_.bytes += outbox_size_;
  if (quiet_.packets > kMaxQuietPackets || quiet_.bytes > kMaxQuietBytes) {
    urgency_ = Urgency::kUrgent;
  }
  const IoResult result = lane_.Send({outbox_.data(), outbox_size_}, urgency_);
  if (result == IoResult::kWouldBlock) return result;
  if (std::exchange(urgency_, Urgency::kOnlyMoves) == Urgency::kUrgent) quiet_ = {};
  outbox_size_ = 0;
  return result == IoResult::kOk ? result : OnSendFailed(result);
}

[[gnu::noinline]] IoResult MessagePort::OnSendFailed(IoResult result) {
  if (result == IoResult::kBadMessage) {
    Reject(": ring's read cursor is impossible");
  } else {
    // What the peer sent is still to be read. This makes sure that an end of file follows it.
    peer_stopped_reading_ = true;
    shutdown(socket_.get(), SHUT_RD);
    status_ = absl::UnavailableError(absl::StrCat(peer(), " closed the channel"));
  }
  return IoResult::kPeerClosed;
}

[[gnu::flatten]] MessagePort::Received MessagePort::Receive(Handler& handler, Waiting waiting) {
  if (state_ != IoResult::kOk) return {};
  const Arrival arrival = lane_.Receive(waiting);
  Accept(arrival, handler);
  return {!arrival.packets.empty(), arrival.result == IoResult::kOk && state_ == IoResult::kOk};
}

void MessagePort::CheckPeer(Handler& handler) {
  if (!ring_ || state_ != IoResult::kOk) return;
  const Arrival last_word = socket_lane_.Receive(Waiting::kPoll);
  if (last_word.result == IoResult::kWouldBlock) return;
  Accept(ring_->Receive(Waiting::kPoll), handler);
  struct Ignore final : Handler {
    void OnMessage(const wire::Header& /*header*/, InputMessage& /*message*/) override {}
  } ignore;
  Accept(last_word, ignore);
  if (state_ == IoResult::kOk) Reject(": type is not a goodbye, on the ring lane's socket");
}

void MessagePort::Accept(const Arrival& arrival, Handler& handler) {
  for (const Bytes packet : arrival.packets) {
    if (copy_ == nullptr) [[likely]] {
      Unpack(packet, handler);
    } else {
      UnpackAndCopy(packet, handler);
    }
  }
  if (arrival.result > IoResult::kWouldBlock) OnReceiveFailed(arrival);
}

[[gnu::noinline]] void MessagePort::OnReceiveFailed(const Arrival& arrival) {
  if (state_ != IoResult::kOk) return;
  if (arrival.result == IoResult::kBadMessage) {
    Reject(absl::StrCat(": ", arrival.problem));
  } else {
    state_ = IoResult::kPeerClosed;
    status_ = absl::UnavailableError(absl::StrCat(peer(), " closed the channel"));
  }
}

[[gnu::noinline]] void MessagePort::UnpackAndCopy(Bytes packet, Handler& handler) {
  const Bytes messages = packet.first(packet.size() - Unpack(packet, handler).size());
  copy_->insert(copy_->end(), messages.begin(), messages.end());
}

// Returns what is left if the channel has ended on the way.
Bytes MessagePort::Unpack(Bytes packet, Handler& handler) {
  while (!packet.empty() && state_ == IoResult::kOk) {
    if (side_ == Side::kClient) packet = handler.TakeRepeats(repeats_, packet);
    wire::Header header{};
    if (packet.empty() || !UnpackFirst(packet, header, handler)) break;
    packet = packet.subspan(header.length);
  }
  return packet;
}

// Returns false if that has ended the channel.
[[gnu::noinline]] bool MessagePort::UnpackFirst(Bytes packet, wire::Header& header,
                                                Handler& handler) {
  InputMessage& message = side_ == Side::kHost ? RoomFor(packet) : message_;
  if (const Problem problem = Decode(packet, side_, header, message)) {
    RejectMessage(header.type, problem);
  } else if (const auto* goodbye = std::get_if<Goodbye>(&message)) {
    OnGoodbye(*goodbye);
  } else if (header.type == Kind<Hello>::kType) {
    Reject(": type is a second hello");
  } else {
    repeats_.Note(packet, message);
    handler.OnMessage(header, message);
    return true;
  }
  return false;
}

[[gnu::noinline]] void MessagePort::RejectMessage(wire::Type type, Problem problem) {
  Reject(absl::StrCat(" (type 0x", absl::Hex(static_cast<unsigned>(type)), "): ", problem));
}

[[gnu::noinline]] void MessagePort::OnGoodbye(const Goodbye& goodbye) {
  state_ = IoResult::kPeerClosed;
  status_ =
      absl::AbortedError(absl::StrCat(peer(), " closed the channel: ", SafeText(goodbye.reason)));
}

InputMessage& MessagePort::RoomFor(Bytes next) {
  wire::Type type{};
  if (next.size() >= sizeof type) std::memcpy(&type, next.data(), sizeof type);
  if (type != Kind<VibrationRequest>::kType) return message_;
  if (!vibration_request_) vibration_request_ = std::make_unique<InputMessage>();
  return *vibration_request_;
}

void MessagePort::Reject(std::string_view what) {
  Close(IoResult::kBadMessage,
        absl::InvalidArgumentError(absl::StrCat("bad message from ", peer(), std::string(what))));
}

void MessagePort::Close(IoResult state, absl::Status reason) {
  if (state_ != IoResult::kOk) return;
  // What was written comes first, if there is room for it.
  if (outbox_size_ != 0)
    lane_.Send({outbox_.data(), std::exchange(outbox_size_, 0)}, Urgency::kUrgent);
  state_ = state;
  status_ = std::move(reason);
  if (socket_) SendGoodbye(socket_.get(), std::string(status_.message()));
  Shutdown();
}

bool MessagePort::OfferBell() { return socket_ && !ring_ && socket_lane_.OfferBell(); }

bool MessagePort::SleepInNextReceive() {
  return !ring_ && state_ == IoResult::kOk && socket_lane_.SleepInNextReceive();
}

void MessagePort::Shutdown() {
  if (socket_) shutdown(socket_.get(), SHUT_RDWR);
}

}  // namespace inputwire::internal
