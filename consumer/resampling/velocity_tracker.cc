#include "inputwire/velocity_tracker.h"

#include <algorithm>
#include <variant>
#include <vector>

#include "consumer/resampling/carry.h"
#include "consumer/resampling/velocity_fit.h"
#include "transport/events/motion.h"

namespace inputwire {
namespace {

using internal::Fix;
using internal::Trail;
using internal::Vector;

constexpr Duration kRest = std::chrono::milliseconds(40);
// A wheel that is being turned may take this long from one detent to the next.
constexpr Duration kWheelRest = std::chrono::milliseconds(150);
// A course that has had no report for this long may make room for another.
constexpr Duration kForgotten = std::chrono::seconds(1);
// Beyond this many, so may the oldest that there is.
constexpr std::size_t kMaxCourses = 256;
// In pixels: what rounding may add to a position as its window moves.
constexpr float kRounding = 1.F / 128;

struct AxisPair {
  Axis x;
  Axis y;
  bool scrolls;

  friend bool operator==(const AxisPair&, const AxisPair&) = default;
};

constexpr std::array<AxisPair, 4> kAxisPairs{{
    {Axis::kRelativeX, Axis::kRelativeY, false},
    {Axis::kAcceleratedX, Axis::kAcceleratedY, false},
    {Axis::kScrollX, Axis::kScrollY, true},
    {Axis::kScrollPixelsX, Axis::kScrollPixelsY, true},
}};

// What has a velocity: a pointer, or the running sum of two axes.
struct Subject {
  internal::StreamId stream;
  std::variant<PointerId, AxisPair> part;

  friend bool operator==(const Subject&, const Subject&) = default;
};

// One subject's present movement.
class Course {
 public:
  explicit Course(const Subject& subject) : subject_(subject) {}

  const Subject& subject() const { return subject_; }
  Timestamp last_report() const { return trail_.last_report(); }

  void AddPointer(const MotionEvent& motion, const Sample& sample, const Pointer& pointer) {
    const bool named = motion.action_pointer == pointer.id;
    const bool lifts =
        motion.action == MotionAction::kUp || (motion.action == MotionAction::kPointerUp && named);
    if (motion.action == MotionAction::kCancel || (lifts && motion.flags.Has(EventFlag::kCanceled)))
      return trail_.Clear();

    const bool begins = motion.action == MotionAction::kDown ||
                        motion.action == MotionAction::kHoverEnter ||
                        (motion.action == MotionAction::kPointerDown && named);
    const std::optional<Vector> position = InOwnFrame(motion, pointer.position());
    const bool moved = position != trail_[0].position;
    // A mouse's click is no break in its path.
    if (!position || (begins && (moved || motion.source != Source::kMouse))) {
      frame_ = motion.window_transform;
      placement_ = {motion.display, motion.display_transform};
      trail_.Restart({sample.time, {pointer.x, pointer.y}});
    } else if (moved || internal::IsMove(motion.action)) {
      // Other events only restate the position. A lift that does so is not a stop.
      Follow({sample.time, *position}, sample.merged, kRest);
    }
    window_ = motion.window_transform;
  }

  void AddChange(const Sample& sample, Vector change, bool from_a_wheel) {
    const Duration rest = from_a_wheel ? kWheelRest : kRest;
    if (std::exchange(stopped_, false) || from_a_wheel != from_a_wheel_) trail_.Clear();
    from_a_wheel_ = from_a_wheel;
    // Nothing says how long the first change took, so it only marks the start.
    if (trail_.size() == 0 || !Reaches(trail_[0].time, sample.time, sample.merged, rest))
      return trail_.Restart({sample.time, {}});
    Follow({sample.time, trail_[0].position + change}, sample.merged, rest);
  }

  // The velocity stands, but the next change begins another movement.
  void Stop() { stopped_ = true; }
  void Cancel() { trail_.Clear(); }

  // For each second.
  Point Velocity(Timestamp now) const {
    if (trail_.size() < 2) return {};
    const Duration wait = std::min(trail_[0].time - trail_[1].time, kWheelRest);
    const Duration rest = from_a_wheel_ ? std::clamp(wait * 3 / 2, kRest, kWheelRest) : kRest;
    if (now > trail_[0].time && now - trail_[0].time > rest) return {};
    const Vector velocity = internal::FitVelocity(trail_) * 1000.F;
    const auto unshifted = [](Transform transform) {
      transform.dx = transform.dy = 0;
      return transform;
    };
    return internal::Carry(unshifted(frame_), unshifted(window_),
                           {velocity.real(), velocity.imag()});
  }

 private:
  using Placement = std::pair<DisplayId, Transform>;

  // Whether a sample can follow from another with no rest between them. One that took in `merged`
  // others had that many more chances to.
  static bool Reaches(Timestamp from, Timestamp to, std::uint32_t merged, Duration rest) {
    return to >= from && to - from <= rest * (std::int64_t{merged} + 1);
  }

