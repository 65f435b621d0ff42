#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "inputwire/clock.h"
#include "inputwire/export.h"
#include "inputwire/token.h"
#include "inputwire/unique_fd.h"

namespace inputwire {

/// A channel's lane is the means by which its messages travel. Both lanes carry the same messages.
enum class Lane : std::uint8_t {
  kSocket,  ///< Packets on a socketpair.
  kRing,    ///< Ring buffers in shared memory: no system call unless the reader sleeps.
};

/// How one side learns that the other has written to the ring lane.
enum class Waiting : std::uint8_t {
  kSleep,  ///< The reader's descriptor becomes readable. That costs the writer a system call.
  kPoll,   ///< The reader looks by itself, as in each frame, and is never woken.
};

/// The outcome of a per-event call.
enum class IoResult : std::uint8_t {
  kOk,
  kWouldBlock,  ///< Nothing to read, or no room to write, for now.
  kPeerClosed,  ///< The other end is gone.
  kBadMessage,  ///< A message broke the protocol.
};

/// The longest name of a channel, in bytes.
inline constexpr std::size_t kMaxChannelName = 255;

struct ChannelOptions {
  std::string name{};  ///< For people: it appears in diagnostics and dumps.
  Lane lane = Lane::kSocket;
};

struct ConnectOptions {
  /// A name under `XDG_RUNTIME_DIR`, or a path if it holds a slash. If empty: the environment's
  /// `INPUTWIRE_SOCKET`, or else "inputwire-0".
  std::string socket{};
  ChannelOptions channel{};
  Duration timeout = std::chrono::seconds(5);
};

struct ChannelPair;

/// One end of a channel that is not in use yet. Give the host's end to an `InputPublisher`, and the
/// client's to an `InputReceiver` or an `InputConsumer`.
///
/// Until it is put to use, an end is a single non-blocking, close-on-exec descriptor. The channel's
/// name, token and lane wait in that socket as an unread message, so they travel wherever the
/// descriptor goes. Use an end from one thread at a time.
class INPUTWIRE_API InputChannel {
 public:
  static absl::StatusOr<ChannelPair> OpenPair(const ChannelOptions& options = {});

  /// Takes over the descriptor of an end that was inherited, or passed in some way of your own.
  static absl::StatusOr<InputChannel> Adopt(UniqueFd fd);

  /// Receives the end that `SendOver` sent. It blocks if `unix_socket` does. If the process has no
  /// descriptor to spare, the status is `kResourceExhausted`, and the end stays in the socket for
  /// another try.
  static absl::StatusOr<InputChannel> ReceiveFrom(int unix_socket);

  /// Asks a host's `ChannelServer` for a channel, and waits for the answer.
  static absl::StatusOr<InputChannel> Connect(const ConnectOptions& options = {});

  /// Makes another handle to this end. Only one of the handles can be put to use, and the peer sees
  /// this end close only when every handle is closed.
  absl::StatusOr<InputChannel> Duplicate() const;

  /// Sends a duplicate to another process.
  absl::Status SendOver(int unix_socket) const;

  const std::string& name() const { return name_; }
  Token token() const { return token_; }
  Lane lane() const { return lane_; }

  /// The descriptor, which this object still owns.
  int fd() const { return fd_.get(); }

  /// Closes the descriptor early. After a `fork`, each process should close the end that belongs to
  /// the other.
  void Close() { fd_.Reset(); }

  /// Gives the descriptor up to the caller.
  UniqueFd Release() && { return std::move(fd_); }

 private:
  InputChannel(UniqueFd fd, std::string name, Token token, Lane lane);

  UniqueFd fd_;
  std::string name_;
  Token token_;
  Lane lane_;
};

struct ChannelPair {
  InputChannel host;
  InputChannel client;
};

}  // namespace inputwire
