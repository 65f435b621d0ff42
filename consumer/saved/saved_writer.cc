#include "consumer/saved/saved_writer.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>

#include "transport/os/os.h"

namespace inputwire::internal {

absl::StatusOr<std::unique_ptr<SavedWriter>> SavedWriter::Create(const std::string& path,
                                                                 const SavedStart& start,
                                                                 DiagnosticCallback on_diagnostic) {
  // It will hold keystrokes. A file that is there already could be open to others, or be a link.
  UniqueFd file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR));
  if (!file) return SystemError("cannot save input to " + path);
  auto writer = std::make_unique<SavedWriter>(path, std::move(file));
  writer->Put(saved::BytesOf(saved::FileHead{wire::kSavedMagic, saved::kVersion, wire::kVersion}));
  writer->Write(saved::BlockKind::kStart, start.time,
                saved::BytesOf(saved::Start{start.extras.bits(), start.has_ticks}));
  if (!writer->failure_.ok()) {
    unlink(path.c_str());
    return writer->failure_;
  }
  writer->on_diagnostic_ = std::move(on_diagnostic);
  return writer;
}

SavedWriter::SavedWriter(std::string path, UniqueFd file)
    : path_(std::move(path)),
      file_(std::move(file)),
      opened_by_(getpid()),
      block_(sizeof(saved::BlockHead)) {}

// A forked child's exit must not end its parent's file.
SavedWriter::~SavedWriter() {
  block_.resize(sizeof(saved::BlockHead));
  if (getpid() == opened_by_) Write(saved::BlockKind::kEnd, Timestamp());
}

void SavedWriter::EndRead(Timestamp time, bool channel_ended) {
  Write(channel_ended ? saved::BlockKind::kLastRead : saved::BlockKind::kRead, time);
}

void SavedWriter::AddTick(Timestamp time, float dead_zone) {
  Write(saved::BlockKind::kTick, time, saved::BytesOf(saved::TickMark{dead_zone, 0}));
}

void SavedWriter::Write(saved::BlockKind kind, Timestamp time, Bytes payload) {
  block_.insert(block_.end(), payload.begin(), payload.end());
  payload = Bytes(block_).subspan(sizeof(saved::BlockHead));
  saved::BlockHead head{kind, static_cast<std::uint32_t>(payload.size()),
                        time.time_since_epoch().count(), saved::Crc32(payload), 0};
  check_ = head.check = saved::CheckOf(head, check_);
  std::memcpy(block_.data(), &head, sizeof head);
  Put(block_);
  block_.resize(sizeof head);
  if (!failure_.ok() && on_diagnostic_) {
    std::exchange(on_diagnostic_, nullptr)({Culprit::kSystem, std::string(failure_.message())});
  }
}

void SavedWriter::Put(Bytes bytes) {
  while (failure_.ok() && !bytes.empty()) {
    const ssize_t written = RetryOnInterrupt([&] { return WriteWithinLimit(bytes); });
    if (written < 0) {
      failure_ = SystemError("cannot go on saving input to " + path_);
    } else {
      length_ += static_cast<std::uint64_t>(written);
      bytes = bytes.subspan(static_cast<std::size_t>(written));
    }
  }
}

// The kernel cuts a write short at the limit on a file's size, and raises SIGXFSZ for the next.
ssize_t SavedWriter::WriteWithinLimit(Bytes bytes) const {
  rlimit limit{};
  if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && length_ >= limit.rlim_cur) {
    errno = EFBIG;
    return -1;
  }
  return write(file_.get(), bytes.data(), bytes.size());
}

}  // namespace inputwire::internal
