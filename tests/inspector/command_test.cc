// The debug subcommands, as real processes.

#include <sys/stat.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "tests/inspector/debug_command.h"

namespace inputwire::test {
namespace {

TEST_F(DebugCommand, MakesAPrivateKeyOnFirstUseAndIsAskedAboutOnce) {
  StartServer();
  Running first = Launch({"windows", "--label", "rig"});
  const AccessRequest request = NextQuestion();
  EXPECT_EQ(request.peer.pid, first.process.pid());
  EXPECT_EQ(request.rights, DebugRights(DebugRight::kInspect));
  server_->Answer(request.id, AccessAnswer::kAllowAlways);
  const CommandResult result = first.Finish();
  EXPECT_THAT(result.errors, HasSubstr(request.fingerprint));
  EXPECT_THAT(result.output, HasSubstr("\n* 1         0:100x200+0+0 "));

  const std::filesystem::path identity = scratch() / "inputwire" / "identity";
  EXPECT_EQ(static_cast<int>(std::filesystem::status(identity).permissions()), 0600);
  EXPECT_EQ(Output({"keys", "show"}),
            "ed25519:" + Hex(request.key.bytes) + "\n" + request.fingerprint + "\n");
  StartServer();
  EXPECT_THAT(Output({"windows"}), HasSubstr("\"Right side\""));
  chmod(identity.c_str(), 0640);
  EXPECT_THAT(Run({"windows"}).errors, HasSubstr("chmod 600"));
}

TEST_F(DebugCommand, FailsInOneLineWithoutAHostOrARight) {
  EXPECT_THAT(Run({"windows"}).errors,
              ::testing::ContainsRegex("no host has debug access on.*--debug"));
  StartApproved("inspect");
  for (const Words& words : {Words{"monitor"}, Words{"inject", "key", "a"}}) {
    const CommandResult result = Run(words);
    EXPECT_EQ(result.status, 1);
    EXPECT_EQ(result.output, "");
    EXPECT_THAT(result.errors, ::testing::EndsWith("not approved for " + words[0] + "\n"));
  }
  EXPECT_THAT(left_.got, IsEmpty());
}

TEST_F(DebugCommand, WrongUsageIsStatus2) {
  for (const Words& words : std::vector<Words>{{"keys"},
                                               {"keys", "add", "nonsense"},
                                               {"keys", "add", "--rights", "root"},
                                               {"inject", "tap", "1"},
                                               {"inject", "tap", "1", "nan"},
                                               {"inject", "key", "ctrl+nothing"},
                                               {"forward", "--port", "80"},
                                               {"monitor", "--label", "a\nb"}}) {
    EXPECT_EQ(Run(words).status, 2) << words.back();
  }
}

TEST_F(DebugCommand, KeysAreListedAndRevokingOneEndsItsCommand) {
  StartApproved("inspect");
  const KeyPair other(2);
  Output({"keys", "add", "ed25519:" + Hex(other.key.bytes), "--rights", "monitor", "--label", "b"});
  const std::string other_line = Fingerprint(other.key) + "  monitor                 b\n";
  EXPECT_THAT(Output({"keys", "list"}), HasSubstr("rig\n" + other_line));

  Running follower = Launch({"windows", "--follow", "--json"});
  EXPECT_EQ(nlohmann::json::parse(follower.output.Line())["windows"][0]["title"], "Left");
  windows_[0].title = "Renamed";
  Must(dispatcher_.SetWindows(windows_));
  EXPECT_NE(follower.output.LineWith("Renamed"), "(closed)");
  Output({"keys", "revoke", "rig"});
  EXPECT_THAT(follower.Finish().errors, HasSubstr("no longer approved"));
  EXPECT_EQ(Output({"keys", "list"}), other_line);
  EXPECT_EQ(Run({"keys", "revoke", "rig"}).status, 1);
  Output({"keys", "clear"});
  EXPECT_EQ(Output({"keys", "list"}), "");
  EXPECT_THAT(Run({"keys", "list"}).errors, HasSubstr("No key is approved"));
}

TEST_F(DebugCommand, WindowsShowsWhoHangsAndKeepsTitlesAsText) {
  StartApproved("inspect");
  windows_[0].title = "a\n\x1b]0;b\a";
  Must(dispatcher_.SetWindows(windows_));
  left_.hung = true;
  Type(KeyCode{30});
  clock_.Advance(6s);
  EXPECT_THAT(Output({"windows"}), HasSubstr("NOT RESPONDING \"a\\n\\u001b]0;b\\u0007\"\n"));
}

TEST_F(DebugCommand, InjectsEachKindOfInput) {
  StartApproved("inject");
  Output({"inject", "key", "ctrl+a", "1"});
  EXPECT_THAT(left_.got, ElementsAre("29 down injected", "30 down injected", "30 up injected",
                                     "29 up injected", "2 down injected", "2 up injected"));
  Output({"inject", "tap", "110", "20"});
  EXPECT_THAT(std::exchange(right_.got, {}),
              ElementsAre("down 10,20 injected", "up 10,20 injected"));
  Output({"inject", "swipe", "110", "20", "150", "90", "--duration", "0"});
  EXPECT_THAT(std::exchange(right_.got, {}),
              ElementsAre("down 10,20 injected", "move 50,90 injected", "up 50,90 injected"));
  Output({"inject", "drag", "110", "20", "150", "90", "right", "--duration", "0"});
  EXPECT_THAT(
      std::exchange(right_.got, {}),
      ::testing::IsSupersetOf({"down 10,20 injected", "move 50,90 injected", "up 50,90 injected"}));
  Output({"inject", "scroll", "110", "20", "0", "-3"});
  EXPECT_THAT(right_.got, ::testing::Contains("scroll 10,20 injected"));
  EXPECT_THAT(Run({"inject", "tap", "110", "20", "--owner", "1"}).errors,
              HasSubstr("no window got it"));
  left_.hung = true;
  Output({"inject", "key", "a", "--wait", "routed"});
}

TEST_F(DebugCommand, AKilledInjectorsTouchIsCancelled) {
  StartApproved("inject");
  Running injector = Launch({"inject", "tap", "10", "20", "--duration", "600000"});
  RunUntil([&] { return left_.got.size() == 1; });
  injector.process.Kill();
  RunUntil([&] { return left_.got.size() == 2; });
  EXPECT_THAT(left_.got[1], StartsWith("cancel 10,20"));
}

// The names of a trace's spans in the order that they begin. Each must end, and not before that.
Words SpansOf(const std::filesystem::path& path) {
  Words names;
  std::vector<nlohmann::json> open;
  const nlohmann::json trace = nlohmann::json::parse(ReadFile(path));
  for (const nlohmann::json& event : trace.at("traceEvents")) {
    if (event["ph"] == "b") {
      names.push_back(event["name"]);
      open.push_back(event);
    } else if (event["ph"] == "e") {
      EXPECT_EQ(event["name"], open.back()["name"]);
      EXPECT_GE(event["ts"], open.back()["ts"]);
      open.pop_back();
    }
  }
  EXPECT_TRUE(open.empty());
  return names;
}

TEST_F(DebugCommand, MonitorPrintsEventsAndCompletesItsTraceWhenInterrupted) {
  StartApproved("monitor");
  Running monitor = Launch({"monitor", "--trace", scratch() / "trace.json"});
  AwaitErrors(monitor, "Monitoring");
  dispatcher_.SendKey({.device = DeviceId{3}, .code = KeyCode{30}});
  EXPECT_THAT(monitor.output.LineWith("keyboard"), HasSubstr(" keyboard down KEY_A, device 3"));
  EXPECT_THAT(monitor.output.Line(), HasSubstr("sent as key down to 1 \"left-app\""));
  EXPECT_THAT(monitor.output.Line(), HasSubstr(" handled after 0.00 ms by 1 \"left-app\""));
  kill(monitor.process.pid(), SIGINT);
  EXPECT_EQ(monitor.Finish().status, 0);
  EXPECT_THAT(SpansOf(scratch() / "trace.json"),
              ElementsAre("key down", "in the host", "in the channel", "in the client"));
}

TEST_F(DebugCommand, ReplayTracesEachEventToItsFinish) {
  WriteFile(scratch() / "synthetic.getevent",
            "[ 1.000000] /dev/input/event0: 0001 001e 00000001\n"
            "[ 1.000000] /dev/input/event0: 0000 0000 00000000\n"
            "[ 1.100000] /dev/input/event0: 0001 001e 00000000\n"
            "[ 1.100000] /dev/input/event0: 0000 0000 00000000\n");
  Output({"replay", scratch() / "synthetic.getevent", "--fast", "--trace", scratch() / "out.json"});
  EXPECT_THAT(SpansOf(scratch() / "out.json"), ::testing::IsSupersetOf({"key down", "key up"}));
  EXPECT_THAT(ReadFile(scratch() / "out.json"), HasSubstr(R"("args":{"name":"w0"})"));
}

TEST_F(DebugCommand, AClosedTerminalLeavesATraceThatOpens) {
  StartApproved("monitor");
  Running monitor = Launch({"monitor", "--trace", scratch() / "monitor.json"});
  AwaitErrors(monitor, "Monitoring");
  Type(KeyCode{30});
  monitor.output.LineWith("handled");
  WriteFile(scratch() / "synthetic.getevent",
            "[ 1.000000] /dev/input/event0: 0001 001e 00000001\n"
            "[ 1.000000] /dev/input/event0: 0000 0000 00000000\n"
            "[ 999.000000] /dev/input/event0: 0001 001e 00000000\n"
            "[ 999.000000] /dev/input/event0: 0000 0000 00000000\n");
  Running replay = Launch(
      {"replay", scratch() / "synthetic.getevent", "--json", "--trace", scratch() / "replay.json"});
  replay.output.LineWith(R"("type":"key")");
  for (Running* running : {&monitor, &replay}) {
    kill(running->process.pid(), SIGHUP);
    kill(running->process.pid(), SIGHUP);
    EXPECT_EQ(running->Finish().status, 0);
  }
  EXPECT_THAT(SpansOf(scratch() / "monitor.json"), ::testing::Contains("key down"));
  EXPECT_THAT(SpansOf(scratch() / "replay.json"), ::testing::Contains("key down"));
}

TEST_F(DebugCommand, ServeAsksOnItsTerminalAndGoesOnMeanwhile) {
  Running host = Launch({"serve", "--debug"});
  ASSERT_THAT(host.output.Line(), StartsWith("listening"));
  Running denied = Launch({"monitor", "--label", "rig"});
  AwaitErrors(host, "\"deny 1\"");
  EXPECT_THAT(host.process.errors(), HasSubstr("monitor: see all input"));
  const InputChannel window =
      Must(InputChannel::Connect({.socket = options_.socket, .channel = {.name = "Meanwhile"}}));
  host.process.Write("always\nalways 2\ndeny 1\n");
  EXPECT_THAT(denied.Finish().errors, HasSubstr("access denied by the host's user"));

  Running allowed = Launch({"windows"});
  AwaitErrors(host, "\"deny 2\"");
  host.process.Write("always 2\n");
  EXPECT_THAT(allowed.Finish().output, HasSubstr("Meanwhile"));
  host.process.Kill();

  Running restarted = Launch({"serve", "--debug"});
  restarted.process.CloseInput();
  ASSERT_THAT(restarted.output.Line(), StartsWith("listening"));
  EXPECT_THAT(Output({"windows"}), HasSubstr("TITLE"));
  EXPECT_THAT(Run({"monitor"}).errors, HasSubstr("access denied: the host cannot ask its user"));
  kill(restarted.process.pid(), SIGTERM);
  EXPECT_EQ(restarted.Finish().status, 0);
}

TEST_F(DebugCommand, ForwardServesTheViewServerProtocolUntilItsKeyIsRevoked) {
  StartApproved("inspect");
  Running forward = Launch({"forward", "--port", "any"});
  const std::string banner = forward.output.Line();
  ASSERT_THAT(banner, StartsWith("Serving 127.0.0.1:"));
  const auto port = static_cast<std::uint16_t>(std::stoi(banner.substr(banner.find(':') + 1)));

  ViewServer direct(dispatcher_, {.port = std::nullopt});
  Must(direct.Start());
  for (const char* request : {"PROTOCOL\n", "list\r\n", "GET_FOCUS\n", "DUMP -1\n", "DUMP 2\n",
                              "DUMP 9\n", "monitor\n", "key-down -1 30\n"}) {
    EXPECT_EQ(AskPort(port, request), AskPort(direct.port(), request)) << request;
  }

  Running follower = Launch({"windows", "--port", std::to_string(port), "--follow", "--json"});
  EXPECT_EQ(follower.output.Line(),
            R"({"server":4,"protocol":4,"windows":[{"id":1,"title":"Left","focused":true},)"
            R"({"id":2,"title":"Right side","focused":false}]})");
  dispatcher_.SetFocus(right_.token);
  EXPECT_THAT(follower.output.Line(), HasSubstr(R"("Right side","focused":true)"));
  Output({"keys", "clear"});
  EXPECT_THAT(forward.Finish().errors, HasSubstr("no longer approved"));
  EXPECT_EQ(follower.Finish().status, 1);
}

TEST_F(DebugCommand, AnOldViewServerGetsTheFocusedEntryAndIsNotFollowed) {
  const UniqueFd listener(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  if (!listener) FAIL() << "cannot open a socket";
  sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}, {}};
  socklen_t size = sizeof address;
  ASSERT_EQ(bind(listener.get(), reinterpret_cast<sockaddr*>(&address), size), 0);
  ASSERT_EQ(listen(listener.get(), 4), 0);
  ASSERT_EQ(getsockname(listener.get(), reinterpret_cast<sockaddr*>(&address), &size), 0);

  Running client =
      Launch({"windows", "--follow", "--port", std::to_string(ntohs(address.sin_port))});
  const std::vector<std::pair<std::string, std::string>> script = {
      {"SERVER", "3\n"}, {"PROTOCOL", "2\n"}, {"LIST", "f00000a1 Old\x1b[2J\nDONE.\n"}};
  for (const auto& [request, reply] : script) {
    Wire wire = Wrap(UniqueFd(accept4(listener.get(), nullptr, nullptr, SOCK_CLOEXEC)));
    EXPECT_EQ(wire.Line(), request);
    wire.Write(reply);
  }
  const CommandResult result = client.Finish();
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.output,
            "ViewServer 3, protocol 2\n"
            "  ID        TITLE\n"
            "  f00000a1  Old\\u001b[2J\n"
            "* -1        (the focused window)\n");
}

}  // namespace
}  // namespace inputwire::test