  // In the window as it stood when the trail began. None if the position has nothing to do with it.
  std::optional<Vector> InOwnFrame(const MotionEvent& motion, Point point) const {
    if (trail_.size() == 0 || motion.flags.Has(EventFlag::kWarped) ||
        placement_ != Placement(motion.display, motion.display_transform) ||
        !internal::CanCarry(motion.window_transform, frame_)) {
      return std::nullopt;
    }
    const auto [x, y] = internal::Carry(motion.window_transform, frame_, point);
    const bool rounded = motion.window_transform != window_ &&
                         internal::Length(Vector(x, y) - trail_[0].position) < kRounding;
    return rounded ? trail_[0].position : Vector(x, y);
  }

  void Follow(const Fix& fix, std::uint32_t merged, Duration rest) {
    if (!Reaches(last_report(), fix.time, merged, rest)) return trail_.Restart(fix);
    // It rested, and went on reporting, so it is known when it set off again.
    if (!Reaches(trail_[0].time, fix.time, merged, rest))
      trail_.Restart({last_report(), trail_[0].position});
    trail_.Extend(fix, static_cast<float>(merged) + 1);
  }

  Subject subject_;
  Trail trail_;
  Transform frame_;   // From the display to the trail's pixels.
  Transform window_;  // From the display to those of the newest motion.
  Placement placement_;
  bool from_a_wheel_ = false;
  bool stopped_ = false;
};

}  // namespace

class VelocityTracker::Impl {
 public:
  void Add(const MotionBatch& motion) {
    if (motion.source == Source::kGamepad || motion.action == MotionAction::kOutside) return;
    const internal::StreamId stream = internal::StreamOf(motion);
    for (const Sample& sample : motion.samples()) {
      for (const Pointer& pointer : sample.pointers)
        CourseOf({stream, pointer.id}, sample.time).AddPointer(motion, sample, pointer);
      for (const AxisPair& pair : kAxisPairs) AddAxes({stream, pair}, pair, motion, sample);
    }
  }

  Point Velocity(const Subject& subject, Timestamp now) const {
    const auto course = std::ranges::find(courses_, subject, &Course::subject);
    return course != courses_.end() ? course->Velocity(now) : Point();
  }

 private:
  void AddAxes(const Subject& subject, const AxisPair& pair, const MotionEvent& motion,
               const Sample& sample) {
    if (sample.pointers.empty()) return;
    const Axes& axes = sample.pointers[0].axes;
    if (const Vector change(axes.Get(pair.x), axes.Get(pair.y)); change != Vector()) {
      CourseOf(subject, sample.time)
          .AddChange(sample, change, pair.scrolls && motion.scroll_source == ScrollSource::kWheel);
    }
    const bool stops = pair.scrolls && motion.flags.Has(EventFlag::kScrollStop);
    const bool cancels =
        motion.action == MotionAction::kCancel || (stops && motion.flags.Has(EventFlag::kCanceled));
    if (!stops && !cancels) return;
    if (const auto course = std::ranges::find(courses_, subject, &Course::subject);
        course != courses_.end()) {
      cancels ? course->Cancel() : course->Stop();
    }
  }

  Course& CourseOf(const Subject& subject, Timestamp now) {
    const auto known = std::ranges::find(courses_, subject, &Course::subject);
    if (known != courses_.end()) return *known;
    const auto oldest = std::ranges::min_element(courses_, {}, &Course::last_report);
    if (oldest != courses_.end() &&
        (now - oldest->last_report() > kForgotten || courses_.size() == kMaxCourses)) {
      return *oldest = Course(subject);
    }
    return courses_.emplace_back(subject);
  }

  std::vector<Course> courses_;
};

VelocityTracker::VelocityTracker() : impl_(std::make_unique<Impl>()) {}
VelocityTracker::VelocityTracker(VelocityTracker&&) noexcept = default;
VelocityTracker& VelocityTracker::operator=(VelocityTracker&&) noexcept = default;
VelocityTracker::~VelocityTracker() = default;

void VelocityTracker::Add(const MotionBatch& motion) { impl_->Add(motion); }

Point VelocityTracker::PointerVelocity(DeviceId device, Source source, PointerId pointer,
                                       Timestamp now) const {
  return impl_->Velocity({{device, source}, pointer}, now);
}

float VelocityTracker::AxisVelocity(DeviceId device, Source source, Axis axis,
                                    Timestamp now) const {
  for (const AxisPair& pair : kAxisPairs) {
    if (axis != pair.x && axis != pair.y) continue;
    const Point velocity = impl_->Velocity({{device, source}, pair}, now);
    return axis == pair.x ? velocity.x : velocity.y;
  }
  return 0;
}

}  // namespace inputwire
