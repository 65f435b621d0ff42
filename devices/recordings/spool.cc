#include "devices/recordings/spool.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <string>

#include "helpers/quiet_writes.h"
#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kEventsInMemory = 32768;

}  // namespace

absl::Status Spool::Push(Frame events) {
  tail_.insert(tail_.end(), events.begin(), events.end());
  return tail_.size() < kEventsInMemory ? absl::OkStatus() : Spill();
}

absl::Status Spool::Pop(RawEvent& event) {
  if (next_ == head_.size()) {
    if (absl::Status status = Refill(); !status.ok()) return status;
  }
  event = head_[next_++];
  return absl::OkStatus();
}

absl::Status Spool::Spill() {
  if (!file_) {
    const char* variable = secure_getenv("TMPDIR");
    const std::string folder = variable != nullptr && *variable != 0 ? variable : "/tmp";
    std::string path = folder + "/inputwire-XXXXXX";
    file_.Reset(mkostemp(path.data(), O_CLOEXEC));
    if (!file_) return SystemError("cannot make a temporary file in " + folder);
    unlink(path.c_str());
  }
  const QuietWrites quiet;
  for (auto bytes = std::as_bytes(std::span(tail_)); !bytes.empty();) {
    const ssize_t count =
        RetryOnInterrupt([&] { return write(file_.get(), bytes.data(), bytes.size()); });
    if (count < 0) return SystemError("cannot write a temporary file");
    bytes = bytes.subspan(static_cast<std::size_t>(count));
    written_ += count;
  }
  tail_.clear();
  return absl::OkStatus();
}

absl::Status Spool::Refill() {
  next_ = 0;
  head_.clear();
  if (read_ == written_) {
    head_.swap(tail_);
    return absl::OkStatus();
  }
  const auto left = static_cast<std::size_t>(written_ - read_) / sizeof(RawEvent);
  head_.resize(std::min(left, kEventsInMemory));
  const std::size_t size = head_.size() * sizeof(RawEvent);
  const ssize_t count =
      RetryOnInterrupt([&] { return pread(file_.get(), head_.data(), size, read_); });
  if (count != static_cast<ssize_t>(size))
    return absl::DataLossError("cannot read a temporary file");
  read_ += count;
  return absl::OkStatus();
}

}  // namespace inputwire::internal
