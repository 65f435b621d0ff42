#include "inputwire/channel_server.h"

#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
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

  // Its answer is still to be read.
  UniqueFd Ask() {
    UniqueFd fd = DialInSilence();
    Must(internal::SendHello(fd.get(), {internal::Side::kClient, GetParam()}));
    return fd;
  }

  bool IsGranted() {
    const std::size_t before = granted.size();
    const UniqueFd fd = Ask();
    Pump();
    return granted.size() > before;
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
  const UniqueFd waiting = Ask();
  {
    const NoSpareDescriptors limit;
    Pump();
  }
  EXPECT_THAT(diagnostics, ElementsAre(HasSubstr("Too many open files")));
  Advance(1s);
  EXPECT_EQ(Must(InputChannel::ReceiveFrom(waiting.get())).lane(), GetParam());
}

TEST_P(ChannelServerTest, OneTurnAnswersEveryCaller) {
  const ChannelServer server = Listen();
  std::vector<UniqueFd> callers(40);
  for (UniqueFd& fd : callers) fd = Ask();
  looper->Dispatch();
  EXPECT_EQ(granted.size(), 40);
}

TEST_P(ChannelServerTest, ACallerCannotSendADescriptorEvenBeforeItIsAccepted) {
  if (!SocketsCanRefuseDescriptors()) GTEST_SKIP() << "this takes Linux 6.16";
  const ChannelServer server = Listen();
  const UniqueFd caller = DialInSilence();
  const auto attach = [&] { return internal::SendHello(caller.get(), {}, std::array{0}); };
  EXPECT_TRUE(absl::IsPermissionDenied(attach()));
  Pump();
  EXPECT_TRUE(absl::IsPermissionDenied(attach()));
}

TEST_P(ChannelServerTest, AChannelThatHasEndedCountsWhileItsDescriptorsAreInFlight) {
  const ChannelServer server = Listen({.max_channels_per_process = 1});
  const std::size_t fds_when_idle = CountOpenFds();
  UniqueFd caller = Ask();
  Pump();
  // It looks at the answer, ends the channel, and leaves the answer in its socket.
  auto answer = Must(internal::PeekPacket(caller.get(), 1, internal::WithFds::kYes));
  InputChannel channel = Must(InputChannel::Adopt(std::move(answer.fds.at(0))));
  shutdown(channel.fd(), SHUT_RDWR);
  Pump();
  EXPECT_THAT(dispatcher->State().connections, IsEmpty());
  EXPECT_FALSE(IsGranted());

  // Now only a ring's descriptors are on their way, in the channel itself.
  caller.Reset();
  EXPECT_EQ(IsGranted(), GetParam() == Lane::kSocket);
  channel.Close();
  Pump();
  EXPECT_EQ(CountOpenFds(), fds_when_idle);
  EXPECT_TRUE(IsGranted());
}

TEST_P(ChannelServerTest, AClientThatKeepsAUsedChannelAfterItsEndCanConnectAgain) {
  const ChannelServer server = Listen({.max_channels_per_process = 1});
  const UniqueFd caller = Ask();
  Pump();
  const TestClient client(Must(InputChannel::ReceiveFrom(caller.get())), {});
  Pump();
  Must(dispatcher->RemoveChannel(client.token()));
  EXPECT_TRUE(IsGranted());
}

TEST_P(ChannelServerTest, DescriptorsLeftInFlightNeverKeepTheHostFromSendingItsOwn) {
  chmod(scratch().c_str(), 0777);
  ChildProcess host([&] {
    // The kernel does not limit root. Each lane has a user of its own, since the count is by user.
    const rlimit few{600, 600};
    const uid_t user = 61234 + static_cast<uid_t>(GetParam());
    if (setrlimit(RLIMIT_NOFILE, &few) != 0 || (geteuid() == 0 && setuid(user) != 0)) return 1;
    const auto own_looper = Must(EpollLooper::Create(&clock));
    Dispatcher own(*own_looper);
    const ChannelServer server = Must(ChannelServer::Listen(
        own, {.socket = path, .max_channels = 1000, .max_channels_per_process = 1000}));
    std::vector<UniqueFd> kept;
    for (int i = 0; i < 250; ++i) {
      UniqueFd caller = Ask();
      clock.Advance(1s);
      while (own_looper->Dispatch()) {
      }
      const auto answer = Must(internal::PeekPacket(caller.get(), 1, internal::WithFds::kYes));
      if (answer.fds.empty()) break;
      shutdown(answer.fds[0].get(), SHUT_RDWR);
      kept.push_back(std::move(caller));
    }
    if (kept.size() < 50 || kept.size() > 101) return 2;
    return own.CreateChannel({.lane = Lane::kRing}).ok() ? 0 : 3;
  });
  EXPECT_EQ(host.Wait(), 0);
}

}  // namespace
}  // namespace inputwire::test
