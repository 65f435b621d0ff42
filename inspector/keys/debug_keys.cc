#include "inputwire/debug_keys.h"

#include <sys/stat.h>

#include <algorithm>
#include <functional>

#include "inspector/keys/key_format.h"
#include "inspector/keys/private_file.h"
#include "inspector/protocol/handshake.h"

namespace inputwire {
namespace {

using Keys = std::vector<ApprovedKey>;

absl::Status EditKeys(const std::string& path, const std::function<absl::Status(Keys&)>& edit) {
  const absl::StatusOr<std::string> file = internal::PathOrDefault(path, internal::kKeyFileName);
  if (!file.ok()) return file.status();
  const absl::StatusOr<UniqueFd> lock = internal::LockForWriting(*file);
  if (!lock.ok()) return lock.status();
  absl::StatusOr<Keys> keys = ListKeys(*file);
  if (!keys.ok()) return keys.status();
  if (absl::Status status = edit(*keys); !status.ok()) return status;
  return internal::ReplacePrivateFile(*file, internal::FormatKeyFile(*keys));
}

}  // namespace

absl::StatusOr<DebugKey> OwnDebugKey(const std::string& identity) {
  const auto pair = internal::Identity::LoadOrCreate(identity);
  if (!pair.ok()) return pair.status();
  return pair->key();
}

absl::StatusOr<Keys> ListKeys(const std::string& path) {
  const absl::StatusOr<std::string> file = internal::PathOrDefault(path, internal::kKeyFileName);
  if (!file.ok()) return file.status();
  const absl::StatusOr<std::string> text = internal::ReadPrivateFile(*file, S_IWGRP | S_IWOTH);
  if (absl::IsNotFound(text.status())) return Keys{};
  if (!text.ok()) return text.status();
  absl::StatusOr<Keys> keys = internal::ParseKeyFile(*text);
  if (keys.ok()) return keys;
  return absl::DataLossError(*file + ":" + std::string(keys.status().message()) +
                             "; mend or remove the file");
}

absl::Status ApproveKey(const std::string& path, const ApprovedKey& approved) {
  absl::Status status = internal::CheckClaim(approved.rights, approved.label);
  if (!status.ok()) return status;
  return EditKeys(path, [&](Keys& keys) {
    const auto known = std::ranges::find(keys, approved.key, &ApprovedKey::key);
    if (known != keys.end()) {
      known->rights.Set(approved.rights);
      known->label = approved.label;
    } else if (keys.size() < internal::kMaxApprovedKeys) {
      keys.push_back(approved);
    } else {
      return absl::ResourceExhaustedError("the key file is full: revoke a key first");
    }
    return absl::OkStatus();
  });
}

absl::Status RevokeKey(const std::string& path, const DebugKey& key) {
  return EditKeys(path, [&](Keys& keys) {
    if (std::erase_if(keys, [&](const ApprovedKey& entry) { return entry.key == key; }) == 0) {
      return absl::NotFoundError(Fingerprint(key) + " is not an approved key");
    }
    return absl::OkStatus();
  });
}

absl::Status ClearKeys(const std::string& path) {
  return EditKeys(path, [](Keys& keys) {
    keys.clear();
    return absl::OkStatus();
  });
}

}  // namespace inputwire
