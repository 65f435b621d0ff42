// The inspector in a process that is short of something.

#include <sys/resource.h>

#include "inputwire/trace_writer.h"
#include "tests/inspector/debug_host.h"
#include "tests/support/child_process.h"
#include "tests/support/fd_limit.h"
#include "transport/os/os.h"

namespace inputwire::test {
namespace {

class HardTimes : public DebugHost {};

TEST_F(HardTimes, TheDebugSocketTakesNoDescriptor) {
  if (!SocketsCanRefuseDescriptors()) GTEST_SKIP() << "this takes Linux 6.16";
  StartServer();
  const sockaddr_un address = Must(internal::RuntimeSocketAddress(server_->path()));
  const auto bytes = std::as_bytes(std::span(&address, 1));
  const UniqueFd caller = Must(internal::Dial(SOCK_STREAM, bytes, 10s, "no host"));
  EXPECT_TRUE(absl::IsPermissionDenied(internal::SendPacket(caller.get(), bytes, std::array{0})));
}

TEST_F(HardTimes, StartingWithTooFewDescriptorsIsAnError) {
  if (!NoSpareDescriptors::IsPossible()) GTEST_SKIP() << "the sanitizer needs descriptors";
  rlimit usual{};
  getrlimit(RLIMIT_NOFILE, &usual);
  DebugServer debug(dispatcher_, options_);
  ViewServer views(dispatcher_, {.port = std::nullopt});
  for (rlimit few{0, usual.rlim_max}; !views.running() && few.rlim_cur < 200; ++few.rlim_cur) {
    setrlimit(RLIMIT_NOFILE, &few);
    const absl::Status status = debug.running() ? views.Start() : debug.Start();
    setrlimit(RLIMIT_NOFILE, &usual);
    EXPECT_TRUE(status.ok() || absl::IsResourceExhausted(status)) << status;
  }
  EXPECT_TRUE(views.running());
}

TEST_F(HardTimes, AWriteThatCannotBeMadeIsAnErrorAndNotASignal) {
  const std::string trace = scratch() / "trace.json";
  ChildProcess child([&] {
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) return 1;
    TraceWriter to_pipe = Must(TraceWriter::Open("/proc/self/fd/" + std::to_string(ends[1])));
    close(ends[0]);
    if (to_pipe.Close().ok()) return 2;
    const rlimit tiny{10, 10};
    setrlimit(RLIMIT_FSIZE, &tiny);
    if (Must(TraceWriter::Open(trace)).Close().ok()) return 3;
    return ApproveKey(options_.key_file, {DebugKey(), kAllRights}).ok() ? 4 : 0;
  });
  EXPECT_EQ(child.Wait(), 0);
}

}  // namespace
}  // namespace inputwire::test
