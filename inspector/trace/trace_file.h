#pragma once

// Chrome's trace format, as its trace viewer reads it.

#include <cstdint>
#include <cstdio>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <utility>

#include "absl/status/statusor.h"
#include "inputwire/debug_data.h"
#include "inspector/protocol/json_text.h"

namespace inputwire::internal {

// The host and each channel are a process. A finished event is a span from its own time to its
// acknowledgement, in three parts; every other record is an instant.
class TraceFile {
 public:
  static absl::StatusOr<TraceFile> Open(const std::string& path);

  // Neither does anything once it is closed.
  void Add(const DebugRecord& record);
  absl::Status Close();

 private:
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  TraceFile(std::string path, File file);

  void NameProcess(std::uint32_t channel, const std::string& name);
  void AddSpans(const DebugRecord& record);
  void Write(const std::string& phase, const std::string& name, std::uint32_t channel,
             Timestamp time, const JsonObject& more);

  std::string path_;
  File file_;
  const char* separator_ = "";
  std::set<std::uint32_t> named_;
  std::multimap<std::pair<EventId, std::uint32_t>, std::string> unfinished_;  // What each was.
  std::uint64_t spans_ = 0;
  Timestamp latest_{};
};

}  // namespace inputwire::internal
