#pragma once

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "inputwire/debug_data.h"
#include "inputwire/dispatcher.h"
#include "inputwire/export.h"

namespace inputwire {

/// Writes each event's steps, from the host to the client's acknowledgement, to a file in Chrome's
/// trace format, for its trace viewer. Its calls wait for the disk. Use it from one thread at a
/// time. \since 0.2
class INPUTWIRE_API TraceWriter {
 public:
  /// A new file gets mode 0600, since it holds whatever was typed. If `dispatcher` is given, the
  /// writer traces that dispatcher's events with no calls to `Add`. The dispatcher must then
  /// outlive the writer, which belongs to the dispatcher's thread.
  static absl::StatusOr<TraceWriter> Open(const std::string& path,
                                          Dispatcher* dispatcher = nullptr);

  TraceWriter(TraceWriter&&) noexcept;
  TraceWriter& operator=(TraceWriter&&) noexcept;

  /// Closes it, and ignores any error.
  ~TraceWriter();

  /// Adds a record from a `DebugClient`.
  void Add(const DebugRecord& record);

  /// Completes the file, and says whether all was written. Later calls do nothing.
  absl::Status Close();

 private:
  struct Impl;
  explicit TraceWriter(std::unique_ptr<Impl> impl);
  std::unique_ptr<Impl> impl_;
};

}  // namespace inputwire
