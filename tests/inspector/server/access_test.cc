// Who gets in, and for how long.

#include <event2/event.h>
#include <sys/stat.h>

#include "inputwire/libevent_looper.h"
#include "tests/inspector/debug_host.h"

namespace inputwire::test {
namespace {

class DebugAccess : public DebugHost {
 protected:
  // All that a client gets if it asks for everything without waiting to be admitted.
  std::string Barge(Wire& wire) {
    wire.Write("windows\nmonitor\nkey-down -1 30\n");
    return wire.Rest();
  }

  void TearDown() override { EXPECT_THAT(left_.got, IsEmpty()); }

  const KeyPair pair_{1};
};

TEST_F(DebugAccess, AnUnknownKeyIsDeniedWhenThereIsNoOneToAsk) {
  options_.confirm = nullptr;
  StartServer();
  Wire wire = Knock(pair_, "inspect");
  EXPECT_EQ(Barge(wire), "error access denied: this key is not approved for inspect\n");
}

TEST_F(DebugAccess, RequestsInPlaceOfAProofGetNothing) {
  options_.admit_own_user = true;
  StartServer();
  Wire wire = Dial();
  EXPECT_THAT(wire.Line(), StartsWith("inputwire-debug 1 "));
  EXPECT_EQ(Barge(wire), "error access denied: expected: auth SIGNATURE KEY RIGHTS [LABEL]\n");
}

TEST_F(DebugAccess, TheHostIsToldWhoAsksAndADenialGetsNothing) {
  StartServer();
  Wire wire = Knock(pair_, "inject,inspect test rig");
  wire.Write("key-down -1 30\n");
  const AccessRequest request = NextQuestion();
  EXPECT_EQ(request.key, pair_.key);
  EXPECT_EQ(request.fingerprint, Fingerprint(pair_.key));
  EXPECT_EQ(request.label, "test rig");
  EXPECT_EQ(request.peer.pid, getpid());
  EXPECT_EQ(request.peer.uid, geteuid());
  EXPECT_EQ(Describe(request.rights), "inspect,inject");
  server_->Answer(request.id, AccessAnswer::kDeny);
  server_->Answer(request.id, AccessAnswer::kAllowAlways);
  EXPECT_EQ(wire.Rest(), "pending\nerror access denied by the host's user\n");
  EXPECT_THAT(Must(ListKeys(options_.key_file)), IsEmpty());
}

TEST_F(DebugAccess, AllowOnceIsForOneConnection) {
  StartServer();
  Wire wire = Knock(pair_, "inspect");
  server_->Answer(NextQuestion().id, AccessAnswer::kAllowOnce);
  EXPECT_EQ(wire.Line(), "pending");
  EXPECT_EQ(wire.Line(), "ok");
  EXPECT_THAT(wire.Call("windows"), HasSubstr("Right side"));
  EXPECT_EQ(Knock(pair_, "inspect").Line(), "pending");
}

TEST_F(DebugAccess, AllowAlwaysSurvivesARestartButGrantsNoMore) {
  StartServer();
  Wire wire = Knock(pair_, "inspect rig");
  server_->Answer(NextQuestion().id, AccessAnswer::kAllowAlways);
  EXPECT_EQ(wire.LineWith("ok"), "ok");
  EXPECT_THAT(Must(ListKeys(options_.key_file)),
              ElementsAre(ApprovedKey{pair_.key, DebugRight::kInspect, "rig"}));
  StartServer();
  EXPECT_EQ(Knock(pair_, "inspect").Line(), "ok");
  EXPECT_EQ(Knock(pair_, "inspect,monitor").Line(), "pending");
  EXPECT_EQ(Knock(KeyPair(2), "inspect rig").Line(), "pending");
}

TEST_F(DebugAccess, NoAnswerInTimeMeansNoAndALateOneChangesNothing) {
  StartServer();
  Wire wire = Knock(pair_, "inspect");
  const AccessRequestId id = NextQuestion().id;
  EXPECT_EQ(wire.Line(), "pending");
  const Timestamp asked = clock_.Now();
  AgeUntilLine(wire);
  EXPECT_GE(clock_.Now() - asked, options_.confirm_timeout);
  server_->Answer(id, AccessAnswer::kAllowAlways);
  EXPECT_EQ(wire.Rest(), "error access denied: the host's user did not answer in time\n");
  server_->Stop();
  EXPECT_THAT(Must(ListKeys(options_.key_file)), IsEmpty());
}

TEST_F(DebugAccess, AQuestionIsWithdrawnWhenItsClientLeavesOrTheServerStops) {
  StartServer();
  Wire leaver = Knock(pair_, "inspect");
  const AccessRequestId first = NextQuestion().id;
  leaver.Close();
  RunUntil([&] { return !withdrawn_.empty(); });
  const Wire stayer = Knock(pair_, "inspect");
  const AccessRequestId second = NextQuestion().id;
  server_->Stop();
  EXPECT_THAT(withdrawn_, ElementsAre(first, second));

  Must(server_->Start());
  const Wire later = Knock(pair_, "inspect");
  EXPECT_GT(NextQuestion().id, second);
}

TEST_F(DebugAccess, AReplayedAlteredOrRelayedProofGetsNothing) {
  Must(ApproveKey(options_.key_file, {pair_.key, kAllRights}));
  StartServer();
  Wire first = Dial();
  const std::string recorded = pair_.Proof(first.Line(), "inspect");
  EXPECT_EQ(first.Call(recorded), "ok");

  const std::vector<std::function<std::string(const std::string&)>> forgeries = {
      [&](const std::string&) { return std::string(recorded); },
      [&](const std::string& hello) { return pair_.Proof(hello, "inspect") + ",inject"; },
      [&](const std::string& hello) { return pair_.Proof(hello, "inspect", geteuid() + 1); },
      [&](const std::string& hello) {
        KeyPair other(2);
        other.key = pair_.key;
        return other.Proof(hello, "inspect");
      }};
  for (const auto& forge : forgeries) {
    Wire wire = Dial();
    wire.Write(forge(wire.Line()) + "\n");
    EXPECT_EQ(Barge(wire), "error access denied: the signature does not answer this challenge\n");
  }
  EXPECT_THAT(asked_, IsEmpty());
}

TEST_F(DebugAccess, ALabelThatCouldSteerATerminalIsRefused) {
  StartServer();
  EXPECT_THAT(Knock(pair_, "inspect \x1b[2Jtrusted").Rest(), StartsWith("error access denied"));
  EXPECT_THAT(asked_, IsEmpty());
}

TEST_F(DebugAccess, RevokingEndsThatKeysConnectionsAndClearingEndsTheRest) {
  options_.confirm = nullptr;
  StartServer();
  Wire revoked = Admitted(DebugRight::kInspect, pair_);
  Wire other = Admitted(DebugRight::kInspect, KeyPair(2));
  Must(RevokeKey(options_.key_file, pair_.key));
  EXPECT_EQ(revoked.Rest(), "error this key is no longer approved\n");
  EXPECT_THAT(Knock(pair_, "inspect").Rest(), StartsWith("error access denied"));
  EXPECT_THAT(other.Call("windows"), StartsWith("ok {"));
  Must(ClearKeys(options_.key_file));
  EXPECT_EQ(other.Rest(), "error this key is no longer approved\n");
}

TEST_F(DebugAccess, RevokingWorksAfterTheKeyFolderWasReplaced) {
  StartServer();
  Wire before = Admitted(DebugRight::kInspect);
  std::filesystem::remove_all(scratch() / "keys");
  EXPECT_EQ(before.Rest(), "error this key is no longer approved\n");
  Wire after = Admitted(DebugRight::kInspect);
  Must(ClearKeys(options_.key_file));
  EXPECT_EQ(after.Rest(), "error this key is no longer approved\n");
}

TEST_F(DebugAccess, ADevelopmentHostAdmitsItsOwnUserAndCanDisconnectIt) {
  options_.admit_own_user = true;
  StartServer();
  Wire first = Knock(pair_, "inspect");
  Wire second = Knock(KeyPair(2), "inspect");
  EXPECT_EQ(first.Line(), "ok");
  EXPECT_EQ(second.Line(), "ok");
  server_->Disconnect(pair_.key);
  EXPECT_EQ(first.Rest(), "error the host ended this connection\n");
  EXPECT_THAT(second.Call("windows"), StartsWith("ok {"));
  server_->Disconnect();
  EXPECT_EQ(second.Rest(), "error the host ended this connection\n");
  EXPECT_THAT(asked_, IsEmpty());
}

TEST_F(DebugAccess, ADamagedFileAdmitsNoOneAndAnApprovalDoesNotOverwriteIt) {
  Must(ApproveKey(options_.key_file, {pair_.key, kAllRights}));
  const std::string damaged = ReadFile(options_.key_file) + "ed25519:12";
  WriteFile(options_.key_file, damaged);
  StartServer();
  Wire wire = Knock(pair_, "inspect");
  EXPECT_EQ(wire.Line(), "pending");
  server_->Answer(NextQuestion().id, AccessAnswer::kAllowAlways);
  EXPECT_EQ(wire.Line(), "ok");
  EXPECT_EQ(ReadFile(options_.key_file), damaged);
  EXPECT_THAT(problems_.at(0), HasSubstr("approved:3: "));
}

TEST_F(DebugAccess, ItCanBeSwitchedOffAndOnEvenFromItsOwnCallback) {
  options_.confirm = [this](const AccessRequest&) { server_->Stop(); };
  StartServer();
  const std::string path = server_->path();
  EXPECT_EQ(path, options_.socket + "-debug");
  EXPECT_TRUE(absl::IsFailedPrecondition(server_->Start()));
  EXPECT_TRUE(absl::IsAlreadyExists(DebugServer(dispatcher_, options_).Start()));
  Wire open = Admitted(DebugRight::kInspect);
  const Wire stranger = Knock(KeyPair(2), "inspect");
  EXPECT_EQ(open.Rest(), "");
  EXPECT_FALSE(server_->running());
  EXPECT_FALSE(std::filesystem::exists(path));
  Must(server_->Start());
  EXPECT_EQ(Knock(pair_, "inspect").Line(), "ok");
}

TEST_F(DebugAccess, RequestsHaveLengthAndTimeLimits) {
  StartServer();
  Wire wordy = Dial();
  wordy.Write(std::string(1025, 'a'));
  EXPECT_EQ(wordy.LineWith("error"), "error the request is too long");

  Wire idle = Admitted(DebugRight::kInspect);
  Wire halting = Admitted(DebugRight::kInspect);
  halting.Write("wind");
  Wire silent = Dial();
  silent.Line();
  for (Wire* wire : {&silent, &halting}) {
    AgeUntilLine(*wire);
    EXPECT_EQ(wire->Rest(), "error the request took too long\n");
  }
  EXPECT_THAT(idle.Call("windows"), StartsWith("ok {"));
}

TEST_F(DebugAccess, ConnectionsAndOpenQuestionsAreLimited) {
  StartServer();
  std::vector<Wire> wires;
  for (int count = 0; count < 4; ++count) {
    EXPECT_EQ(wires.emplace_back(Knock(pair_, "inspect")).Line(), "pending");
  }
  EXPECT_EQ(Knock(pair_, "inspect").Rest(),
            "error access denied: the host has been asked too often\n");
  while (wires.size() < 32) EXPECT_THAT(wires.emplace_back(Dial()).Line(), StartsWith("inputwire"));
  EXPECT_EQ(Dial().Rest(), "error the host has too many debug connections\n");
}

TEST_F(DebugAccess, AClientThatStopsReceivingRaisesNoSignal) {
  StartServer();
  Wire wire = Admitted(DebugRight::kInject);
  wire.CloseReading();
  wire.Write("touch-down -1 150 10\n");
  // The reply fails with EPIPE, which ends the connection and so the touch.
  RunUntil([&] { return right_.got.size() == 2; });
  EXPECT_THAT(right_.got[1], StartsWith("cancel"));
}

TEST_F(DebugAccess, ItRunsOnLibeventToo) {
  const auto looper = Must(LibeventLooper::Create());
  Dispatcher dispatcher(*looper);
  Must(dispatcher.SetWindows({{.title = "On libevent", .bounds = {0, 0, 1, 1}}}));
  options_.admit_own_user = true;
  DebugServer server(dispatcher, options_);
  Must(server.Start());
  Wire wire = Knock(pair_, "inspect");
  EXPECT_EQ(wire.Line(), "ok");
  wire.Write("view LIST\n");
  RunUntil([&] {
    event_base_loop(looper->base(), EVLOOP_NONBLOCK);
    return wire.HasLine();
  });
  EXPECT_EQ(wire.Line(), R"(ok "40000000 On libevent\nDONE.\n")");
}

}  // namespace
}  // namespace inputwire::test
