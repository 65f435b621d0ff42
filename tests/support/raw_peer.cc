#include "tests/support/raw_peer.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <sys/mman.h>

#include "tests/support/must.h"
#include "transport/channel/hello.h"

namespace inputwire::test {

RawPeer::RawPeer(InputChannel end) : socket_(std::move(end).Release()) {
  internal::Packet packet =
      Must(PeekPacket(socket(), internal::kMaxHello, internal::WithFds::kYes));
  internal::SkipPacket(socket(), packet.bytes.size());
  fds_ = std::move(packet.fds);
  side_ = Must(internal::ParseHello(packet.bytes)).side;
  if (fds_.empty()) return;
  memory_ = static_cast<internal::RingMemory*>(
      mmap(nullptr, sizeof *memory_, PROT_READ | PROT_WRITE, MAP_SHARED, fds_[0].get(), 0));
  if (side_ == internal::Side::kHost) {
    writer_.emplace(memory_->to_client, memory_->to_client_data);
    reader_.emplace(memory_->to_host, memory_->to_host_data);
  } else {
    writer_.emplace(memory_->to_host, memory_->to_host_data);
    reader_.emplace(memory_->to_client, memory_->to_client_data);
  }
}

RawPeer::~RawPeer() {
  if (memory_ != nullptr) munmap(memory_, sizeof *memory_);
}

bool RawPeer::Send(const Bytes& packet) {
  if (!writer_) return internal::SendPacket(socket(), packet).ok();
  const bool written = writer_->Write(packet).result == IoResult::kOk;
  WakePeer();
  return written;
}

std::vector<internal::InputMessage> RawPeer::Receive() {
  Bytes bytes(reader_ ? sizeof memory_->to_client_data : 0);
  if (reader_) bytes.resize(reader_->Read(bytes.data(), Waiting::kPoll).size);
  while (!reader_) {
    const auto packet = PeekPacket(socket(), 8192, internal::WithFds::kNo);
    if (!packet.ok() || packet->bytes.empty()) break;
    internal::SkipPacket(socket(), 1);
    bytes.insert(bytes.end(), packet->bytes.begin(), packet->bytes.end());
  }
  std::vector<internal::InputMessage> messages;
  internal::wire::Header header{};
  for (std::span rest(bytes); !rest.empty(); rest = rest.subspan(header.length)) {
    if (Decode(rest, side_, header, messages.emplace_back()) != nullptr) break;
  }
  return messages;
}

void RawPeer::WakePeer() const { eventfd_write(fds_[1].get(), 1); }

std::string RawPeer::AwaitGoodbye() const {
  while (true) {
    pollfd readable{socket(), POLLIN, 0};
    poll(&readable, 1, -1);
    const Bytes packet = Must(PeekPacket(socket(), 8192, internal::WithFds::kNo)).bytes;
    internal::SkipPacket(socket(), 1);
    const absl::Status status = internal::ParseHello(packet).status();
    if (packet.empty() || absl::IsPermissionDenied(status)) return std::string(status.message());
  }
}

}  // namespace inputwire::test
