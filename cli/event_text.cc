#include "cli/event_text.h"

#include <array>
#include <bit>
#include <charconv>
#include <memory>

#include "absl/strings/str_format.h"
#include "inputwire/names.h"

namespace inputwire::cli {
namespace {

using internal::JsonObject;
using internal::JsonText;

// Builds a JSON object, or the same as "name=value" for a person.
class Members {
 public:
  explicit Members(bool json) : json_(json) {}

  bool json() const { return json_; }
  const JsonObject& object() const { return object_; }
  const std::string& words() const { return words_; }
  std::string text() const { return json_ ? object_.text() : "{" + words_ + "}"; }

  // `value` is written the same way in both.
  Members& Raw(std::string_view name, std::string_view value) {
    if (json_) {
      object_.Add(name, JsonText{std::string(value)});
    } else {
      words_.append(words_.empty() ? "" : " ").append(name).append("=").append(value);
    }
    return *this;
  }

  Members& Add(std::string_view name, std::string_view value) {
    return json_ ? Raw(name, internal::AsJson(value).text) : Raw(name, value);
  }
  Members& Add(std::string_view name, const char* value) {
    return Add(name, std::string_view(value));
  }
  Members& Add(std::string_view name, bool value) {
    return Raw(name, internal::AsJson(value).text);
  }
  Members& Add(std::string_view name, Timestamp time) {
    return json_ ? Raw(name, internal::AsJson(time).text) : *this;
  }
  Members& Add(std::string_view name, const internal::JsonArray& list) {
    return Raw(name, AsJson(list).text);
  }

  // The shortest digits that read back as the same float.
  Members& Add(std::string_view name, float value) {
    std::array<char, 64> digits;
    const auto end =
        std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed).ptr;
    std::string number(digits.begin(), end);
    if (!json_) number = absl::StrFormat("%.6g", value);
    return Raw(name, json_ && number.find('.') == std::string::npos ? number + ".0" : number);
  }

  template <typename T>
  Members& Number(std::string_view name, T value) {
    return Raw(name, internal::AsJson(value).text);
  }

 private:
  bool json_;
  JsonObject object_;
  std::string words_;
};

void AppendToList(internal::JsonArray& list, const Members& item) {
  list.Add(JsonText{item.text()});
}

internal::JsonArray PointerList(std::span<const Pointer> pointers, bool json) {
  internal::JsonArray list;
  for (const Pointer& pointer : pointers) {
    Members members(json);
    members.Number("id", pointer.id).Add("x", pointer.x).Add("y", pointer.y);
    if (pointer.tool == Tool::kEraser || pointer.tool == Tool::kPalm)
      members.Add("tool", Name(pointer.tool));
    for (std::uint32_t mask = pointer.axes.mask(); mask != 0; mask &= mask - 1) {
      const auto axis = static_cast<Axis>(std::countr_zero(mask));
      members.Add(Name(axis), pointer.axes.Get(axis));
    }
    AppendToList(list, members);
  }
  return list;
}

Members SampleMembers(const Sample& sample) {
  Members members(true);
  members.Add("t", sample.time).Add("pointers", PointerList(sample.pointers, true));
  if (sample.merged != 0) members.Number("merged", sample.merged);
  return members;
}

void AddMotion(const MotionBatch& motion, Members& members) {
  members.Add("type", "motion").Add("action", Name(motion.action));
  if (motion.action == MotionAction::kPointerDown || motion.action == MotionAction::kPointerUp) {
    members.Number("action_pointer", motion.action_pointer);
  }
  if (motion.action_button != Button::kNone) members.Number("button", motion.action_button);
  members.Number("device", motion.device).Add("source", Name(motion.source));
  if (motion.flags.Has(EventFlag::kCanceled)) members.Add("canceled", true);
  if (motion.flags.Has(EventFlag::kInjected)) members.Add("injected", true);
  if (!members.json()) {
    if (motion.samples().size() != 1) members.Number("samples", motion.samples().size());
    members.Add("pointers", PointerList(motion.pointers, false));
    return;
  }
  internal::JsonArray samples;
  for (const Sample& sample : motion.samples()) AppendToList(samples, SampleMembers(sample));
  members.Add("samples", samples);
  if (motion.resampled()) members.Raw("resampled", SampleMembers(*motion.resampled()).text());
}

void AddKey(const KeyEvent& key, Members& members) {
  members.Add("type", "key")
      .Add("action", Name(key.action))
      .Number("device", key.device)
      .Add("t", key.time);
  members.Number("code", key.code)
      .Number("repeat", key.repeat)
      .Add("canceled", key.flags.Has(EventFlag::kCanceled));
  if (!key.modifiers.empty()) members.Number("modifiers", key.modifiers.bits());
  if (key.flags.Has(EventFlag::kInjected)) members.Add("injected", true);
}

void AddFocus(const FocusEvent& focus, Members& members) {
  internal::JsonArray keys;
  for (const HeldKey& key : focus.held_keys) {
    AppendToList(keys,
                 Members(members.json()).Number("device", key.device).Number("code", key.code));
  }
  members.Add("type", "focus")
      .Add("t", focus.time)
      .Add("focused", focus.focused)
      .Add("held_keys", keys);
}

Members MembersOf(const InputEvent& event, bool json) {
  Members members(json);
  if (const MotionBatch* motion = event.motion()) {
    AddMotion(*motion, members);
  } else if (const KeyEvent* key = event.key()) {
    AddKey(*key, members);
  } else if (const FocusEvent* focus = event.focus()) {
    AddFocus(*focus, members);
  } else if (const CaptureEvent* capture = event.capture()) {
    members.Add("type", "capture").Add("t", capture->time).Add("captured", capture->captured);
  } else if (const DragEvent* drag = event.drag()) {
    members.Add("type", "drag").Add("action", Name(drag->action)).Add("t", drag->time);
    members.Add("x", drag->position.x).Add("y", drag->position.y);
  } else if (const TouchModeEvent* mode = event.touch_mode()) {
    members.Add("type", "touch_mode").Add("t", mode->time).Add("touch_mode", mode->touch_mode);
  } else if (const DroppedEvent* dropped = event.dropped()) {
    members.Add("type", "dropped").Add("t", dropped->time).Number("count", dropped->count);
  }
  return members;
}

}  // namespace

ReceiverOptions ForEveryEvent(const std::function<void(const InputEvent&)>& handle) {
  const auto slot = std::make_shared<InputEvent>();
  const auto pass = [=](const auto& event) {
    slot->Assign(event);
    handle(*slot);
    return true;
  };
  const auto pass_motion = [=](const MotionBatch& motion) {
    slot->AssignMotion() = motion;
    handle(*slot);
  };
  return {pass, pass_motion, pass, pass, pass, pass, pass};
}

JsonObject JsonMembers(const InputEvent& event) { return MembersOf(event, true).object(); }

std::string Readable(const InputEvent& event) {
  return MembersOf(event, false).words().substr(std::string_view("type=").size());
}

}  // namespace inputwire::cli
