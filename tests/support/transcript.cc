#include "tests/support/transcript.h"

#include "absl/strings/escaping.h"
#include "transport/wire/message.h"

namespace inputwire::test {

void Transcript::Add(const InputEvent& event) {
  internal::Visit(event, [this](const auto& payload) { Note(payload); });
}

// Its bytes on the wire hold every field.
template <typename Event>
void Transcript::Note(Event event, int stream) {
  event.id = {};
  internal::MessageBuffer bytes;
  const std::size_t size = internal::Encode(event, {}, bytes.data());
  WindowId window{};
  if constexpr (requires { event.window; }) window = event.window;
  std::vector<Line>& lines = windows_[window];
  auto place = lines.end();
  while (place != lines.begin() && place[-1].stream > stream && place[-1].stream != kNoStream)
    --place;
  lines.insert(
      place,
      {stream, std::string(internal::Kind<Event>::kName) + " " +
                   absl::BytesToHexString({reinterpret_cast<const char*>(bytes.data()), size})});
}

void Transcript::Note(const MotionBatch& batch) {
  const int stream = static_cast<int>(batch.device) * 8 + static_cast<int>(batch.source);
  const bool may_be_batched = internal::MayBeBatched<MotionEvent>(batch);
  for (const Sample& sample : batch.samples()) {
    MotionEvent motion = batch;
    motion.time = sample.time;
    motion.merged = sample.merged;
    motion.pointers.clear();
    for (const Pointer& pointer : sample.pointers) motion.pointers.push_back(pointer);
    if (may_be_batched) motion.cursor = {};  // A batch has only its last.
    Note(motion, may_be_batched ? stream : kNoStream);
  }
}

void Transcript::Note(const KeymapEvent& event) {
  Note(internal::KeymapEnd{.time = event.time,
                           .size = static_cast<std::uint32_t>(event.keymap->size())});
}

std::string Transcript::Text() const {
  std::string text;
  for (const auto& [window, lines] : windows_) {
    text += "window " + std::to_string(static_cast<unsigned>(window)) + "\n";
    for (const Line& line : lines) text += line.text + "\n";
  }
  return text;
}

}  // namespace inputwire::test
