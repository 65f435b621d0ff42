#include "dispatcher/entrance/clock_check.h"

#include <array>
#include <cmath>

#include "absl/strings/str_format.h"

namespace inputwire::internal {
namespace {

enum Cause : std::size_t {
  kWallClock,
  kWallMicroseconds,
  kMicroseconds,
  kMilliseconds,
  kAhead,
  kBehind
};

constexpr std::array kAdvice = {"it looks like the wall clock, CLOCK_REALTIME",
                                "it looks like the wall clock, in microseconds",
                                "it looks like microseconds",
                                "it looks like milliseconds",
                                "it may be from another clock, such as CLOCK_BOOTTIME",
                                "the host may have stalled, or the time may be from another clock"};

double Seconds(Duration duration) { return std::chrono::duration<double>(duration).count(); }

Cause Diagnose(Timestamp time, Timestamp now) {
  const double given = Seconds(time.time_since_epoch());
  const auto is_near = [](double a, double b) { return std::abs(a - b) <= b / 10; };
  const double monotonic = Seconds(now.time_since_epoch());
  const double wall = Seconds(std::chrono::system_clock::now().time_since_epoch());
  constexpr double kThirtyYears = 30 * 365.25 * 24 * 3600;
  if (given > kThirtyYears) return kWallClock;
  if (is_near(given * 1e3, monotonic)) return kMicroseconds;
  if (is_near(given * 1e6, monotonic)) return kMilliseconds;
  if (is_near(given * 1e3, wall) && !is_near(given, monotonic)) return kWallMicroseconds;
  return time > now ? kAhead : kBehind;
}

}  // namespace

[[gnu::noinline]] Timestamp ClockCheck::Examine(Timestamp time, DeviceId device) {
  // A long batch can have outlasted the turn's reading.
  const Timestamp now = context_.ReadClock();
  const bool ahead = time - now > kMaxLead;
  if (!ahead && !context_.IsStale(time)) return time;
  const Cause cause = Diagnose(time, now);
  // An injector's times are no sign of the host's clock, and must not use up its warning.
  if (device >= DeviceId{0} && !reported_[cause]) {
    reported_[cause] = true;
    context_.Diagnose(
        Culprit::kHost,
        absl::StrFormat("an event from device %d is timed %.3g s in the %s: %s. Times are "
                        "nanoseconds on CLOCK_MONOTONIC. %s",
                        static_cast<int>(device), std::abs(Seconds(time - now)),
                        ahead ? "future" : "past", kAdvice[cause],
                        ahead ? "Such events are taken as happening now."
                              : "Such events are stale, and start nothing."));
  }
  return ahead ? now : time;
}

}  // namespace inputwire::internal
