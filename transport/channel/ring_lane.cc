#include "transport/channel/ring_lane.h"

#include <fcntl.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "transport/os/os.h"

namespace inputwire::internal {

absl::StatusOr<RingFiles> RingFiles::Create() {
  // Growing a file past this limit raises SIGXFSZ, even if the file is memory.
  rlimit file_size{};
  if (getrlimit(RLIMIT_FSIZE, &file_size) == 0 && file_size.rlim_cur < sizeof(RingMemory)) {
    return absl::ResourceExhaustedError(
        "cannot make a ring: the limit on a file's size is too low");
  }
  RingFiles files{UniqueFd(memfd_create("inputwire-ring", MFD_CLOEXEC | MFD_ALLOW_SEALING)),
                  UniqueFd(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)),
                  UniqueFd(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)),
                  UniqueFd(epoll_create1(EPOLL_CLOEXEC))};
  epoll_event edge{EPOLLIN | EPOLLET, {}};
  if (!files.memory || !files.host_waker || !files.client_waker || !files.client_epoll ||
      ftruncate(files.memory.get(), sizeof(RingMemory)) < 0 ||
      fcntl(files.memory.get(), F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL) < 0 ||
      epoll_ctl(files.client_epoll.get(), EPOLL_CTL_ADD, files.client_waker.get(), &edge) < 0) {
    return SystemError("cannot make a ring");
  }
  // Both readers start asleep, so that the first message wakes one that has never looked.
  const std::uint32_t asleep = 1;
  for (const std::size_t ring : {offsetof(RingMemory, to_client), offsetof(RingMemory, to_host)}) {
    const auto flag = static_cast<off_t>(ring + offsetof(RingControl, reader_sleeps));
    if (pwrite(files.memory.get(), &asleep, sizeof asleep, flag) < 0) {
      return SystemError("cannot make a ring");
    }
  }
  return files;
}

std::array<int, 3> RingFiles::For(Side side) const {
  if (side == Side::kHost) return {memory.get(), client_waker.get(), host_waker.get()};
  return {memory.get(), host_waker.get(), client_epoll.get()};
}

absl::StatusOr<std::unique_ptr<RingLane>> RingLane::Open(Side side, UniqueFd memory,
                                                         UniqueFd waker) {
  // Memory that could shrink would end in SIGBUS.
  const int seals = fcntl(memory.get(), F_GET_SEALS);
  if (seals < 0 || (seals & F_SEAL_SHRINK) == 0) {
    return absl::InvalidArgumentError("bad ring: its memory is not sealed against shrinking");
  }
  struct stat file{};
  if (fstat(memory.get(), &file) < 0 || file.st_size != sizeof(RingMemory)) {
    return absl::InvalidArgumentError("bad ring: its memory has the wrong size");
  }
  // A pipe or a socket could raise SIGPIPE.
  if (fstat(waker.get(), &file) < 0 || S_ISFIFO(file.st_mode) || S_ISSOCK(file.st_mode)) {
    return absl::InvalidArgumentError("bad ring: its waker is not an eventfd");
  }
  // Populated, so that no event of the first lap waits for a page fault.
  void* address = mmap(nullptr, sizeof(RingMemory), PROT_READ | PROT_WRITE,
                       MAP_SHARED | MAP_POPULATE, memory.get(), 0);
  if (address == MAP_FAILED) return SystemError("cannot map the ring");
  return std::make_unique<RingLane>(side, *static_cast<RingMemory*>(address), std::move(waker));
}

RingLane::RingLane(Side side, RingMemory& memory, UniqueFd waker)
    : memory_(memory),
      waker_(std::move(waker)),
      writer_(side == Side::kHost ? RingWriter(memory.to_client, memory.to_client_data)
                                  : RingWriter(memory.to_host, memory.to_host_data)),
      reader_(side == Side::kHost ? RingReader(memory.to_host, memory.to_host_data)
                                  : RingReader(memory.to_client, memory.to_client_data)),
      inbox_(std::make_unique_for_overwrite<std::byte[]>(
          side == Side::kHost ? sizeof memory.to_host_data : sizeof memory.to_client_data)) {}

RingLane::~RingLane() { munmap(&memory_, sizeof memory_); }

[[gnu::flatten]] IoResult RingLane::Send(Bytes packet, Urgency urgency) {
  const RingStep step = writer_.Write(packet, urgency);
  if (step.wake_peer) WakePeer();
  return step.result;
}

[[gnu::flatten]] Arrival RingLane::Receive(Waiting waiting) {
  const RingStep step = reader_.Read(inbox_.get(), waiting);
  if (step.wake_peer) WakePeer();
  if (step.result == IoResult::kBadMessage)
    return {step.result, "ring's write cursor is impossible"};
  packet_ = {inbox_.get(), step.size};
  // A reader that is keeping up with a burst looks again once it has decoded this. A short last
  // piece then shares a delivery and an acknowledgement with the one before.
  const bool in_burst = step.size > kRingPiece / 2 && step.size <= kRingPiece;
  return {in_burst ? IoResult::kOk : IoResult::kWouldBlock,
          nullptr,
          {&packet_, step.size == 0 ? 0U : 1U}};
}

[[gnu::noinline]] void RingLane::WakePeer() const {
  RetryOnInterrupt([&] { return eventfd_write(waker_.get(), 1); });
}

}  // namespace inputwire::internal
