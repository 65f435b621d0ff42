#pragma once

// Chrome's trace format, which Perfetto opens.

#include <cstdint>
#include <cstdio>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "inputwire/dispatcher.h"
#include "inspector/protocol/record.h"

namespace inputwire::cli {

// The host and each channel are a process. A finished event is a span from its own time to its
// acknowledgement, in three parts; every other record is an instant.
class TraceWriter {
 public:
  static absl::StatusOr<TraceWriter> Open(const std::string& path);

  void Add(const internal::Record& record);
  absl::Status Close();

 private:
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  TraceWriter(std::string path, File file);

  void NameProcess(std::uint32_t channel, const std::string& name);
  void AddSpans(const internal::Record& record);
  void Write(const std::string& phase, const std::string& name, std::uint32_t channel,
             Timestamp time, const std::string& more);

  std::string path_;
  File file_;
  const char* separator_ = "";
  std::set<std::uint32_t> named_;
  std::multimap<std::pair<EventId, std::uint32_t>, std::string> unfinished_;  // What each was.
  std::uint64_t spans_ = 0;
  Timestamp latest_{};
};

// Traces a dispatcher in this process, which must outlive it.
class DispatcherTrace final : private internal::RecordingObserver {
 public:
  DispatcherTrace(Dispatcher& dispatcher, TraceWriter writer);
  ~DispatcherTrace() override;

  // Call it once, last.
  absl::Status Close();

 private:
  void OnRecord(const internal::Record& record) override;
  void OnChange(internal::Change change) override;
  void Flush();

  Dispatcher& dispatcher_;
  TraceWriter writer_;
  internal::ChannelNames names_;
  bool names_stale_ = false;
  std::vector<internal::Record> records_;
  std::unique_ptr<Looper::Timer> flush_;  // An observer may not call the dispatcher, so this does.
};

}  // namespace inputwire::cli
