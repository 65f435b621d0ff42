#include "capi/common.h"

#include <array>

#include "inputwire/channel.h"
#include "inputwire/event_sink.h"
#include "inputwire/names.h"

namespace inputwire::capi {
namespace {

// Not a string, so that it can say "out of memory".
thread_local std::array<char, 1024> last_error;

template <typename C, typename Cpp>
constexpr bool Same(C c, Cpp cpp) {
  return static_cast<int>(c) == static_cast<int>(cpp);
}

// The C enums are cast to and from these.
static_assert(Same(INPUTWIRE_LANE_RING, Lane::kRing) &&
              Same(INPUTWIRE_SOURCE_GAMEPAD, Source::kGamepad) &&
              Same(INPUTWIRE_ACTION_OUTSIDE, MotionAction::kOutside) &&
              Same(INPUTWIRE_TOOL_PALM, Tool::kPalm) &&
              Same(INPUTWIRE_AXIS_SLIDER, Axis::kSlider) &&
              Same(INPUTWIRE_FLAG_RESTATED, EventFlag::kRestated) &&
              Same(INPUTWIRE_EXTRA_WINDOWS, Extra::kWindows) &&
              Same(INPUTWIRE_SCROLL_CONTINUOUS, ScrollSource::kContinuous) &&
              Same(INPUTWIRE_GESTURE_HOLD, GestureKind::kHold) &&
              Same(INPUTWIRE_FOCUSED_DISPLAY, kFocusedDisplay) &&
              Same(INPUTWIRE_MODIFIER_SCROLL_LOCK, Modifier::kScrollLock) &&
              Same(INPUTWIRE_SENT_STALE, SendResult::kStale) &&
              Same(INPUTWIRE_VIBRATION_DISCONNECTED, VibrationResult::kDisconnected) &&
              std::extent_v<decltype(inputwire_pointer::axes)> == Axes::kSlots);

inputwire_error CodeOf(const absl::Status& status) {
  if (absl::IsInvalidArgument(status)) return INPUTWIRE_ERROR_INVALID;
  if (absl::IsNotFound(status)) return INPUTWIRE_ERROR_NOT_FOUND;
  if (absl::IsFailedPrecondition(status) || absl::IsAlreadyExists(status))
    return INPUTWIRE_ERROR_STATE;
  if (absl::IsPermissionDenied(status)) return INPUTWIRE_ERROR_DENIED;
  if (absl::IsUnavailable(status) || absl::IsAborted(status)) return INPUTWIRE_ERROR_DISCONNECTED;
  return INPUTWIRE_ERROR_SYSTEM;
}

}  // namespace

int Report(const absl::Status& status) {
  if (status.ok()) return INPUTWIRE_OK;
  return internal::FailInC(CodeOf(status), {status.message().data(), status.message().size()});
}

}  // namespace inputwire::capi

int inputwire::internal::FailInC(inputwire_error error, std::string_view message,
                                 std::string_view more) {
  auto& text = capi::last_error;
  std::size_t length = message.copy(text.data(), text.size() - 1);
  length += more.copy(&text[length], text.size() - 1 - length);
  text[length] = '\0';
  return error;
}

const char* inputwire_error_message() { return inputwire::capi::last_error.data(); }

const char* inputwire_version() { return INPUTWIRE_VERSION; }

int64_t inputwire_now() { return inputwire::Now().time_since_epoch().count(); }

const char* inputwire_action_name(inputwire_action action) {
  // Names are string literals.
  return &inputwire::Name(inputwire::capi::Narrow<inputwire::MotionAction>(action)).front();
}

int inputwire_open_pair(const char* name, inputwire_lane lane, int* host_fd, int* client_fd) {
  using namespace inputwire::capi;  // NOLINT(google-build-using-namespace)
  return Guard(host_fd, "host_fd", [&] {
    if (client_fd == nullptr) return IsNull("client_fd");
    *host_fd = *client_fd = -1;
    auto pair = inputwire::InputChannel::OpenPair({StringOf(name), Narrow<inputwire::Lane>(lane)});
    if (pair.ok()) {
      *host_fd = std::move(pair->host).Release().Release();
      *client_fd = std::move(pair->client).Release().Release();
    }
    return Report(pair.status());
  });
}
