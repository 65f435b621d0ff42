#pragma once

#include <array>
#include <charconv>
#include <concepts>
#include <string>

#include "absl/strings/str_format.h"
#include "cli/event_text.h"
#include "helpers/each_flag.h"
#include "inputwire/names.h"
#include "transport/os/safe_text.h"

namespace inputwire::cli {

// Builds a JSON object, or the same as "name=value" for a person.
class Members {
 public:
  explicit Members(bool json) : json_(json) {}

  bool json() const { return json_; }
  const internal::JsonObject& object() const { return object_; }
  const std::string& words() const { return words_; }
  std::string text() const { return json_ ? object_.text() : "{" + words_ + "}"; }

  // `value` is written the same way in both.
  Members& Raw(std::string_view name, std::string_view value) {
    if (json_) {
      object_.Add(name, internal::JsonText{std::string(value)});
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

  // The shortest digits that read back as the same number.
  Members& Add(std::string_view name, std::floating_point auto value) {
    std::array<char, 128> digits;
    const auto end =
        std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed).ptr;
    std::string number(digits.begin(), end);
    if (!json_) number = absl::StrFormat("%.6g", value);
    return Raw(name, json_ && number.find('.') == std::string::npos ? number + ".0" : number);
  }

  Members& Add(std::string_view name, Vector3 vector) {
    return Raw(name,
               Members(json_).Add("x", vector.x).Add("y", vector.y).Add("z", vector.z).text());
  }

  // Left out unless it is on.
  Members& Flag(std::string_view name, bool on) { return on ? Add(name, true) : *this; }

  // Other people's text.
  Members& Quote(std::string_view name, std::string_view text) {
    return json_ ? Add(name, text) : Raw(name, "\"" + internal::SafeText(text) + "\"");
  }

  // A program gets numbers for these two, and a person names.
  template <typename Enum>
  Members& Code(std::string_view name, Enum code) {
    return json_ ? Number(name, code) : Raw(name, CodeName(static_cast<unsigned>(code)));
  }
  Members& Add(Modifiers modifiers) {
    if (modifiers.empty()) return *this;
    return json_ ? Number("modifiers", modifiers.bits()) : Raw("modifiers", Names(modifiers));
  }

  Members& Add(EventFlags flags) {
    internal::ForEachFlag(flags, [&](EventFlag flag) {
      if (Name(flag) != "unknown") Add(Name(flag), true);
    });
    return *this;
  }

  Members& Add(WindowId window) {
    return window != WindowId{} ? Number("window_id", window) : *this;
  }

  template <typename T>
  Members& Number(std::string_view name, T value) {
    return Raw(name, internal::AsJson(value).text);
  }

 private:
  bool json_;
  internal::JsonObject object_;
  std::string words_;
};

inline void AppendToList(internal::JsonArray& list, const Members& item) {
  list.Add(internal::JsonText{item.text()});
}

}  // namespace inputwire::cli
