#include "inputwire/debug_client.h"

#include <utility>

#include "absl/strings/str_format.h"
#include "helpers/words.h"
#include "inputwire/names.h"
#include "inspector/client/debug_link.h"
#include "inspector/client/forwarder.h"
#include "inspector/protocol/debug_request.h"
#include "inspector/protocol/json.h"
#include "inspector/protocol/json_text.h"
#include "transport/events/motion.h"
#include "transport/os/safe_text.h"

namespace inputwire {
namespace {

// A refusal becomes an error, with the host's reason if it gives one.
absl::StatusOr<std::string> CallInjector(internal::DebugLink& link, const std::string& request) {
  absl::StatusOr<std::string> result = link.Call(request);
  if (!result.ok()) return result;
  std::string_view reason = *result;
  if (internal::PopWord(reason) != "refused") return result;
  return absl::AbortedError("the host refused: " +
                            (reason.empty() ? request : internal::SafeText(reason)));
}

absl::StatusOr<std::string> CallGamepad(internal::DebugLink& link, const std::string& request) {
  absl::StatusOr<std::string> result = CallInjector(link, request);
  if (result.status().message() != std::string(internal::kNotUnderstood)) return result;
  return absl::UnimplementedError(
      "the host is too old to inject gamepads, which takes release 0.3");
}

absl::StatusOr<SendResult> SendResultOf(const absl::StatusOr<std::string>& result) {
  if (!result.ok()) return result.status();
  if (*result == "routed") return SendResult::kRouted;
  if (*result == "taken") return SendResult::kTaken;
  if (*result == "stale") return SendResult::kStale;
  return SendResult::kNoTarget;
}

absl::StatusOr<SendResult> Inject(internal::DebugLink& link, const std::string& request) {
  return SendResultOf(CallInjector(link, request));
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

absl::StatusOr<DeviceId> DebugClient::PlugGamepad(int pad, DisplayId display) {
  const absl::StatusOr<std::string> result =
      CallGamepad(*link_, absl::StrFormat("pad-plug %d %d", static_cast<int>(display), pad));
  if (!result.ok()) return result.status();
  const std::optional<std::int32_t> device = internal::ParseNumber<std::int32_t>(*result);
  if (!device) return absl::DataLossError("the host's answer is not understood");
  return DeviceId{*device};
}

absl::Status DebugClient::UnplugGamepad(int pad) {
  return CallGamepad(*link_, absl::StrFormat("pad-unplug %d", pad)).status();
}

absl::StatusOr<SendResult> DebugClient::SetGamepadButton(int pad, KeyCode button, bool pressed) {
  return SendResultOf(CallGamepad(*link_, absl::StrFormat("pad-%s %d %d", pressed ? "down" : "up",
                                                          pad, static_cast<int>(button))));
}

absl::StatusOr<SendResult> DebugClient::SetGamepadAxes(int pad, const Axes& changed) {
  std::string request = absl::StrFormat("pad-axes %d", pad);
  bool valid = true;
  internal::ForEachAxis(changed.mask(), [&](Axis axis) {
    valid &= axis >= Axis::kLeftStickX && axis <= Axis::kHatY;
    absl::StrAppendFormat(&request, " %s %.9g", std::string(Name(axis)), changed.Get(axis));
  });
  if (!valid)
    return absl::InvalidArgumentError("a gamepad's axes are its sticks, triggers and hat");
  return SendResultOf(CallGamepad(*link_, request));
}

absl::Status DebugClient::WaitUntilFinished() {
  const absl::StatusOr<std::string> result = link_->Call("wait");
  if (!result.ok() || *result == "finished") return result.status();
  if (*result == "timeout") return absl::DeadlineExceededError("the client did not finish it");
  if (*result == "dropped") return absl::DataLossError("the client is behind, and lost input");
  return absl::UnavailableError("the client left before it had finished");
}

}  // namespace inputwire
