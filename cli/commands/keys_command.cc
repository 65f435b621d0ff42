#include <algorithm>
#include <cstdio>

#include "absl/strings/str_format.h"
#include "cli/commands.h"
#include "cli/debug/debug_options.h"
#include "transport/os/safe_text.h"

namespace inputwire::cli {
namespace {

absl::Status ListApproved(const std::string& file) {
  const absl::StatusOr<std::vector<ApprovedKey>> keys = ListKeys(file);
  if (!keys.ok()) return keys.status();
  if (keys->empty())
    std::fputs("No key is approved. `inputwire keys add` approves yours.\n", stderr);
  std::string text;
  for (const ApprovedKey& entry : *keys) {
    absl::StrAppendFormat(&text, "%s  %-22s  %s\n", Fingerprint(entry.key), Describe(entry.rights),
                          entry.label);
  }
  return Print(text);
}

absl::Status ShowOwnKey(const Arguments& arguments) {
  const absl::StatusOr<DebugKey> own_key = OwnDebugKey(arguments.Text("identity"));
  if (!own_key.ok()) return own_key.status();
  return Print(FormatDebugKey(*own_key) + "\n" + Fingerprint(*own_key) + "\n");
}

absl::Status AddKey(Arguments& arguments, const std::string& file) {
  const auto rights = ParseDebugRights(arguments.Text("rights", "inspect"));
  if (!rights) return arguments.Reject("--rights takes some of inspect,monitor,inject");
  const bool own = arguments.operands().size() == 1;
  ApprovedKey entry{.rights = *rights,
                    .label = own || arguments.Has("label") ? LabelFrom(arguments) : ""};
  if (!arguments.status().ok()) return arguments.status();
  if (own) {
    const absl::StatusOr<DebugKey> own_key = OwnDebugKey(arguments.Text("identity"));
    if (!own_key.ok()) return own_key.status();
    entry.key = *own_key;
  } else if (const std::optional<DebugKey> key = ParseDebugKey(arguments.operands()[1])) {
    entry.key = *key;
  } else {
    return arguments.Reject("a key is \"ed25519:\" and 64 hex digits, as `keys show` prints it");
  }
  if (absl::Status status = ApproveKey(file, entry); !status.ok()) return status;
  return Print("Approved " + Fingerprint(entry.key) + " for " + Describe(entry.rights) + "\n");
}

absl::Status RevokeNamed(const std::string& file, const std::string& name) {
  absl::StatusOr<std::vector<ApprovedKey>> keys = ListKeys(file);
  if (!keys.ok()) return keys.status();
  // A client chooses its label, so one that looks like another's fingerprint must not shield that.
  const bool by_key = name.starts_with("SHA256:") || ParseDebugKey(name);
  std::erase_if(*keys, [&](const ApprovedKey& entry) {
    if (!by_key) return entry.label != name;
    return Fingerprint(entry.key) != name && entry.key != ParseDebugKey(name);
  });
  const std::string quoted = "\"" + internal::SafeText(name) + "\"";
  if (keys->empty()) return absl::NotFoundError("no approved key is called " + quoted);
  if (keys->size() > 1) {
    return absl::FailedPreconditionError("several keys are called " + quoted +
                                         ": give a fingerprint from `keys list`");
  }
  if (absl::Status status = RevokeKey(file, keys->front().key); !status.ok()) return status;
  return Print("Revoked " + Fingerprint(keys->front().key) + "\n");
}

absl::Status RunKeys(Arguments& arguments) {
  if (!arguments.status().ok()) return arguments.status();
  const std::vector<std::string>& words = arguments.operands();
  const auto is = [&](std::string_view verb, std::size_t operands) {
    return words.size() == operands + 1 && words[0] == verb;
  };
  const std::string file = arguments.Text("key-file");
  if (is("list", 0)) return ListApproved(file);
  if (is("show", 0)) return ShowOwnKey(arguments);
  if (is("add", 0) || is("add", 1)) return AddKey(arguments, file);
  if (is("revoke", 1)) return RevokeNamed(file, words[1]);
  if (is("clear", 0)) return ClearKeys(file);
  return arguments.Reject("expected list, show, add [KEY], revoke FINGERPRINT|KEY|LABEL or clear");
}

}  // namespace

Command KeysCommand() {
  return {
      .name = "keys",
      .operands = "list | show | add [KEY] | revoke FINGERPRINT|KEY|LABEL | clear",
      .summary = "Manage the keys that have debug access, or show your own.",
      .options = {kKeyFileOption,
                  {"rights", "LIST", "For add: some of inspect,monitor,inject (default: inspect)."},
                  kLabelOption,
                  kIdentityOption},
      .examples = {"inputwire keys add --rights inspect,inject", "inputwire keys list",
                   "inputwire keys revoke test-rig"},
      .run = RunKeys,
  };
}

}  // namespace inputwire::cli
