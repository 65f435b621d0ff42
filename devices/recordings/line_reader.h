#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "inputwire/diagnostic.h"
#include "inputwire/recording.h"
#include "inputwire/unique_fd.h"

namespace inputwire::internal {

inline constexpr std::size_t kMaxLineLength = 65536;

// Splits a file into lines, whatever its encoding and line ends. Every format's syntax is ASCII, so
// any other character becomes '?', and no code page has to be guessed.
class LineReader {
 public:
  LineReader(std::string name, UniqueFd fd, const RecordingOptions& options);
  LineReader(std::string name, std::string_view content, const RecordingOptions& options);

  // Moves to the next line. It is false at the end, and after a failure.
  bool Next();

  // Makes Next give the current line once more.
  void Unread() { unread_ = true; }

  // Moves on while `goes_on` says so of the current line, up to 128 KiB, and then comes back.
  void LookAhead(absl::FunctionRef<bool()> goes_on);

  std::string_view line() const;  // With no space at its end, and no quoting marks of a mail.
  std::string_view text() const;  // With no space at its start either.
  std::int64_t number() const { return number_; }

  // `part` of the current line in UTF-8, as far as that was its encoding.
  std::string Original(std::string_view part) const;

  // Whether it is a pipe or a terminal, whose end may be long in coming.
  bool is_stream() const { return !size_; }

  // Whether Next may have to wait for such a stream.
  bool may_wait() const;

  // Whether the file ends within the current line.
  bool unterminated() const { return unterminated_; }

  // Only the first failure is kept. `line` is 0 for the current one.
  void Fail(std::string_view cause, std::int64_t line = 0);
  void Fail(const absl::Status& status);
  const absl::Status& status() const { return status_; }

  // The current line is unreadable: a warning if the file ends within it, and otherwise a failure.
  void Reject(std::string_view cause);

  // The current line is no part of the format, and is skipped. If it resembles data, lies in the
  // midst of data, and follows no prompt or ellipsis, it is damage, and fails for `cause`.
  void Skip(std::string_view cause);
  bool is_skipping() const { return run_.has_value(); }

  // The data starts at the current line, below this many lines of other text.
  void NoteStart(std::int64_t lines_above);

  // Gives the one warning of skipped lines. Call it at the end; a stream gets it at the first of
  // them.
  void TellOfSkipped();

  // The current line is data, or the file has ended. It settles what Skip was called for.
  enum class Strays : bool { kDamage, kHarmless };
  void Accept(Strays strays = Strays::kDamage);

  void Warn(std::string_view message) const;
  void WarnOfFile(std::string_view message) const;

  std::optional<double> progress() const;

 private:
  // The lines that were skipped since the last data.
  struct Run {
    bool excused = false;
    std::int64_t damaged_line = 0;
    std::string damage;  // The failure, should data follow.
  };

  bool Fill(std::size_t wanted);
  void DetectEncoding();
  std::optional<std::uint32_t> NextUnit();
  void Append(std::uint32_t unit);
  void Truncate(std::size_t size);
  void Tidy();
  std::string Quoting(std::string_view cause) const;
  std::string Place(std::int64_t line) const;

  const std::string name_;
  const DiagnosticCallback on_diagnostic_;
  const std::function<bool()> cancelled_;
  UniqueFd fd_;  // Closed at the end.
  std::optional<std::uint64_t> size_;
  std::uint64_t consumed_ = 0;
  std::string buffer_;
  std::size_t position_ = 0;
  std::size_t unit_size_ = 0;  // In bytes, or 0 until the encoding is known.
  bool big_endian_ = false;
  std::uint32_t recent_ = 0;  // The last three bytes, in an encoding of single bytes.
  bool after_return_ = false;
  std::string line_;
  std::size_t start_ = 0;  // Of what counts in `line_`.
  std::vector<std::pair<std::size_t, std::uint32_t>>
      replaced_;                       // Each '?' that was something else.
  std::optional<std::size_t> escape_;  // Where in the line a colour code may have begun.
  std::int64_t number_ = 0;
  bool unterminated_ = false;
  bool unread_ = false;
  bool looking_ahead_ = false;
  std::optional<Run> run_;
  std::int64_t skipped_ = 0;
  std::int64_t skipped_above_ = 0;
  std::int64_t first_skipped_ = 0;
  bool told_of_skipped_ = false;
  absl::Status status_;
};

}  // namespace inputwire::internal
