#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "consumer/saved/saved_format.h"

namespace inputwire::internal {

// Reads the blocks of a file of saved input, and tells a cut from damage.
class SavedReader {
 public:
  enum class Result : std::uint8_t { kBlock, kCutShort, kFailed };

  // Reads the file's own head.
  static absl::StatusOr<SavedReader> Open(const std::string& path);

  // After any other result than kBlock there is nothing more to read.
  Result Next();

  // Of the last block. Its length and its time are in range for its kind.
  const saved::BlockHead& head() const { return head_; }
  Bytes payload() const { return payload_; }

  // For a fault in the last block that only its user can see.
  Result Refuse(std::string_view problem);

  const std::string& path() const { return path_; }
  const absl::Status& status() const { return status_; }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  SavedReader(std::string path, std::FILE* file) : path_(std::move(path)), file_(file) {}

  Result Take(std::span<std::byte> bytes);
  Result JudgeMismatch(Bytes bytes);

  std::string path_;
  std::unique_ptr<std::FILE, Close> file_;
  absl::Status status_;
  std::uint64_t block_offset_ = 0;
  std::uint64_t offset_ = 0;
  saved::BlockHead head_{};
  std::vector<std::byte> payload_;
};

}  // namespace inputwire::internal
