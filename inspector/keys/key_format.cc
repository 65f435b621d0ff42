#include "inspector/keys/key_format.h"

#include <sodium.h>

#include <algorithm>
#include <array>
#include <utility>

#include "inspector/protocol/json_text.h"
#include "inspector/protocol/text.h"
#include "transport/os/safe_text.h"

namespace inputwire {
namespace {

constexpr std::string_view kKeyPrefix = "ed25519:";
constexpr std::string_view kMagic = "inputwire-keys";
constexpr std::string_view kVersion = "1";

using RightName = std::pair<DebugRight, std::string_view>;
constexpr std::array kRightNames = {RightName{DebugRight::kInspect, "inspect"},
                                    RightName{DebugRight::kMonitor, "monitor"},
                                    RightName{DebugRight::kInject, "inject"}};

// All but ASCII is spelled out, or a no-break space would look like the space that was expected.
absl::Status Expected(std::string_view what, std::string_view found) {
  return absl::DataLossError("expected " + std::string(what) + ", not " +
                             internal::AsJson(internal::Utf8Prefix(found, 100)).text);
}

absl::Status CheckHeader(std::string_view line) {
  std::string_view version = line;
  if (internal::PopWord(version) != kMagic || !internal::ParseNumber<unsigned>(version)) {
    return Expected("\"inputwire-keys 1\"", line);
  }
  if (version == kVersion) return absl::OkStatus();
  return absl::DataLossError("the file is version " + std::string(version) + ", and this reads 1");
}

absl::Status AddEntry(std::string_view line, std::vector<ApprovedKey>& keys) {
  std::string_view word = internal::PopWord(line);
  const std::optional<DebugKey> key = ParseDebugKey(word);
  if (!key) return Expected("\"ed25519:\" and 64 hex digits", word);
  word = internal::PopWord(line);
  const std::optional<DebugRights> rights = ParseDebugRights(word);
  if (!rights) return Expected("rights, such as \"inspect,monitor,inject\"", word);
  if (!IsKeyLabel(line)) return Expected("a label of up to 128 bytes of printable UTF-8", line);
  if (std::ranges::count(keys, *key, &ApprovedKey::key) > 0) {
    return absl::DataLossError("this key is listed twice");
  }
  if (keys.size() == internal::kMaxApprovedKeys) return absl::DataLossError("too many keys");
  keys.push_back({*key, *rights, std::string(line)});
  return absl::OkStatus();
}

}  // namespace

std::string Describe(DebugRights rights) {
  std::string text;
  for (const auto& [right, name] : kRightNames) {
    if (rights.Has(right)) text.append(text.empty() ? "" : ",").append(name);
  }
  return text;
}

std::string Fingerprint(const DebugKey& key) {
  std::array<std::uint8_t, crypto_hash_sha256_BYTES> hash{};
  crypto_hash_sha256(hash.data(), key.bytes.data(), key.bytes.size());
  std::array<char, 44> text{};
  return std::string("SHA256:") + sodium_bin2base64(text.data(), text.size(), hash.data(),
                                                    hash.size(),
                                                    sodium_base64_VARIANT_ORIGINAL_NO_PADDING);
}

std::string FormatDebugKey(const DebugKey& key) {
  return std::string(kKeyPrefix) + internal::ToHex(key.bytes);
}

std::optional<DebugKey> ParseDebugKey(std::string_view text) {
  DebugKey key;
  if (!text.starts_with(kKeyPrefix) ||
      !internal::FromHex(text.substr(kKeyPrefix.size()), key.bytes)) {
    return std::nullopt;
  }
  return key;
}

std::optional<DebugRights> ParseDebugRights(std::string_view text) {
  DebugRights rights;
  while (true) {
    const std::size_t comma = text.find(',');
    const auto* known = std::ranges::find(kRightNames, text.substr(0, comma), &RightName::second);
    if (known == kRightNames.end()) return std::nullopt;
    rights.Set(known->first);
    if (comma == std::string_view::npos) return rights;
    text.remove_prefix(comma + 1);
  }
}

bool IsKeyLabel(std::string_view text) {
  return text.size() <= internal::kMaxLabel && internal::Trim(text) == text &&
         internal::SafeText(text) == text;
}

namespace internal {

absl::Status CheckClaim(DebugRights rights, std::string_view label) {
  if (ParseDebugRights(Describe(rights)) != rights) {
    return absl::InvalidArgumentError("a key needs one or more of inspect, monitor and inject");
  }
  if (!IsKeyLabel(label)) {
    return absl::InvalidArgumentError(
        "a label is up to 128 bytes of printable UTF-8, with no space at either end");
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<ApprovedKey>> ParseKeyFile(std::string_view text) {
  if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff") ||
      text.substr(0, 2).find('\0') != std::string_view::npos) {
    return absl::DataLossError("1: the file is UTF-16 or binary, and must be UTF-8");
  }
  if (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
  std::vector<ApprovedKey> keys;
  bool has_header = false;
  for (int number = 1; !text.empty(); ++number) {
    const std::string_view line = Trim(PopLine(text));
    if (line.empty() || line.starts_with('#')) continue;
    absl::Status status = absl::DataLossError("a line ends in CR alone, and needs LF or CRLF");
    if (line.find('\r') == std::string_view::npos) {
      status = has_header ? AddEntry(line, keys) : CheckHeader(line);
    }
    if (!status.ok()) {
      return absl::DataLossError(std::to_string(number) + ": " + std::string(status.message()));
    }
    has_header = true;
  }
  if (!has_header) return absl::DataLossError("1: the file is empty, with no \"inputwire-keys 1\"");
  return keys;
}

std::string FormatKeyFile(const std::vector<ApprovedKey>& keys) {
  std::string text = std::string(kMagic) + " " + std::string(kVersion) + "\n";
  for (const ApprovedKey& entry : keys) {
    text += FormatDebugKey(entry.key) + " " + Describe(entry.rights);
    text += entry.label.empty() ? "\n" : " " + entry.label + "\n";
  }
  return text;
}

}  // namespace internal
}  // namespace inputwire
