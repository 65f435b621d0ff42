#pragma once

// For subcommands that are clients of a running host.

#include <poll.h>

#include <array>

#include "cli/common_options.h"
#include "cli/interruption.h"
#include "inputwire/receiver.h"
#include "transport/os/os.h"

namespace inputwire::cli {

// Connects as --socket and --lane say. It waits a little for a host that is just starting.
inline absl::StatusOr<InputReceiver> ConnectToHost(Arguments& arguments, const std::string& name,
                                                   ReceiverOptions options) {
  const ConnectOptions connect{arguments.Text(kSocketOption.name), {name, LaneFrom(arguments)}};
  if (!arguments.status().ok()) return arguments.status();
  absl::StatusOr<InputChannel> channel = InputChannel::Connect(connect);
  for (int tries = 0;
       tries < 20 && (absl::IsNotFound(channel.status()) || absl::IsUnavailable(channel.status()));
       ++tries) {
    poll(nullptr, 0, 50);
    channel = InputChannel::Connect(connect);
  }
  if (!channel.ok()) return channel.status();
  return InputReceiver::Create(std::move(*channel), std::move(options));
}

// Waits for the host until `deadline`, and dispatches. Returns false after Ctrl-C or the host's
// end.
inline bool DispatchUntil(InputReceiver& receiver, Timestamp deadline) {
  std::array<pollfd, 2> fds{{{receiver.fd(), POLLIN, 0}, {CatchInterruptions(), POLLIN, 0}}};
  poll(fds.data(), fds.size(), internal::ToPollTimeout(deadline - Now()));
  return receiver.Dispatch() && !Interrupted();
}

}  // namespace inputwire::cli
