// The predictive resampler by itself, on synthetic motion.

#include <cmath>
#include <functional>
#include <numbers>
#include <random>

#include "inputwire/resampler.h"
#include "tests/support/fixture.h"

namespace inputwire::test {
namespace {

// Times are in milliseconds.
struct Report {
  double time;
  Point position;
};
using Reports = std::vector<Report>;
using Path = std::function<Point(double time)>;

Timestamp AtMs(double time) { return Timestamp(1s + Duration(std::llround(time * 1e6))); }

float Distance(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

Path Line(double speed) {
  return [=](double time) { return Point{static_cast<float>(speed * time), 0}; };
}

Reports Sampled(const Path& path, double interval, double end) {
  Reports reports;
  for (int i = 0; i * interval <= end; ++i) reports.push_back({i * interval, path(i * interval)});
  return reports;
}

// A mouse moves by whole pixels, and may or may not report a poll in which it has not.
Reports FromAMouse(Reports reports, bool silent) {
  for (auto& [time, at] : reports) at = {std::round(at.x), std::round(at.y)};
  if (silent)
    reports.erase(std::ranges::unique(reports, {}, &Report::position).begin(), reports.end());
  return reports;
}

class Cursor {
 public:
  // A frame sees the reports up to `lead` before it.
  explicit Cursor(Reports reports, double lead = 1) : reports_(std::move(reports)), lead_(lead) {}

  Point Frame(double time) {
    const std::size_t seen = next_;
    for (; next_ < reports_.size() && reports_[next_].time <= time - lead_; ++next_) {
      real_ = reports_[next_].position;
      resampler_->Observe(
          MotionBatch({.time = AtMs(reports_[next_].time),
                       .action = next_ == 0 ? MotionAction::kHoverEnter : MotionAction::kHoverMove,
                       .pointers = {{.x = real_.x, .y = real_.y}}}));
      held_ = real_;
    }
    PointerList pointers{{.x = real_.x, .y = real_.y}};
    if (resampler_->Resample({AtMs(time), next_ != seen}, pointers)) held_ = pointers[0].position();
    return held_;
  }

  Point real() const { return real_; }

 private:
  std::unique_ptr<Resampler> resampler_ = MakePredictiveResampler();
  Reports reports_;
  double lead_;
  std::size_t next_ = 0;
  Point real_;
  Point held_;
};

// Mean distances from the path.
struct Errors {
  double predicted = 0;
  double unpredicted = 0;
};

Errors ErrorsOn(const Path& path, Cursor cursor, double from, double to) {
  constexpr double kFrame = 1000.0 / 144;
  Errors errors;
  for (int frame = 1; frame * kFrame < to; ++frame) {
    const double time = frame * kFrame;
    const Point held = cursor.Frame(time);
    if (time < from) continue;
    errors.predicted += Distance(held, path(time)) * kFrame / (to - from);
    errors.unpredicted += Distance(cursor.real(), path(time)) * kFrame / (to - from);
  }
  return errors;
}

float FurthestX(Cursor cursor, double frame, double end) {
  float furthest = 0;
  for (int i = 1; i * frame < end; ++i) furthest = std::max(furthest, cursor.Frame(i * frame).x);
  return furthest;
}

TEST(PredictiveTest, AFastMouseWithWholePixelsIsFollowedWithinAPixel) {
  for (const double interval : {1.0, 0.5, 0.25, 0.125}) {
    for (const double speed : {0.05, 0.3, 1.0, 3.0, 8.0}) {
      const Path circle = [=](double time) {
        return Point{static_cast<float>(800 * std::cos(speed * time / 800)),
                     static_cast<float>(800 * std::sin(speed * time / 800))};
      };
      for (const bool silent : {false, true}) {
        const Reports reports = FromAMouse(Sampled(circle, interval, 300), silent);
        EXPECT_LT(ErrorsOn(circle, Cursor(reports), 60, 300).predicted, 1)
            << interval << " ms, " << speed << " px/ms, " << silent;
      }
    }
  }
}

TEST(PredictiveTest, AFastMouseThatStopsDeadIsPassedByLittleAndNotForLong) {
  for (const double interval : {1.0, 0.125}) {
    const Reports reports = FromAMouse(Sampled(Line(3), interval, 100), true);
    EXPECT_LE(FurthestX(Cursor(reports), 0.5, 120), 300 + 3 * (2.5 + 1.2 * interval));
    Cursor cursor(reports);
    EXPECT_GT(cursor.Frame(101.5).x, 300);
    EXPECT_EQ(cursor.Frame(104).x, 300);
  }
}

TEST(PredictiveTest, ASlowStartDoesNotDelayTheNoticeOfAStop) {
  for (const int steps : {3, 5, 10}) {
    Reports reports{{0, {}}};
    for (int i = 1; i <= steps; ++i) reports.push_back({40.0 + 8 * i, Line(5)(8 * i)});
    Cursor cursor(reports);
    EXPECT_GT(cursor.Frame(reports.back().time + 2).x, reports.back().position.x);
    EXPECT_EQ(cursor.Frame(reports.back().time + 12), reports.back().position) << steps;
  }
}

TEST(PredictiveTest, ADeviceThatRepeatsEveryOtherPositionIsGuessedInEveryFrame) {
  Cursor cursor(Sampled([](double time) { return Line(1)(std::floor(time / 10) * 10); }, 5, 300));
  for (int time = 2; time < 300; time += 7) {
    const float held = cursor.Frame(time).x;
    if (time > 60) {
      EXPECT_GT(held, cursor.real().x) << time;
    }
  }
  EXPECT_EQ(cursor.Frame(320).x, 300);
}

TEST(PredictiveTest, UnevenTimestampsDoNotShakeTheGuess) {
  Reports reports = Sampled(Line(1), 10, 500);
  for (Report& report : reports) report.time = std::ceil(report.time / 4) * 4 - 1;
  const auto [predicted, unpredicted] = ErrorsOn(Line(1), Cursor(reports), 80, 500);
  EXPECT_LT(predicted, unpredicted / 4);
}

TEST(PredictiveTest, AClientThatAsksForTheTimeOfDisplayIsServedToo) {
  for (const double interval : {8.0, 1.0}) {
    const auto [predicted, unpredicted] =
        ErrorsOn(Line(1), Cursor(Sampled(Line(1), interval, 2000), 12), 1000, 2000);
    EXPECT_LT(predicted, unpredicted / 8) << interval;
  }
}

TEST(PredictiveTest, NoDirectionIsSpecial) {
  const auto wave = [](double time) {
    return Point{static_cast<float>(time), static_cast<float>(40 * std::sin(time / 30))};
  };
  Cursor plain(Sampled(wave, 8, 300));
  Cursor mirrored(Sampled([&](double time) { return Point{wave(time).y, wave(time).x}; }, 8, 300));
  for (int time = 3; time < 300; time += 7) {
    const Point other = mirrored.Frame(time);
    EXPECT_LT(Distance(plain.Frame(time), {other.y, other.x}), 0.01) << time;
  }
}

TEST(PredictiveTest, WhateverTheInputTheGuessIsBoundedAndSettles) {
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    const float step = std::pow(10.F, static_cast<float>(round % 10 - 6));
    Reports reports{{0, {}}};
    for (int i = 0; i < 60; ++i) {
      auto [time, at] = reports.back();
      time += std::array{0.0, 1e-6, 0.125, 3.0, 8.0, 8.0, 30.0}[random() % 7];
      const double angle = static_cast<double>(random() % 8) * std::numbers::pi / 4;
      if (random() % 4 != 0) {
        at.x += step * static_cast<float>(std::cos(angle));
        at.y += step * static_cast<float>(std::sin(angle));
      }
      reports.push_back({time, at});
    }
    Cursor cursor(reports);
    for (int time = 1; time < reports.back().time; time += 7) {
      const Point held = cursor.Frame(time);
      // No more than the recent path would cover, at its fastest, in 25 ms.
      ASSERT_LE(Distance(held, cursor.real()), 1.3 * 25 * std::min(4 * step, 40.F)) << round;
    }
    EXPECT_EQ(cursor.Frame(reports.back().time + 100), reports.back().position) << round;
  }
}

}  // namespace
}  // namespace inputwire::test
