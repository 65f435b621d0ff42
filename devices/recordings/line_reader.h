#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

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

  std::string_view line() const { return line_; }  // With no space at its end.
  std::string_view text() const;                   // With none at its start either.
  std::int64_t number() const { return number_; }

  // Whether the file ends within the current line.
  bool unterminated() const { return unterminated_; }

  // Only the first failure is kept. `line` is 0 for the current one.
  void Fail(std::string_view cause, std::int64_t line = 0);
  void Fail(const absl::Status& status);
  const absl::Status& status() const { return status_; }

  // The current line is unreadable: a warning if the file ends within it, and otherwise a failure.
  void Reject(std::string_view cause);

  void Warn(std::string_view message) const;
  void WarnOfFile(std::string_view message) const;

  std::optional<double> progress() const;

 private:
  bool Fill(std::size_t wanted);
  void DetectEncoding();
  std::optional<std::uint32_t> NextUnit();
  void Append(std::uint32_t unit);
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
  std::optional<std::size_t> escape_;  // Where in the line a colour code may have begun.
  std::int64_t number_ = 0;
  bool unterminated_ = false;
  bool unread_ = false;
  absl::Status status_;
};

}  // namespace inputwire::internal
