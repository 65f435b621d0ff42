#include "cli/replay/plot.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "absl/strings/str_format.h"

namespace inputwire::cli {
namespace {

using absl::StrAppendFormat;
using std::string;

constexpr Rect kWholePanel{70, 110, 410, 330};
constexpr Rect kDetailPanel{560, 110, 410, 330};
constexpr Rect kErrorPanel{70, 520, 900, 190};
constexpr const char* kRealColour = "#555555";
constexpr std::array kColours = {"#009e73", "#e69f00", "#0072b2"};  // In the order of kResamplers.
constexpr std::size_t kDetailFrames = 7;

struct Series {
  string name;
  const char* colour;
  std::vector<Stroke> strokes;
};

struct Range {
  void Add(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  double span() const { return high - low; }

  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();
};

double Distance(Point a, Point b) { return std::hypot(a.x - b.x, a.y - b.y); }

// 1, 2 or 5 times a power of ten, for about five ticks.
double TickStep(double span) {
  const double power = std::pow(10, std::floor(std::log10(span / 4)));
  const double multiple = span / 4 / power;
  return power * (multiple >= 5 ? 5 : multiple >= 2 ? 2 : 1);
}

void Text(string& svg, double x, double y, const char* anchor, const string& text) {
  StrAppendFormat(&svg, "<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>\n", x, y, anchor, text);
}

// A frame with ticks. What is drawn in it is clipped to it.
class Panel {
 public:
  Panel(string& svg, Rect box, Range x, Range y, bool y_grows_up, const string& title)
      : svg_(svg), box_(box), x_(x), y_(y), y_grows_up_(y_grows_up) {
    Text(svg_, box.x, box.y - 10, "start", title);
    const auto ticks = [](Range range, const auto& draw) {
      const double step = TickStep(range.span());
      for (auto i = std::lround(std::ceil(range.low / step));
           static_cast<double>(i) * step <= range.high; ++i) {
        draw(static_cast<double>(i) * step);
      }
    };
    ticks(x, [&](double at) {
      StrAppendFormat(&svg_, "<path d='M%.1f %.1fv%.1f' stroke='#e4e4e4'/>", box.x + X(at), box.y,
                      box.height);
      Text(svg_, box.x + X(at), box.y + box.height + 18, "middle", absl::StrFormat("%g", at));
    });
    ticks(y, [&](double at) {
      StrAppendFormat(&svg_, "<path d='M%.1f %.1fh%.1f' stroke='#e4e4e4'/>", box.x, box.y + Y(at),
                      box.width);
      Text(svg_, box.x - 8, box.y + Y(at) + 4, "end", absl::StrFormat("%g", at));
    });
    StrAppendFormat(&svg_, "<svg x='%g' y='%g' width='%g' height='%g' fill='none'>\n", box.x, box.y,
                    box.width, box.height);
  }
  Panel(const Panel&) = delete;
  Panel& operator=(const Panel&) = delete;
  ~Panel() {
    StrAppendFormat(&svg_, "<rect width='%g' height='%g' stroke='#888'/></svg>\n", box_.width,
                    box_.height);
  }

  template <typename Items, typename Where>
  void Line(const Items& items, const char* colour, double width, Where where) {
    StrAppendFormat(&svg_,
                    "<polyline stroke='%s' stroke-width='%g' stroke-linejoin='round' points='",
                    colour, width);
    for (const auto& item : items) {
      const auto [x, y] = where(item);
      StrAppendFormat(&svg_, "%.1f,%.1f ", X(x), Y(y));
    }
    svg_ += "'/>\n";
  }

  void Dot(Point at, double radius, const char* fill, const char* outline = "none") {
    StrAppendFormat(&svg_, "<circle cx='%.1f' cy='%.1f' r='%g' fill='%s' stroke='%s'/>\n", X(at.x),
                    Y(at.y), radius, fill, outline);
  }

 private:
  double X(double x) const { return (x - x_.low) / x_.span() * box_.width; }
  double Y(double y) const {
    return (y_grows_up_ ? y_.high - y : y - y_.low) / y_.span() * box_.height;
  }

