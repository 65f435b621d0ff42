#include "inputwire/channel_server.h"

#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>

#include "tests/support/fd_limit.h"
#include "tests/support/raw_peer.h"
#include "tests/support/test_host.h"
#include "transport/channel/hello.h"

namespace inputwire::test {
namespace {

class ChannelServerTest : public HostTest {
 protected:
  ChannelServer Listen(ChannelServerOptions options = {}) {
    options.socket = path;
    options.on_connected = [this](Token /*token*/, const ChannelRequest& request) {
      granted.push_back(request);
    };
    options.on_diagnostic = [this](const Diagnostic& diagnostic) { OnDiagnostic(diagnostic); };
    return Must(ChannelServer::Listen(*dispatcher, std::move(options)));
  }

  // What another process is told for the last of `count` channels.
  std::string Connect(int count = 1, std::optional<uid_t> user = std::nullopt) {
    ChildProcess client([&] {
      if (user && setuid(*user) != 0) return 1;
      std::vector<absl::StatusOr<InputChannel>> channels(static_cast<std::size_t>(count));
      for (auto& channel : channels)
        channel = InputChannel::Connect({path, {"guest", GetParam()}, 1min});
      std::printf("got %s\n", channels.back().status().ToString().c_str());
      return 0;
    });
    last_pid = client.pid();
    return ReadUntil(client, "got").back();
  }

  UniqueFd DialInSilence() {
    UniqueFd fd(socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0));
    const sockaddr_un address = Must(internal::RuntimeSocketAddress(path));
    EXPECT_TRUE(
        fd && connect(fd.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0);
    return fd;
  }

  std::string path = scratch() / "socket";
  std::vector<ChannelRequest> granted;
  pid_t last_pid = 0;
};
INPUTWIRE_ON_BOTH_LANES(ChannelServerTest);

TEST_P(ChannelServerTest, HandsOutChannelsAndShowsThePolicyWhoAsks) {
  bool admit = true;
  const ChannelServer server =
      Listen({.admit = [&](const ChannelRequest& /*request*/) { return admit; }});
  EXPECT_EQ(Connect(), "got OK");
  ASSERT_EQ(granted.size(), 1);
  EXPECT_EQ(granted[0].peer.pid, last_pid);
  EXPECT_EQ(granted[0].channel.name, "guest");
  EXPECT_EQ(granted[0].channel.lane, GetParam());
  admit = false;
  EXPECT_THAT(Connect(),
              HasSubstr("PERMISSION_DENIED: the peer refused: the host does not admit it"));
}

TEST_P(ChannelServerTest, ByDefaultAnotherUserGetsNothing) {
  if (geteuid() != 0) GTEST_SKIP() << "only root can become another user";
  const ChannelServer server = Listen();
  chmod(scratch().c_str(), 0755);
  chmod(path.c_str(), 0777);
  EXPECT_THAT(Connect(1, 65534), HasSubstr("does not admit"));
}

TEST_P(ChannelServerTest, OneProcessCannotTakeEveryChannel) {
  const ChannelServer server = Listen({.max_channels_per_process = 3});
  EXPECT_THAT(Connect(4), HasSubstr("too many channels"));
  EXPECT_EQ(Connect(3), "got OK");
}

TEST_P(ChannelServerTest, KeepsAwayFromALiveHostsSocketAndFromOtherFiles) {
  {
    const ChannelServer server = Listen();
    EXPECT_TRUE(
        absl::IsAlreadyExists(ChannelServer::Listen(*dispatcher, {.socket = path}).status()));
    EXPECT_EQ(Connect(), "got OK");
  }
  EXPECT_TRUE(std::filesystem::is_empty(scratch()));
  EXPECT_THAT(Connect(), HasSubstr("cannot reach a host at " + path));
  WriteFile(path, "precious");
  EXPECT_THAT(Message(ChannelServer::Listen(*dispatcher, {.socket = path}).status()),
              HasSubstr("not a socket"));
  EXPECT_EQ(ReadFile(path), "precious");
}

TEST_P(ChannelServerTest, ANameLiesUnderTheRuntimeFolder) {
  ChildProcess child([&] {
    unsetenv("XDG_RUNTIME_DIR");
    unsetenv("INPUTWIRE_SOCKET");
    if (!absl::IsFailedPrecondition(ChannelServer::Listen(*dispatcher).status())) return 1;
    setenv("XDG_RUNTIME_DIR", scratch().c_str(), 1);
    const auto own_looper = Must(EpollLooper::Create());
    Dispatcher own(*own_looper);
    const ChannelServer server = Must(ChannelServer::Listen(own));
    if (server.path() != scratch() / "inputwire-0") return 2;
    return absl::IsDeadlineExceeded(InputChannel::Connect({.timeout = 0s}).status()) ? 0 : 3;
  });
  EXPECT_EQ(child.Wait(), 0);
}

TEST_P(ChannelServerTest, SilentAndConfusedPeersAreTurnedAwayWithoutHoldingUpOthers) {
  const ChannelServer server = Listen();
  std::vector<UniqueFd> silent(100);
  for (UniqueFd& fd : silent) fd = DialInSilence();
  const UniqueFd from_the_future = DialInSilence();
  Bytes hello = Encoded(internal::Hello{});
  hello[12] = std::byte{2};
  Must(internal::SendPacket(from_the_future.get(), hello));
  EXPECT_EQ(Connect(), "got OK");
  Advance(2s);
  EXPECT_EQ(diagnostics.size(), 101);
  EXPECT_THAT(diagnostics, ::testing::Contains(HasSubstr("version")));
  EXPECT_THAT(diagnostics.back(), HasSubstr("no request in time"));
}

TEST_P(ChannelServerTest, RunningOutOfDescriptorsNeitherSpinsNorLosesThePeer) {
  if (!NoSpareDescriptors::IsPossible()) GTEST_SKIP() << "the sanitizer needs descriptors";
  const ChannelServer server = Listen();
  const UniqueFd waiting = DialInSilence();
  Must(internal::SendHello(waiting.get(), {internal::Side::kClient, GetParam()}));
  {
    const NoSpareDescriptors limit;
    Pump();
  }
  EXPECT_THAT(diagnostics, ElementsAre(HasSubstr("Too many open files")));
  Advance(1s);
  EXPECT_EQ(Must(InputChannel::ReceiveFrom(waiting.get())).lane(), GetParam());
}

}  // namespace
}  // namespace inputwire::test
