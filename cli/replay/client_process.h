#pragma once

#include <sys/types.h>

#include <memory>
#include <string>

#include "cli/common_options.h"
#include "inputwire/dispatcher_state.h"

namespace inputwire::cli {

struct ClientOptions {
  std::string window;
  FrameGrid frames;
  ResamplerFactory resampler;
  bool json = false;
  bool lockstep = false;  // It keeps no time, and acts only when told to.
  int output_lock = -1;   // A file to lock, so that the lines of several clients do not mix.
  Extras extras{};
};

struct ClientSummary {
  std::uint64_t keys = 0;
  std::uint64_t motions = 0;  // Samples.
  std::uint64_t batches = 0;  // Of moves.
  std::uint64_t resampled = 0;
  Latency delivered;  // From an event's time to its callback.
};

// One of replay's client processes, as its parent sees it. It is killed if it is not finished.
class ClientProcess {
 public:
  // The client gets its channel later, so that it inherits nothing of the host's.
  static absl::StatusOr<std::unique_ptr<ClientProcess>> Start(const ClientOptions& options);

  ClientProcess(pid_t pid, UniqueFd control) : pid_(pid), control_(std::move(control)) {}
  ~ClientProcess();

  pid_t pid() const { return pid_; }

  // Each returns when the client has done it. kCancelled means that its output was closed.
  absl::Status Give(const InputChannel& channel);
  absl::Status ReadBefore(Timestamp frame);
  absl::Status Draw(Timestamp frame);
  absl::StatusOr<ClientSummary> Finish();

 private:
  absl::Status AwaitReply(std::span<std::byte> reply);

  pid_t pid_;
  bool reaped_ = false;
  UniqueFd control_;
};

}  // namespace inputwire::cli
