#pragma once

// JSON on one line, with members in the order given. nlohmann-json writes the strings. It cannot
// write the whole, since each output has its own released precision for a number with a fraction,
// which is added as text.

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>

#include "inputwire/clock.h"
#include "inputwire/export.h"

namespace inputwire::internal {

// A value that is JSON already.
struct JsonText {
  std::string text;
};

enum class JsonCharset : bool { kAscii, kUtf8 };

// Any bytes will do: those that are not UTF-8 become U+FFFD.
INPUTWIRE_API JsonText AsJson(std::string_view text, JsonCharset charset = JsonCharset::kAscii);

inline JsonText AsJson(JsonText json) { return json; }

// In nanoseconds.
inline JsonText AsJson(Duration time) { return {std::to_string(time.count())}; }
inline JsonText AsJson(Timestamp time) { return AsJson(time.time_since_epoch()); }

template <typename T>
  requires std::integral<T> || std::is_enum_v<T>
JsonText AsJson(T value) {
  if constexpr (std::is_enum_v<T>) {
    return AsJson(static_cast<std::underlying_type_t<T>>(value));
  } else if constexpr (std::is_same_v<T, bool>) {
    return {value ? "true" : "false"};
  } else {
    return {std::to_string(value)};
  }
}

class JsonArray {
 public:
  template <typename T>
  void Add(const T& value) {
    items_.append(items_.empty() ? "" : ",").append(AsJson(value).text);
  }

  friend JsonText AsJson(const JsonArray& array) { return {"[" + array.items_ + "]"}; }

 private:
  std::string items_;
};

class JsonObject {
 public:
  template <typename T>
  JsonObject& Add(std::string_view name, const T& value) {
    return Append(AsJson(name).text + ":" + AsJson(value).text);
  }

  JsonObject& AddAll(const JsonObject& other) {
    return other.members_.empty() ? *this : Append(other.members_);
  }

  std::string text() const { return "{" + members_ + "}"; }
  friend JsonText AsJson(const JsonObject& object) { return {object.text()}; }

 private:
  JsonObject& Append(const std::string& members) {
    members_.append(members_.empty() ? "" : ",").append(members);
    return *this;
  }

  std::string members_;
};

}  // namespace inputwire::internal
