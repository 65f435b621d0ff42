#include "inspector/server/debug_session.h"

#include <unistd.h>

#include <utility>

#include "inspector/protocol/json_text.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {
namespace {

std::string ResultName(SendResult result) {
  switch (result) {
    case SendResult::kRouted:
      return "routed";
    case SendResult::kNoTarget:
      return "no_target";
    case SendResult::kTaken:
      return "taken";
    case SendResult::kStale:
      return "stale";
    case SendResult::kRefused:
      break;
  }
  return "refused";
}

std::string Refusal(const absl::Status& status) {
  return "refused " + std::string(status.message());
}

std::string PadResultName(const absl::StatusOr<SendResult>& result) {
  return result.ok() ? ResultName(*result) : Refusal(result.status());
}

// Only the code is passed on: the message may name a client, which takes the inspect right.
std::string WaitResultName(const absl::Status& status) {
  if (status.ok()) return "finished";
  if (absl::IsDeadlineExceeded(status)) return "timeout";
  return absl::IsDataLoss(status) ? "dropped" : "gone";
}

}  // namespace

DebugSession::DebugSession(DebugService& service, AccessRequestId id)
    : service_(service), id_(id), owner_(service.host().options.inject_owner) {}

std::optional<DebugKey> DebugSession::key() const {
  return stage_ == Stage::kProving ? std::nullopt : std::optional(claim_.key);
}

Inspection::Watching DebugSession::watching() const {
  using enum Inspection::Watching;
  if (monitoring_ != Feed::kOff) return kRecords;
  return following_ != Feed::kOff ? kChanges : kNothing;
}

void DebugSession::Fail(std::string_view reason) { Finish("error " + SafeText(reason) + "\n"); }

void DebugSession::Reply(const std::string& result) {
  Send(result.empty() ? "ok\n" : "ok " + result + "\n");
  Resume();
}

void DebugSession::OnOpen() { Send(FormatGreeting(challenge_) + "\n"); }

void DebugSession::OnLine(std::string_view line) {
  if (stage_ != Stage::kAdmitted) return Authenticate(line);
  const std::optional<DebugRequest> request = ParseDebugRequest(line);
  if (!request) return Fail(kNotUnderstood);
  if (!claim_.rights.Has(request->needs)) {
    return Fail("that takes the " + Describe(request->needs) + " right");
  }
  if (service_.worker().busy()) return Fail("the host is busy");
  std::visit([this](const auto& what) { Handle(what); }, request->what);
}

void DebugSession::OnTimeout() {
  Fail(asking() ? "access denied: the host's user did not answer in time"
                : "the request took too long");
}

void DebugSession::OnEnd() {
  if (watching() != Inspection::Watching::kNothing) service_.UpdateWatching();
  if (!asking() && !injecting_) return;
  service_.worker().CallHost([&host = service_.host(), id = id_] {
    // Out of the map first: its cancels may reach a policy that stops the server.
    const auto injector = host.injectors.extract(id);
    host.Withdraw(id);
  });
}

void DebugSession::Authenticate(std::string_view line) {
  absl::StatusOr<ApprovedKey> claim = CheckProof(line, challenge_);
  if (!claim.ok()) return Fail("access denied: " + std::string(claim.status().message()));
  const std::optional<PeerCredentials> peer = CredentialsOf(fd());
  if (!peer) return Fail("access denied: the kernel does not say who is asking");
  // A change that was made a moment ago may not have been announced yet.
  service_.keys().Reload();
  claim_ = std::move(*claim);
  listed_ = service_.keys().RightsOf(claim_.key);
  const bool own_user = service_.host().options.admit_own_user && peer->uid == geteuid();
  if (own_user || listed_.Has(claim_.rights)) return Admit();
  Ask(*peer);
}

void DebugSession::Ask(const PeerCredentials& peer) {
  DebugService::Host& host = service_.host();
  if (!host.options.confirm) {
    return Fail("access denied: this key is not approved for " + Describe(claim_.rights));
  }
  if (!service_.TakeQuestion()) return Fail("access denied: the host has been asked too often");
  stage_ = Stage::kAsking;
  SetTimeout(host.options.confirm_timeout);
  const AccessRequest request{id_,          claim_.key, Fingerprint(claim_.key),
                              claim_.label, peer,       claim_.rights};
  service_.worker().CallHost([&host, request] {
    host.questions.insert(request.id);
    host.options.confirm(request);
  });
  Send("pending\n");
}

void DebugSession::OnAnswer(AccessAnswer answer) {
  if (!asking()) return;
  if (answer == AccessAnswer::kCannotAsk) {
    return Fail("access denied: the host cannot ask its user, and this key is not approved for " +
                Describe(claim_.rights) + " (see `inputwire keys add`)");
  }
  if (answer != AccessAnswer::kAllowOnce && answer != AccessAnswer::kAllowAlways) {
    return Fail("access denied by the host's user");
  }
  if (answer == AccessAnswer::kAllowAlways) {
    // If it cannot be saved, the user's yes still holds for this connection.
    const absl::Status saved = ApproveKey(service_.keys().path(), claim_);
    service_.Report(saved);
    if (saved.ok()) listed_.Set(claim_.rights);
    service_.keys().Reload();
  }
  if (open()) Admit();
}

