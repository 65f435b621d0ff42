#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "inspector/protocol/debug_request.h"
#include "inspector/protocol/handshake.h"
#include "inspector/server/debug_service.h"

namespace inputwire::internal {

// One debug client, from its challenge to its end, on the worker's thread.
class DebugSession final : public LineConnection {
 public:
  struct News {
    DebugChanges changes{};
    std::string lines{};
    std::uint64_t records = 0;  // That `lines` stands for.
  };

  DebugSession(DebugService& service, AccessRequestId id);

  AccessRequestId id() const { return id_; }
  bool asking() const { return stage_ == Stage::kAsking; }
  std::optional<DebugKey> key() const;
  Inspection::Watching watching() const;

  void OnAnswer(AccessAnswer answer);
  void OnKeysReloaded();
  void OnNews(const News& news);

  // Ends it, and tells the client why.
  void Fail(std::string_view reason);

 private:
  enum class Stage : std::uint8_t { kProving, kAsking, kAdmitted };
  enum class Feed : std::uint8_t { kOff, kStarting, kOn };

  void OnOpen() override;
  void OnLine(std::string_view line) override;
  void OnTimeout() override;
  void OnTooLong() override { Fail("the request is too long"); }
  void OnEnd() override;

  void Authenticate(std::string_view line);
  void Ask(const PeerCredentials& peer);
  void Admit();
  void Reply(const std::string& result = "");
  void Subscribe(Feed& feed);
  void Inject(std::function<SendResult(Injector&)> send);
  // Runs `call` on the host's thread, and replies with what it returns.
  void CallInjector(std::function<std::string(Injector&)> call);

  // For the host's thread: gives this session's injector, which is made on first use.
  std::function<std::shared_ptr<Injector>()> InjectorGetter();

  void Handle(WindowsRequest request);
  void Handle(FollowRequest /*request*/) { Subscribe(following_); }
  void Handle(MonitorRequest /*request*/) { Subscribe(monitoring_); }
  void Handle(const ViewRequest& request);
  void Handle(ConfineRequest request);
  void Handle(const KeyEvent& event);
  void Handle(const MotionEvent& event);
  void Handle(const ButtonRequest& request);
  void Handle(const TextEvent& event);
  void Handle(PlugRequest request);
  void Handle(UnplugRequest request);
  void Handle(PadButtonRequest request);
  void Handle(const PadAxesRequest& request);
  void Handle(WaitRequest request);

  DebugService& service_;
  const AccessRequestId id_;
  const Challenge challenge_ = NewChallenge();
  Stage stage_ = Stage::kProving;
  ApprovedKey claim_;   // Its rights hold only at kAdmitted.
  DebugRights listed_;  // What the file gave this key when it was last read.

  Feed following_ = Feed::kOff;
  Feed monitoring_ = Feed::kOff;
  DebugChanges untold_;
  std::uint64_t lost_ = 0;

  std::optional<OwnerId> owner_;
  bool injecting_ = false;
};

}  // namespace inputwire::internal
