#pragma once

#include <sys/types.h>

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "consumer/saved/saved_format.h"
#include "inputwire/diagnostic.h"
#include "inputwire/unique_fd.h"

namespace inputwire::internal {

// Writes a file of saved input. Each block goes to the kernel at once, so a crash loses none.
class SavedWriter {
 public:
  static absl::StatusOr<std::unique_ptr<SavedWriter>> Create(const std::string& path,
                                                             const SavedStart& start,
                                                             DiagnosticCallback on_diagnostic);

  SavedWriter(std::string path, UniqueFd file);
  SavedWriter(const SavedWriter&) = delete;
  SavedWriter& operator=(const SavedWriter&) = delete;
  ~SavedWriter();

  // Append the messages of the read that is under way to this.
  std::vector<std::byte>& block() { return block_; }
  bool has_messages() const { return block_.size() > sizeof(saved::BlockHead); }

  void EndRead(Timestamp time, bool channel_ended);
  void AddTick(Timestamp time, float dead_zone);

 private:
  void Write(saved::BlockKind kind, Timestamp time, Bytes payload = {});
  void Put(Bytes bytes);
  ssize_t WriteWithinLimit(Bytes bytes) const;

  std::string path_;
  UniqueFd file_;
  pid_t opened_by_;
  DiagnosticCallback on_diagnostic_;
  absl::Status failure_;
  std::vector<std::byte> block_;  // It starts with room for its head.
  std::uint64_t length_ = 0;
  std::uint32_t check_ = 0;
};

}  // namespace inputwire::internal