  string& svg_;
  Rect box_;
  Range x_;
  Range y_;
  bool y_grows_up_;
};

// Ranges that hold the points with a margin, at one scale both ways.
std::pair<Range, Range> Fit(const std::vector<Point>& points, const Rect& box) {
  Range x;
  Range y;
  for (const Point point : points) {
    x.Add(point.x);
    y.Add(point.y);
  }
  const double scale = 1.15 * std::max({x.span() / box.width, y.span() / box.height, 0.01});
  const auto around = [&](Range range, double size) {
    const double middle = (range.low + range.high) / 2;
    return Range{middle - size * scale / 2, middle + size * scale / 2};
  };
  return {around(x, box.width), around(y, box.height)};
}

Point RealPosition(const TimedPoint& point) { return point.position; }

void DrawWhole(string& svg, const std::vector<Series>& all) {
  std::vector<Point> points;
  for (const Stroke& stroke : all[0].strokes) {
    for (const TimedPoint& point : stroke.real) points.push_back(point.position);
  }
  const auto [x, y] = Fit(points, kWholePanel);
  Panel panel(svg, kWholePanel, x, y, false, "Paths (pixels)");
  for (const Stroke& stroke : all[0].strokes) panel.Line(stroke.real, kRealColour, 1, RealPosition);
  for (const Series& series : all) {
    for (const Stroke& stroke : series.strokes) {
      for (const ScoredFrame& frame : stroke.frames) panel.Dot(frame.held, 1.6, series.colour);
    }
  }
}

// Lag lies along the path, so it shows only close up.
void DrawDetail(string& svg, const std::vector<Series>& all) {
  std::size_t fastest_stroke = 0;
  std::size_t first = 0;
  double longest = -1;
  for (std::size_t s = 0; s < all[0].strokes.size(); ++s) {
    const std::vector<ScoredFrame>& frames = all[0].strokes[s].frames;
    for (std::size_t i = 0; i < frames.size(); ++i) {
      const double travel =
          Distance(frames[i].truth, frames[std::min(i + kDetailFrames, frames.size()) - 1].truth);
      if (travel > longest) std::tie(longest, fastest_stroke, first) = std::tuple(travel, s, i);
    }
  }
  const auto frames_of = [&](const Series& series) {
    const std::span frames = std::span(series.strokes[fastest_stroke].frames).subspan(first);
    return frames.first(std::min(frames.size(), kDetailFrames));
  };
  std::vector<Point> points;
  for (const Series& series : all) {
    for (const ScoredFrame& frame : frames_of(series))
      points.insert(points.end(), {frame.held, frame.truth});
  }
  const auto [x, y] = Fit(points, kDetailPanel);
  Panel panel(svg, kDetailPanel, x, y, false, "The fastest frames; rings mark the true positions");
  std::vector<TimedPoint> real = all[0].strokes[fastest_stroke].real;
  const auto margin = std::chrono::milliseconds(30);
  std::erase_if(real, [&](const TimedPoint& point) {
    return point.time < frames_of(all[0]).front().time - margin ||
           point.time > frames_of(all[0]).back().time + margin;
  });
  panel.Line(real, kRealColour, 1, RealPosition);
  for (const ScoredFrame& frame : frames_of(all[0])) panel.Dot(frame.truth, 7, "none", kRealColour);
  for (const Series& series : all) {
    for (const ScoredFrame& frame : frames_of(series)) panel.Dot(frame.held, 3.5, series.colour);
  }
}

void DrawError(string& svg, const std::vector<Series>& all, Timestamp origin) {
  const auto where = [&](const ScoredFrame& frame) {
    return std::pair(std::chrono::duration<double>(frame.time - origin).count(),
                     Distance(frame.held, frame.truth));
  };
  Range time;
  Range error{0, 0.1};
  for (const Series& series : all) {
    for (const Stroke& stroke : series.strokes) {
      for (const ScoredFrame& frame : stroke.frames) {
        time.Add(where(frame).first);
        error.Add(where(frame).second * 1.05);
      }
    }
  }
  time.Add(time.low + 0.01);
  Panel panel(svg, kErrorPanel, time, error, true,
              "Error at each frame (pixels), by time (seconds)");
  for (const Series& series : all) {
    for (const Stroke& stroke : series.strokes)
      panel.Line(stroke.frames, series.colour, 1.2, where);
  }
}

void DrawLegend(string& svg, const std::vector<Series>& all) {
  StrAppendFormat(&svg, "<path d='M70 62h24' stroke='%s' stroke-width='2'/>", kRealColour);
  Text(svg, 102, 66, "start", "real");
  double x = 180;
  for (const Series& series : all) {
    const Score score = ScoreOf(series.strokes);
    StrAppendFormat(&svg, "<circle cx='%g' cy='62' r='5' fill='%s'/>", x, series.colour);
    Text(svg, x + 12, 66, "start",
         absl::StrFormat("%s: error %.2f px, jitter %.2f px", series.name, score.error,
                         score.jitter));
    x += 330;
  }
}

}  // namespace

absl::StatusOr<string> Plot(const MotionLog& log, const FrameGrid& frames,
                            std::string_view resampler) {
  std::vector<Series> all;
  for (std::size_t i = 0; i < kResamplers.size(); ++i) {
    const auto [name, make] = kResamplers[i];
    if (name != resampler && name != "linear") continue;
    absl::StatusOr<std::vector<Stroke>> strokes = TraceStrokes(log, frames, make);
    if (!strokes.ok()) return strokes.status();
    all.push_back({string(name), kColours[i], std::move(*strokes)});
  }
  string svg =
      "<svg xmlns='http://www.w3.org/2000/svg' width='1000' height='750' viewBox='0 0 1000 750' "
      "font-family='sans-serif' font-size='13' fill='#222'>\n<rect width='1000' height='750' "
      "fill='white'/>\n";
  StrAppendFormat(
      &svg, "<text x='70' y='34' font-size='18'>Positions held at %g frames a second</text>\n",
      frames.fps);
  if (ScoreOf(all[0].strokes).frames == 0) {
    Text(svg, 70, 66, "start",
         "Nothing to draw: no touch, pen stroke or mouse drag lasts over 20 ms.");
  } else {
    DrawLegend(svg, all);
    DrawWhole(svg, all);
    DrawDetail(svg, all);
    DrawError(svg, all, frames.origin);
  }
  return svg + "</svg>\n";
}

}  // namespace inputwire::cli