void DebugSession::Admit() {
  stage_ = Stage::kAdmitted;
  SetTimeout(std::nullopt);
  Reply();
}

void DebugSession::OnKeysReloaded() {
  if (stage_ == Stage::kProving) return;
  const DebugRights listed = service_.keys().RightsOf(claim_.key);
  if (!listed.Has(std::exchange(listed_, listed))) Fail("this key is no longer approved");
}

void DebugSession::Handle(WindowsRequest /*request*/) {
  service_.inspection().GetState(
      WhileOpen([this](const DispatcherState& state) { Reply(ToJson(MakeSnapshot(state))); }));
}

void DebugSession::Handle(const ViewRequest& request) {
  service_.inspection().AnswerView(
      request, WhileOpen([this](const std::string& reply) { Reply(AsJson(reply).text); }));
}

void DebugSession::Subscribe(Feed& feed) {
  if (feed == Feed::kOn) return Reply();
  feed = Feed::kStarting;
  service_.UpdateWatching(WhileOpen([this, &feed] {
    feed = Feed::kOn;
    Reply();
  }));
}

void DebugSession::OnNews(const News& news) {
  if (following_ == Feed::kOn) untold_.Set(news.changes);
  if (congested()) {
    if (monitoring_ == Feed::kOn) lost_ += news.records;
    return;
  }
  if (untold_.Has(DebugChange::kWindows)) Send("changed windows\n");
  if (untold_.Has(DebugChange::kFocus)) Send("changed focus\n");
  if (untold_.Has(DebugChange::kConnections)) Send("changed channels\n");
  untold_ = {};
  if (monitoring_ != Feed::kOn) return;
  if (lost_ > 0) {
    const DebugRecord notice{.kind = DebugRecord::Kind::kLost, .lost = std::exchange(lost_, 0)};
    Send("record " + ToJson(notice) + "\n");
  }
  Send(news.lines);
}

void DebugSession::Handle(ConfineRequest request) {
  if (injecting_) return Fail("confine must come before the first event");
  if (owner_ && owner_ != request.owner) return Fail("injection is confined to another owner");
  owner_ = request.owner;
  Reply();
}

std::function<std::shared_ptr<Injector>()> DebugSession::InjectorGetter() {
  injecting_ = true;
  return [&host = service_.host(), id = id_, options = InjectorOptions{owner_}] {
    std::shared_ptr<Injector>& injector = host.injectors[id];
    if (!injector) injector = std::make_shared<Injector>(host.dispatcher, options);
    return injector;
  };
}

void DebugSession::CallInjector(std::function<std::string(Injector&)> call) {
  auto result = std::make_shared<std::string>();
  service_.worker().CallHost(
      [get = InjectorGetter(), call = std::move(call), result] { *result = call(*get()); },
      WhileOpen([this, result] { Reply(*result); }));
}

void DebugSession::Inject(std::function<SendResult(Injector&)> send) {
  CallInjector([send = std::move(send)](Injector& injector) { return ResultName(send(injector)); });
}

void DebugSession::Handle(const KeyEvent& event) {
  Inject([event](Injector& injector) { return injector.SendKey(event); });
}

void DebugSession::Handle(const MotionEvent& event) {
  Inject([event](Injector& injector) { return injector.SendMotion(event); });
}

void DebugSession::Handle(const ButtonRequest& request) {
  Inject([request](Injector& injector) {
    const EventSink::Batch batch(injector);
    const SendResult result = injector.SendMotion(request.first);
    return result == SendResult::kRefused ? result : injector.SendMotion(request.second);
  });
}

void DebugSession::Handle(const TextEvent& event) {
  Inject([event](Injector& injector) { return injector.SendText(event); });
}

void DebugSession::Handle(PlugRequest request) {
  CallInjector([request](Injector& injector) {
    const absl::StatusOr<DeviceId> device = injector.PlugGamepad(request.pad, request.display);
    return device.ok() ? std::to_string(static_cast<int>(*device)) : Refusal(device.status());
  });
}

void DebugSession::Handle(UnplugRequest request) {
  CallInjector([request](Injector& injector) {
    const absl::Status status = injector.UnplugGamepad(request.pad);
    return status.ok() ? "" : Refusal(status);
  });
}

void DebugSession::Handle(PadButtonRequest request) {
  CallInjector([request](Injector& injector) {
    return PadResultName(injector.SetGamepadButton(request.pad, request.button, request.pressed));
  });
}

void DebugSession::Handle(const PadAxesRequest& request) {
  CallInjector([request](Injector& injector) {
    return PadResultName(injector.SetGamepadAxes(request.pad, request.changed));
  });
}

void DebugSession::Handle(WaitRequest /*request*/) {
  const auto reply = WhileOpen([this](const std::string& result) { Reply(result); });
  // Stopping destroys the injector, so the worker is there whenever this is called.
  const auto done = [&loop = service_.worker().loop(), reply](const absl::Status& status) {
    loop.Post([reply, result = WaitResultName(status)] { reply(result); });
  };
  service_.worker().CallHost([get = InjectorGetter(), done] { get()->WhenFinished(done); });
}

}  // namespace inputwire::internal
