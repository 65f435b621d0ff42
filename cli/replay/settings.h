#pragma once

#include <string>

#include "cli/common_options.h"
#include "cli/event_text.h"

namespace inputwire::cli {

// The options of `inputwire replay`.
struct ReplaySettings {
  explicit ReplaySettings(Arguments& arguments)
      : json(arguments.Has("json")),
        fast(arguments.Has("fast")),
        lane(LaneFrom(arguments)),
        fps(FpsFrom(arguments)),
        ticks(arguments.Number("ticks", 60, 1, 100'000)),
        windows(arguments.Integer("windows", 1, 1, 64)),
        resampler(arguments.Choice("resampler", {"linear", "none", "predictive"})),
        max_gap(MaxGapFrom(arguments)),
        recording(RecordingOptionsFrom(arguments)),
        plot(arguments.Text("plot")),
        trace(arguments.Text("trace")),
        extras(ExtrasFrom(arguments)) {}

  bool json;
  bool fast;
  Lane lane;
  double fps;
  double ticks;
  int windows;
  std::string resampler;
  Duration max_gap;
  RecordingOptions recording;
  std::string plot;
  std::string trace;
  Extras extras;
};

}  // namespace inputwire::cli
