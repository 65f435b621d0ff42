#include <algorithm>
#include <string>

#include "devices/recordings/fields.h"
#include "devices/recordings/formats/readers.h"
#include "devices/recordings/formats/yaml_lines.h"

namespace inputwire::internal {
namespace {

constexpr char kKnownFormats[] = "evemu, evtest, libinput record or getevent";

// A length, and that many bytes.
bool IsHidReport(std::string_view text) {
  const auto length = ToNumber<std::size_t>(TakeWord(text));
  std::size_t count = 0;
  for (std::string_view word = TakeWord(text); !word.empty(); word = TakeWord(text), ++count) {
    if (word.size() != 2 || !ToNumber<std::uint8_t>(word, 16)) return false;
  }
  return count >= 3 && count == length;
}

// Its lines start as evemu's do.
bool IsHidRecorder(std::string_view text) {
  const std::string_view tag = TakeWord(text);
  const std::string_view word = TakeWord(text);
  if (tag == "R:" || tag == "D:") return ToNumber<unsigned>(word).has_value();
  return tag == "E:" && IsHidReport(text);
}

// What made the line, if that is something that people post and this does not play.
const char* ForeignTool(std::string_view text) {
  if (IsHidRecorder(text)) return "hid-recorder";
  for (const char* start :
       {"I: Bus=", "N: Name=", "P: Phys=", "S: Sysfs=", "B: PROP=", "B: EV=", "B: KEY=", "B: REL=",
        "B: ABS=", "B: MSC=", "B: LED=", "B: SW=", "B: FF=", "B: SND="}) {
    if (text.starts_with(start)) return "/proc/bus/input/devices";
  }
  static constexpr std::pair<std::string_view, const char*> kSigns[] = {
      {" DEVICE_ADDED ", "libinput debug-events"},
      {" POINTER_MOTION", "libinput debug-events"},
      {" POINTER_BUTTON ", "libinput debug-events"},
      {" KEYBOARD_KEY ", "libinput debug-events"},
      {" TOUCH_FRAME ", "libinput debug-events"},
      {" TABLET_TOOL_", "libinput debug-events"},
      {":DESCRIPTOR ", "usbhid-dump"},
      {":STREAM ", "usbhid-dump"},
      {" event, serial ", "xev"},
      {"EVENT type ", "xinput test-xi2"},
      {" wl_pointer] ", "wev"},
      {" wl_keyboard] ", "wev"},
      {"Event: type ", "jstest"},
      {" --------- SYN_REPORT --------", "python-evdev"},
      {"sendevent /dev/input/", "a sendevent script"},
  };
  for (const auto& [sign, tool] : kSigns) {
    if (Contains(text, sign)) return tool;
  }
  return nullptr;
}

Format FormatOf(std::string_view text) {
  if (StartsEvemu(text)) return ForeignTool(text) == nullptr ? Format::kEvemu : Format::kUnknown;
  if (StartsEvtest(text)) return Format::kEvtest;
  if (StartsGetevent(text)) return Format::kGetevent;
  return StartsLibinput(text) ? Format::kLibinput : Format::kUnknown;
}

// And not a remark about such lines.
bool IsEvtestEvent(std::string_view text) {
  if (text.starts_with('#') && !text.starts_with("#Event:")) return false;
  text.remove_prefix(std::min(text.find("Event:"), text.size()));
  return TakeWords(text, "Event: time") && TakeWord(text).find_first_of("0123456789") == 0;
}

// hid-recorder's descriptor is posted above evemu's recordings too.
bool EvemuEventsFollow(LineReader& lines) {
  bool found = false;
  lines.LookAhead([&] {
    if (!lines.text().starts_with("E: ")) return true;
    found = !IsHidRecorder(lines.text());
    return false;
  });
  return found;
}

// People run evtest for a look at the device, and then record with another tool.
bool IsHeaderAboveAnotherFormat(LineReader& lines) {
  bool another_follows = false;
  lines.LookAhead([&] {
    if (IsEvtestEvent(lines.text())) return another_follows = false;
    const Format format = FormatOf(lines.text());
    another_follows |= format != Format::kUnknown && format != Format::kEvtest;
    // What follows an event in a pipe may be long in coming.
    return !lines.is_stream() || !(format == Format::kGetevent || lines.text().starts_with("E: "));
  });
  return another_follows;
}

// A page's front matter has keys too, and a report may give its "system:" and "version:".
bool OpensLibinputRecord(LineReader& lines) {
  if (lines.text().starts_with("%YAML")) return true;
  const std::int64_t first = lines.number();
  bool opens = true;
  bool lists_devices = false;
  lines.LookAhead([&] {
    const std::string_view text = lines.text();
    lists_devices |= Contains(text, "devices");
    if (StartsExcerpt(text) || Contains(text, "evdev")) {
      opens = lists_devices || lines.number() == first;
      return false;
    }
    if (lines.number() == first) return true;
    const Format format = text.size() > 1 ? FormatOf(text) : Format::kUnknown;
    opens = text != "---" && text != "# libinput record" &&
            (format == Format::kUnknown || format == Format::kLibinput);
    return opens;
  });
  return opens;
}

// apt's notices start as a device's name does.
bool IsNoticeAboveAnotherFormat(LineReader& lines) {
  if (!lines.text().starts_with("N:")) return false;
  Format next = Format::kUnknown;
  lines.LookAhead([&] {
    if (!lines.text().starts_with("N:")) next = FormatOf(lines.text());
    return next == Format::kUnknown;
  });
  return next != Format::kUnknown && next != Format::kEvemu;
}

}  // namespace

bool IsDeviceMenu(std::string_view text) {
  for (const char* start : {"No device specified", "Not running as root",
                            "Available devices:", "Select the device event number"}) {
    if (text.starts_with(start)) return true;
  }
  return text.starts_with("/dev/input/event") && TakeWord(text).ends_with(':');
}

Format DetectFormat(LineReader& lines, CommentHeader& comments) {
  constexpr int kMaxStrayLines = 1000;
  int stray_lines = 0;
  std::int64_t culprit = 0;
  const char* foreign = nullptr;
  bool skips_evtest = false;
  while (stray_lines <= kMaxStrayLines && lines.Next()) {
    Format format = FormatOf(lines.text());
    if (format == Format::kEvtest) {
      skips_evtest = skips_evtest || IsHeaderAboveAnotherFormat(lines);
      if (skips_evtest) format = Format::kUnknown;
    }
    if (IsNoticeAboveAnotherFormat(lines)) format = Format::kUnknown;
    if (format == Format::kLibinput && !OpensLibinputRecord(lines)) format = Format::kUnknown;
    const std::string_view text = lines.text();
    if (text.empty() || text == "---") continue;
    if (text.starts_with('#')) {
      comments.Take(lines);
      continue;
    }
    if (format != Format::kUnknown) {
      lines.NoteStart(stray_lines);
      lines.Unread();
      return format;
    }
    // Both getevent and libinput have a line "events:", and the next one tells which it is.
    if (IsDeviceMenu(text) || text == "events:") continue;
    if (stray_lines++ == 0) culprit = lines.number();
    if (const char* tool = ForeignTool(text); tool != nullptr && foreign == nullptr) {
      foreign = tool;
      culprit = lines.number();
    }
    if (IsHidRecorder(text) && !EvemuEventsFollow(lines)) {
      foreign = ForeignTool(lines.text());
      break;
    }
  }
  if (foreign != nullptr) {
    lines.Fail(std::string("this is from ") + foreign + ", which cannot be played: record with " +
                   kKnownFormats,
               culprit);
  }
  lines.Fail(stray_lines == 0 ? "the file holds no recording"
                              : std::string("this is not from ") + kKnownFormats,
             culprit);
  return Format::kUnknown;
}

}  // namespace inputwire::internal
