#include "capi/common.h"
#include "inputwire/velocity_tracker.h"

using namespace inputwire::capi;  // NOLINT(google-build-using-namespace)

struct inputwire_velocity_tracker {
  inputwire::VelocityTracker value;
};

namespace {

// As elsewhere in the C interface, 0 means now.
inputwire::Timestamp TimeOrNow(int64_t time) { return time != 0 ? TimeOf(time) : inputwire::Now(); }

// If not, the message says why.
bool MayAsk(const inputwire_velocity_tracker* tracker, inputwire_source source, int64_t now) {
  if (tracker == nullptr) return Failure<bool>(IsNull("tracker"));
  if (source > INPUTWIRE_SOURCE_GAMEPAD) return Failure<bool>(Invalid("source is unknown"));
  return now >= 0 || Failure<bool>(Invalid("now is negative"));
}

}  // namespace

inputwire_velocity_tracker* inputwire_velocity_tracker_create() {
  return Guard([] { return new inputwire_velocity_tracker; });
}

void inputwire_velocity_tracker_destroy(inputwire_velocity_tracker* tracker) { delete tracker; }

void inputwire_velocity_tracker_add(inputwire_velocity_tracker* tracker,
                                    const inputwire_event* event) {
  Guard(tracker, "tracker", [&] {
    if (event == nullptr) return Failure<void>(IsNull("event"));
    if (const inputwire::MotionBatch* motion = event->value.motion()) tracker->value.Add(*motion);
  });
}

void inputwire_velocity_tracker_get_pointer(const inputwire_velocity_tracker* tracker,
                                            int32_t device, inputwire_source source,
                                            uint32_t pointer_id, int64_t now, float* x, float* y) {
  if (!MayAsk(tracker, source, now)) return;
  if (x == nullptr || y == nullptr) return Failure<void>(IsNull("x or y"));
  const inputwire::Point velocity =
      tracker->value.PointerVelocity(inputwire::DeviceId{device}, Narrow<inputwire::Source>(source),
                                     Narrow<inputwire::PointerId>(pointer_id), TimeOrNow(now));
  *x = velocity.x;
  *y = velocity.y;
}

float inputwire_velocity_tracker_get_axis(const inputwire_velocity_tracker* tracker, int32_t device,
                                          inputwire_source source, inputwire_axis axis,
                                          int64_t now) {
  if (!MayAsk(tracker, source, now)) return 0;
  return tracker->value.AxisVelocity(inputwire::DeviceId{device}, Narrow<inputwire::Source>(source),
                                     Narrow<inputwire::Axis>(axis), TimeOrNow(now));
}
