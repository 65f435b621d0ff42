#include "devices/recordings/line_reader.h"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <tuple>
#include <utility>

#include "devices/recordings/stray_text.h"
#include "transport/os/os.h"
#include "transport/os/safe_text.h"
#include "transport/wire/wire.h"

namespace inputwire::internal {
namespace {

using namespace std::string_view_literals;  // NOLINT(google-build-using-namespace)

constexpr std::size_t kBlockSize = 65536;
constexpr std::size_t kMaxBytesAhead = 2 * kBlockSize;

ssize_t ReadOrWait(int fd, char* data, std::size_t size) {
  while (true) {
    const ssize_t count = read(fd, data, size);
    if (count >= 0 || errno != EAGAIN) return count;
    // Whoever shares standard input may have made it non-blocking.
    pollfd request{.fd = fd, .events = POLLIN, .revents = 0};
    if (poll(&request, 1, -1) < 0) return -1;
  }
}

std::string CountOfLines(std::int64_t count) {
  return std::to_string(count) + (count == 1 ? " line" : " lines");
}

}  // namespace

LineReader::LineReader(std::string name, UniqueFd fd, const RecordingOptions& options)
    : name_(std::move(name)),
      on_diagnostic_(options.on_diagnostic),
      cancelled_(options.cancelled),
      fd_(std::move(fd)) {
  struct stat info{};
  if (fstat(fd_.get(), &info) == 0 && S_ISREG(info.st_mode)) size_ = info.st_size;
}

LineReader::LineReader(std::string name, std::string_view content, const RecordingOptions& options)
    : name_(std::move(name)),
      on_diagnostic_(options.on_diagnostic),
      size_(content.size()),
      buffer_(content) {}

bool LineReader::Next() {
  if (!status_.ok()) return false;
  if (std::exchange(unread_, false)) return true;
  if (unit_size_ == 0) DetectEncoding();
  Truncate(0);
  start_ = 0;
  escape_.reset();
  ++number_;
  unterminated_ = true;
  while (const std::optional<std::uint32_t> unit = NextUnit()) {
    // Any number of CRs and one LF end a single line.
    const bool after_return = std::exchange(after_return_, *unit == '\r');
    if (*unit == '\r' || *unit == '\n') {
      if (after_return) continue;
      unterminated_ = false;
      break;
    }
    Append(*unit);
    if (!status_.ok()) break;
  }
  if (!status_.ok()) return false;
  if (unterminated_ && line_.empty()) {
    --number_;
    return false;
  }
  Tidy();
  return true;
}

bool LineReader::may_wait() const {
  if (!is_stream() || !fd_ || unread_) return false;
  const std::size_t text = buffer_.find_first_not_of("\r\n\0"sv, position_);
  const std::size_t end = buffer_.find_first_of("\r\n", text);
  return end == std::string::npos || (buffer_.size() - position_) % unit_size_ != 0;
}

void LineReader::LookAhead(absl::FunctionRef<bool()> goes_on) {
  auto place = std::tie(position_, consumed_, recent_, after_return_, line_, start_, replaced_,
                        number_, unterminated_);
  const auto before = std::apply([](const auto&... all) { return std::make_tuple(all...); }, place);
  const std::uint64_t limit = consumed_ + kMaxBytesAhead;
  looking_ahead_ = true;
  while (goes_on() && consumed_ < limit && Next()) {
  }
  looking_ahead_ = false;
  place = before;
}

void LineReader::Tidy() {
  // A terminal echoes the Ctrl-C that ends a recording.
  if (line_.ends_with("^C")) Truncate(line_.size() - 2);
  Truncate(line_.find_last_not_of(" \t") + 1);
  if (line_.starts_with("^C")) start_ = 2;
  while (line().starts_with('>')) start_ += line().starts_with("> ") ? 2 : 1;
  // The fence around a recording that was copied from a bug report.
  if (line().starts_with("```")) start_ = line_.size();
}

void LineReader::Truncate(std::size_t size) {
  line_.resize(size);
  while (!replaced_.empty() && replaced_.back().first >= size) replaced_.pop_back();
}

std::string_view LineReader::line() const { return std::string_view(line_).substr(start_); }

std::string_view LineReader::text() const {
  return line().substr(std::min(line().find_first_not_of(" \t"), line().size()));
}

std::string LineReader::Original(std::string_view part) const {
  const auto offset = static_cast<std::size_t>(part.data() - line_.data());
  auto next = std::ranges::lower_bound(replaced_, std::pair(offset, std::uint32_t{0}));
  std::string text;
  for (std::size_t i = 0; i < part.size(); ++i) {
    const bool replaced = next != replaced_.end() && next->first == offset + i;
    const std::uint32_t unit = replaced ? (next++)->second : static_cast<std::uint32_t>(part[i]);
    if (unit < 0x80 || unit_size_ == 1) {
      text += static_cast<char>(unit);
    } else if (unit < 0x800) {
      text += {static_cast<char>(0xc0 | unit >> 6), static_cast<char>(0x80 | (unit & 0x3f))};
    } else if (unit < 0x10000) {
      text += {static_cast<char>(0xe0 | unit >> 12), static_cast<char>(0x80 | (unit >> 6 & 0x3f)),
               static_cast<char>(0x80 | (unit & 0x3f))};
    } else {
      text += '?';
    }
  }
  return IsUtf8(text) ? text : std::string(part);
}

void LineReader::Append(std::uint32_t unit) {
  constexpr std::uint32_t kByteOrderMark = 0xfeff;
  constexpr std::uint32_t kNoBreakSpace = 0xa0;  // What a web page leaves in pasted text.
  constexpr std::uint32_t kDosEndOfFile = 0x1a;
  constexpr std::uint32_t kEscape = 0x1b;
  constexpr std::size_t kMaxEscape = 32;
  if (unit == 0) return Fail("this is binary data, not text; if it is compressed, unpack it first");
  if (line_.size() == kMaxLineLength) return Fail("the line is longer than 65536 characters");
  if (unit_size_ == 1) {
    recent_ = (recent_ << 8 | unit) & 0xffffff;
    if (recent_ == 0xefbbbf && line_.ends_with("??")) return Truncate(line_.size() - 2);
    if ((recent_ & 0xffff) == 0xc2a0 && line_.ends_with('?')) Truncate(line_.size() - 1);
  }
  if (unit == kByteOrderMark) return;
  // A terminal's colour code is ESC, a bracket, numbers and a letter.
  if (unit == kEscape) escape_ = line_.size();
  if (escape_ && line_.size() > *escape_ && line_.size() - *escape_ < kMaxEscape &&
      (unit == 'm' || unit == 'K') && line_.compare(*escape_, 2, "?[") == 0 &&
      line_.find_first_not_of("0123456789;", *escape_ + 2) == std::string::npos) {
    return Truncate(*std::exchange(escape_, std::nullopt));
  }
  if (unit == kNoBreakSpace || unit == kDosEndOfFile) unit = ' ';
  if (unit > 0x7f) replaced_.emplace_back(line_.size(), unit);
  line_.push_back(unit == '\t' || (unit >= ' ' && unit <= '~') ? static_cast<char>(unit) : '?');
}

// Without a byte-order mark, the zeros in the first character give the encoding away.
void LineReader::DetectEncoding() {
  Fill(4);
  if (buffer_.starts_with(std::string_view(wire::kSavedMagic.data(), 4))) {
    return Fail(
        "this is input that a client saved, which only \"inputwire replay\" plays, from a file");
  }
  const std::string_view start = std::string_view(buffer_).substr(0, 4);
  const auto zero = [&](std::size_t i) { return i < start.size() && start[i] == 0; };
  const bool little_mark = start.starts_with("\xff\xfe");
  big_endian_ = start.starts_with("\xfe\xff") || zero(0);
  if (start == "\0\0\xfe\xff"sv || (little_mark && zero(2) && zero(3))) {
    unit_size_ = 4;
  } else {
    unit_size_ = big_endian_ || little_mark || zero(1) ? 2 : 1;
  }
}

std::optional<std::uint32_t> LineReader::NextUnit() {
  if (buffer_.size() - position_ < unit_size_ && !Fill(unit_size_)) return std::nullopt;
  std::uint32_t unit = 0;
  for (std::size_t i = 0; i < unit_size_; ++i) {
    const std::size_t index = position_ + (big_endian_ ? i : unit_size_ - 1 - i);
    unit = unit << 8 | static_cast<unsigned char>(buffer_[index]);
  }
  position_ += unit_size_;
  consumed_ += unit_size_;
  return unit;
}

bool LineReader::Fill(std::size_t wanted) {
  if (!looking_ahead_) buffer_.erase(0, std::exchange(position_, 0));
  wanted += position_;
  while (buffer_.size() < wanted && fd_ && status_.ok()) {
    const bool cancelled = cancelled_ && cancelled_();
    const std::size_t kept = buffer_.size();
    buffer_.resize(kept + kBlockSize);
    const ssize_t count = cancelled ? -1 : ReadOrWait(fd_.get(), &buffer_[kept], kBlockSize);
    if (cancelled || (count < 0 && errno == EINTR)) {
      Fail(absl::CancelledError(Place(0) + "interrupted"));
    } else if (count < 0) {
      Fail(SystemError(name_));
    } else if (count == 0) {
      fd_.Reset();
    }
    buffer_.resize(kept + static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  }
  return buffer_.size() >= wanted;
}

std::string LineReader::Place(std::int64_t line) const {
  return name_ + ":" + std::to_string(std::max<std::int64_t>(line != 0 ? line : number_, 1)) + ": ";
}

void LineReader::Fail(std::string_view cause, std::int64_t line) {
  Fail(absl::InvalidArgumentError(Place(line).append(cause)));
}

void LineReader::Fail(const absl::Status& status) { status_.Update(status); }

std::string LineReader::Quoting(std::string_view cause) const {
  constexpr std::size_t kExcerpt = 60;
  return std::string(cause) + ", in \"" + SafeText(text().substr(0, kExcerpt)) +
         (text().size() > kExcerpt ? "...\"" : "\"");
}

void LineReader::Reject(std::string_view cause) {
  if (unterminated_) return Warn("the last line is cut short, and is ignored");
  Fail(Quoting(cause));
}

void LineReader::Skip(std::string_view cause) {
  const bool excuses = IsPrompt(text()) || IsEllipsis(text());
  if (unterminated_ && !run_ && !excuses) return Reject(cause);
  if (!run_) run_ = Run{};
  if (skipped_++ == 0) first_skipped_ = number_;
  run_->excused |= excuses;
  if (run_->excused || run_->damaged_line != 0 || !ResemblesData(text())) return;
  run_->damaged_line = number_;
  run_->damage = Quoting(cause);
}

void LineReader::NoteStart(std::int64_t lines_above) {
  skipped_ = skipped_above_ = lines_above;
  first_skipped_ = number_;
  if (is_stream()) TellOfSkipped();
}

void LineReader::Accept(Strays strays) {
  if (!run_) return;
  if (strays == Strays::kDamage && run_->damaged_line != 0) Fail(run_->damage, run_->damaged_line);
  run_.reset();
  if (is_stream()) TellOfSkipped();
}

void LineReader::TellOfSkipped() {
  if (skipped_ == 0 || !on_diagnostic_ || !status_.ok() || std::exchange(told_of_skipped_, true))
    return;
  const std::int64_t below = skipped_ - skipped_above_;
  std::string message = "skipped " + CountOfLines(skipped_) + " of other text";
  if (skipped_above_ > 0) {
    message = "the recording starts here: skipped " + CountOfLines(skipped_above_) + " above";
    if (below > 0) message += ", and " + CountOfLines(below) + " of other text below";
  }
  on_diagnostic_({Culprit::kDevice, Place(first_skipped_) + message});
}

void LineReader::Warn(std::string_view message) const {
  if (on_diagnostic_) on_diagnostic_({Culprit::kDevice, Place(0).append(message)});
}

void LineReader::WarnOfFile(std::string_view message) const {
  if (on_diagnostic_) on_diagnostic_({Culprit::kDevice, name_ + ": " + std::string(message)});
}

std::optional<double> LineReader::progress() const {
  if (size_.value_or(0) == 0) return std::nullopt;
  return std::min(1.0, static_cast<double>(consumed_) / static_cast<double>(*size_));
}

}  // namespace inputwire::internal
