#include "inputwire/debug_client.h"

#include <utility>

#include "absl/strings/str_format.h"
#include "inputwire/names.h"
#include "inspector/client/debug_link.h"
#include "inspector/client/forwarder.h"
#include "inspector/protocol/json.h"
#include "inspector/protocol/json_text.h"
#include "transport/os/safe_text.h"

namespace inputwire {
namespace {

absl::StatusOr<SendResult> Inject(internal::DebugLink& link, const std::string& request) {
  const absl::StatusOr<std::string> result = link.Call(request);
  if (!result.ok()) return result.status();
  if (*result == "routed") return SendResult::kRouted;
  if (*result == "taken") return SendResult::kTaken;
  if (*result == "stale") return SendResult::kStale;
  if (*result == "refused") return absl::AbortedError("the host refused: " + request);
  return SendResult::kNoTarget;
}

}  // namespace

absl::StatusOr<DebugClient> DebugClient::Connect(const DebugClientOptions& options) {
  auto link = internal::DebugLink::Connect(options);
  if (!link.ok()) return link.status();
  return DebugClient(std::move(*link));
}

DebugClient::DebugClient(std::unique_ptr<internal::DebugLink> link) : link_(std::move(link)) {}
DebugClient::DebugClient(DebugClient&&) noexcept = default;
DebugClient& DebugClient::operator=(DebugClient&&) noexcept = default;
DebugClient::~DebugClient() = default;

int DebugClient::fd() const { return link_->fd(); }

absl::StatusOr<DebugSnapshot> DebugClient::Windows() {
  const absl::StatusOr<std::string> reply = link_->Call("windows");
  if (!reply.ok()) return reply.status();
  std::optional<DebugSnapshot> snapshot = internal::SnapshotFromJson(*reply);
  if (!snapshot) return absl::DataLossError("the host's answer is not understood");
  return std::move(*snapshot);
}

absl::Status DebugClient::Follow() { return link_->Call("follow").status(); }

absl::StatusOr<DebugChanges> DebugClient::NextChanges(Duration timeout) {
  return link_->NextChanges(timeout);
}

absl::Status DebugClient::Forward(const ForwardOptions& options) {
  return internal::ForwardViewRequests(*link_, options);
}

absl::Status DebugClient::Monitor() { return link_->Call("monitor").status(); }

absl::StatusOr<std::optional<DebugRecord>> DebugClient::NextRecord(Duration timeout) {
  return link_->NextRecord(timeout);
}

absl::Status DebugClient::Confine(OwnerId owner) {
  return link_->Call(absl::StrFormat("confine %d", static_cast<std::uint32_t>(owner))).status();
}

absl::StatusOr<SendResult> DebugClient::Key(KeyAction action, KeyCode code, DisplayId display) {
  if (action != KeyAction::kDown && action != KeyAction::kUp) {
    return absl::InvalidArgumentError("a key's action is down or up");
  }
  return Inject(*link_, absl::StrFormat("key-%s %d %d", std::string(Name(action)),
                                        static_cast<int>(display), static_cast<int>(code)));
}

absl::StatusOr<SendResult> DebugClient::Touch(MotionAction action, Point point, DisplayId display) {
  using enum MotionAction;
  if (action != kDown && action != kMove && action != kUp) {
    return absl::InvalidArgumentError("a touch's action is down, move or up");
  }
  return Inject(*link_, absl::StrFormat("touch-%s %d %.9g %.9g", std::string(Name(action)),
                                        static_cast<int>(display), point.x, point.y));
}

absl::StatusOr<SendResult> DebugClient::Scroll(Point point, Point amount, DisplayId display) {
  return Inject(*link_, absl::StrFormat("scroll %d %.9g %.9g %.9g %.9g", static_cast<int>(display),
                                        point.x, point.y, amount.x, amount.y));
}

absl::StatusOr<SendResult> DebugClient::Mouse(MotionAction action, Point point, Button button,
                                              DisplayId display) {
  using enum MotionAction;
  const std::string place =
      absl::StrFormat("%d %.9g %.9g", static_cast<int>(display), point.x, point.y);
  if (action == kHoverMove) return Inject(*link_, "mouse-hover " + place);
  if (action == kMove) return Inject(*link_, "mouse-move " + place);
  if ((action != kDown && action != kUp) || BitOf(button).empty()) {
    return absl::InvalidArgumentError("a mouse hovers or moves, or a button goes down or up");
  }
  return Inject(*link_, absl::StrFormat("mouse-%s %s %d", std::string(Name(action)), place,
                                        static_cast<int>(button)));
}

absl::StatusOr<SendResult> DebugClient::Text(std::string_view text, DisplayId display) {
  if (text.empty() || !internal::IsUtf8(text) || text.find('\0') != std::string_view::npos) {
    return absl::InvalidArgumentError("the text is empty, is not UTF-8, or holds a zero byte");
  }
  // JSON may take six bytes for one, and a request has 1,024.
  constexpr std::size_t kMaxPiece = 160;
  absl::StatusOr<SendResult> result;
  do {
    const std::string_view piece = internal::Utf8Prefix(text, kMaxPiece);
    text.remove_prefix(piece.size());
    result = Inject(*link_, absl::StrFormat("text %d %s", static_cast<int>(display),
                                            internal::AsJson(piece).text));
  } while (!text.empty() && result.ok() && *result == SendResult::kRouted);
  return result;
}

absl::Status DebugClient::WaitUntilFinished() {
  const absl::StatusOr<std::string> result = link_->Call("wait");
  if (!result.ok() || *result == "finished") return result.status();
  if (*result == "timeout") return absl::DeadlineExceededError("the client did not finish it");
  if (*result == "dropped") return absl::DataLossError("the client is behind, and lost input");
  return absl::UnavailableError("the client left before it had finished");
}

}  // namespace inputwire
