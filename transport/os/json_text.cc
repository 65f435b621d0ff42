#include "transport/os/json_text.h"

#include "absl/strings/str_cat.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {
namespace {

void AppendJsonEscape(std::uint32_t code, std::string& json) {
  constexpr std::string_view kWithLetters = "\"\\\b\f\n\r\t";
  constexpr std::string_view kLetters = "\"\\bfnrt";
  const auto append_unit = [&](std::uint32_t unit) {
    absl::StrAppend(&json, "\\u", absl::Hex(unit, absl::kZeroPad4));
  };
  if (code < 0x80 && kWithLetters.find(static_cast<char>(code)) != std::string_view::npos) {
    json += {'\\', kLetters[kWithLetters.find(static_cast<char>(code))]};
  } else if (code <= 0xffff) {
    append_unit(code);
  } else {
    append_unit(0xd800 + ((code - 0x10000) >> 10));
    append_unit(0xdc00 + (code & 0x3ff));
  }
}

}  // namespace

JsonText AsJson(std::string_view text, JsonCharset charset) {
  constexpr Character kReplacement{0xfffd, 1};
  std::string json = "\"";
  while (!text.empty()) {
    const std::optional<Character> valid = FirstCharacter(text);
    const auto [code, size] = valid.value_or(kReplacement);
    const bool in_charset = code < 0x7f || charset == JsonCharset::kUtf8;
    if (valid && in_charset && code >= ' ' && code != '"' && code != '\\') {
      json += text.substr(0, size);
    } else {
      AppendJsonEscape(code, json);
    }
    text.remove_prefix(size);
  }
  return {json + "\""};
}

}  // namespace inputwire::internal
