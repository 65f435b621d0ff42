#include "consumer/saved/saved_reader.h"

#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

Problem CheckBlock(const saved::BlockHead& head, bool is_first) {
  using enum saved::BlockKind;
  if (head.kind < kStart || head.kind > kEnd) return "its kind is unknown";
  if ((head.kind == kStart) != is_first) return "only the first block is a start";
  if (!InRange(Timestamp(Duration(head.time)))) return "its time is out of range";
  if (head.length > saved::kMaxPayload || (head.kind == kEnd && head.length != 0) ||
      (head.kind == kStart && head.length < sizeof(saved::Start)) ||
      (head.kind == kTick && head.length < sizeof(saved::TickMark))) {
    return "its length does not suit its kind";
  }
  return nullptr;
}

}  // namespace

absl::StatusOr<SavedReader> SavedReader::Open(const std::string& path) {
  std::FILE* file = std::fopen(path.c_str(), "rbe");
  if (file == nullptr) return SystemError(path);
  SavedReader reader(path, file);
  saved::FileHead head{};
  const Result result = reader.Take(std::as_writable_bytes(std::span(&head, 1)));
  if (result == Result::kFailed) return reader.status();
  if (head.magic != wire::kSavedMagic) {
    return absl::InvalidArgumentError(path + ": this is not input that an inputwire client saved");
  }
  if (result == Result::kBlock &&
      (head.version != saved::kVersion || head.wire_version != wire::kVersion)) {
    return absl::InvalidArgumentError(
        path + ": it is saved input of version " + std::to_string(head.version) +
        " and wire version " + std::to_string(head.wire_version) + ", and only 1 is known here");
  }
  return reader;
}

SavedReader::Result SavedReader::Next() {
  block_offset_ = offset_;
  const std::uint32_t check_before = head_.check;
  const std::span head_bytes = std::as_writable_bytes(std::span(&head_, 1));
  if (const Result result = Take(head_bytes); result != Result::kBlock) return result;
  if (head_.check != saved::CheckOf(head_, check_before)) return JudgeMismatch(head_bytes);
  if (const Problem problem = CheckBlock(head_, block_offset_ == sizeof(saved::FileHead))) {
    return Refuse(problem);
  }
  payload_.resize(head_.length);
  if (const Result result = Take(payload_); result != Result::kBlock) return result;
  if (head_.payload_check != saved::Crc32(payload_)) return JudgeMismatch(payload_);
  if (head_.kind == saved::BlockKind::kEnd && std::getc(file_.get()) != EOF) {
    return Refuse("there are bytes after the end");
  }
  return Result::kBlock;
}

SavedReader::Result SavedReader::Take(std::span<std::byte> bytes) {
  if (bytes.empty()) return Result::kBlock;
  const std::size_t count = std::fread(bytes.data(), 1, bytes.size(), file_.get());
  offset_ += count;
  if (count == bytes.size()) return Result::kBlock;
  if (std::ferror(file_.get()) == 0) return Result::kCutShort;
  status_ = SystemError(path_);
  return Result::kFailed;
}

// After a power cut, a file may have its full length, and zeros for its last bytes.
SavedReader::Result SavedReader::JudgeMismatch(Bytes bytes) {
  if (!bytes.empty() && bytes.back() == std::byte{0}) {
    int next = 0;
    while (next == 0) next = std::getc(file_.get());
    if (next == EOF && std::ferror(file_.get()) == 0) return Result::kCutShort;
  }
  return Refuse("its checksum is wrong");
}

SavedReader::Result SavedReader::Refuse(std::string_view problem) {
  status_ =
      absl::InvalidArgumentError(path_ + ": the block at byte " + std::to_string(block_offset_) +
                                 " is damaged: " + std::string(problem));
  return Result::kFailed;
}

}  // namespace inputwire::internal
