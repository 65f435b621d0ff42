// Any bytes either fail with a line number, or give keys that are written and read back the same.
// No key or right comes from anywhere but the text, and cutting the text short never adds one.

#include <algorithm>
#include <cctype>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "inspector/keys/key_format.h"

namespace {

void Require(bool holds) {
  if (!holds) std::abort();
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using inputwire::ApprovedKey;
  namespace internal = inputwire::internal;

  const std::string text(data, data + size);
  const auto keys = internal::ParseKeyFile(text);
  if (!keys.ok()) {
    Require(absl::IsDataLoss(keys.status()) && std::isdigit(keys.status().message()[0]) != 0);
    return 0;
  }
  const auto again = internal::ParseKeyFile(internal::FormatKeyFile(*keys));
  Require(again.ok() && *again == *keys);

  std::string lower = text;
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  for (const ApprovedKey& entry : *keys) {
    Require(!entry.rights.empty() && lower.find(FormatDebugKey(entry.key)) != lower.npos);
  }
  for (std::size_t cut = 1; cut <= std::min<std::size_t>(size, 32); ++cut) {
    const auto fewer = internal::ParseKeyFile(std::string_view(text).substr(0, size - cut));
    if (!fewer.ok()) continue;
    for (const ApprovedKey& entry : *fewer) {
      const auto whole = std::ranges::find(*keys, entry.key, &ApprovedKey::key);
      Require(whole != keys->end() && whole->rights.Has(entry.rights));
    }
  }
  return 0;
}
