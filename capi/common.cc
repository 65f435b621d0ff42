#include "capi/common.h"

#include <string>

#include "inputwire/channel.h"
#include "inputwire/event_sink.h"
#include "inputwire/names.h"

namespace inputwire::capi {
namespace {

thread_local std::string last_error;

template <typename C, typename Cpp>
constexpr bool Same(C c, Cpp cpp) {
  return static_cast<int>(c) == static_cast<int>(cpp);
}

// The C enums are cast to and from these.
static_assert(Same(INPUTWIRE_LANE_RING, Lane::kRing) &&
              Same(INPUTWIRE_SOURCE_GAMEPAD, Source::kGamepad) &&
              Same(INPUTWIRE_ACTION_OUTSIDE, MotionAction::kOutside) &&
              Same(INPUTWIRE_TOOL_PALM, Tool::kPalm) && Same(INPUTWIRE_AXIS_HAT_Y, Axis::kHatY) &&
              Same(INPUTWIRE_FLAG_CAPTURED, EventFlag::kCaptured) &&
              Same(INPUTWIRE_MODIFIER_SCROLL_LOCK, Modifier::kScrollLock) &&
              Same(INPUTWIRE_SENT_STALE, SendResult::kStale) &&
              Same(INPUTWIRE_VIBRATION_DISCONNECTED, VibrationResult::kDisconnected) &&
              std::extent_v<decltype(inputwire_pointer::axes)> == Axes::kSlots);

}  // namespace

int Report(const absl::Status& status) {
  if (status.ok()) return INPUTWIRE_OK;
  last_error = std::string(status.message());
  if (absl::IsInvalidArgument(status)) return INPUTWIRE_ERROR_INVALID;
  if (absl::IsNotFound(status)) return INPUTWIRE_ERROR_NOT_FOUND;
  if (absl::IsFailedPrecondition(status) || absl::IsAlreadyExists(status))
    return INPUTWIRE_ERROR_STATE;
  if (absl::IsPermissionDenied(status)) return INPUTWIRE_ERROR_DENIED;
  if (absl::IsUnavailable(status) || absl::IsAborted(status)) return INPUTWIRE_ERROR_DISCONNECTED;
  return INPUTWIRE_ERROR_SYSTEM;
}

int Invalid(const char* message) { return Report(absl::InvalidArgumentError(message)); }

}  // namespace inputwire::capi

const char* inputwire_error_message() { return inputwire::capi::last_error.c_str(); }

const char* inputwire_version() { return INPUTWIRE_VERSION; }

int64_t inputwire_now() { return inputwire::Now().time_since_epoch().count(); }

const char* inputwire_action_name(inputwire_action action) {
  // Names are string literals.
  return &inputwire::Name(inputwire::capi::Narrow<inputwire::MotionAction>(action)).front();
}
