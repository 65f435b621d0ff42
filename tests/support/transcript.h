#pragma once

#include <map>
#include <string>
#include <vector>

#include "inputwire/input_event.h"

namespace inputwire::test {

// All that a client has received, as a line for each sample. It leaves out what may rightly differ
// between two runs: ids, the order between windows, how moves were batched, and so the order
// between the streams of a run of moves.
class Transcript {
 public:
  void Add(const InputEvent& event);
  std::string Text() const;

 private:
  struct Line {
    int stream;  // Of a move that may be batched. Any other event has kNoStream.
    std::string text;
  };
  static constexpr int kNoStream = 1 << 30;

  template <typename Event>
  void Note(Event event, int stream = kNoStream);
  void Note(const MotionBatch& batch);
  void Note(const KeymapEvent& event);

  std::map<WindowId, std::vector<Line>> windows_;
};

}  // namespace inputwire::test
