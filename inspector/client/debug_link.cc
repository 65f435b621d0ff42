#include "inspector/client/debug_link.h"

#include "dispatcher/server/listening_socket.h"
#include "helpers/words.h"
#include "inspector/keys/key_format.h"
#include "inspector/protocol/handshake.h"
#include "inspector/protocol/json.h"
#include "transport/os/os.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kMaxWaitingRecords = 16'384;

bool IsWanted(DebugRecord::Kind kind, Extras extras) {
  if (kind == DebugRecord::Kind::kGesture) return extras.Has(Extra::kGestures);
  if (kind == DebugRecord::Kind::kText) return extras.Has(Extra::kText);
  return kind <= DebugRecord::Kind::kLost;
}

}  // namespace

absl::StatusOr<std::unique_ptr<DebugLink>> DebugLink::Connect(const DebugClientOptions& options) {
  if (absl::Status status = CheckClaim(options.rights, options.label); !status.ok()) return status;
  auto socket = LineSocket::ConnectUnix(DebugSocketName(options.socket), options.timeout);
  if (!socket.ok()) return socket.status();
  auto link = std::make_unique<DebugLink>(std::move(*socket), options.timeout);
  link->extras_ = options.extras;
  if (absl::Status status = link->Authenticate(options); !status.ok()) return status;
  return link;
}

absl::Status DebugLink::Authenticate(const DebugClientOptions& options) {
  const absl::StatusOr<Identity> identity = Identity::LoadOrCreate(options.identity);
  if (!identity.ok()) return identity.status();
  const std::optional<PeerCredentials> host = CredentialsOf(fd());
  if (!host) return SystemError("cannot tell whose socket this is");

  absl::StatusOr<std::string> line = Read(After(Now(), timeout_));
  if (!line.ok()) return line.status();
  const absl::StatusOr<Challenge> challenge = ParseGreeting(*line, host->uid);
  if (!challenge.ok()) return challenge.status();
  socket_.WriteLine(identity->Prove(*challenge, options.rights, options.label));
  line = Read(After(Now(), timeout_));
  if (line.ok() && *line == "pending") {
    if (options.on_pending) options.on_pending(identity->key());
    line = Read(kNever);
  }
  if (!line.ok() || *line == "ok") return line.status();
  return absl::DataLossError("the host's answer is not understood");
}

absl::StatusOr<std::string> DebugLink::Call(std::string_view request) {
  if (failure_.ok()) socket_.WriteLine(request);
  for (const Timestamp deadline = After(Now(), timeout_);;) {
    absl::StatusOr<std::string> line = Read(deadline);
    if (!line.ok()) return line;
    std::string_view rest = *line;
    if (PopWord(rest) == "ok") return std::string(rest);
    Keep(*line);
  }
}

absl::StatusOr<DebugChanges> DebugLink::NextChanges(Duration timeout) {
  const Timestamp deadline = After(Now(), timeout);
  // After the first change, it takes only what has come already.
  while (ReadNews(changes_.empty() ? deadline : Timestamp())) {
  }
  if (changes_.empty() && !failure_.ok()) return failure_;
  return std::exchange(changes_, {});
}

absl::StatusOr<std::optional<DebugRecord>> DebugLink::NextRecord(Duration timeout) {
  const Timestamp deadline = After(Now(), timeout);
  while (records_.empty() && ReadNews(deadline)) {
  }
  if (records_.empty()) {
    if (!failure_.ok()) return failure_;
    return std::nullopt;
  }
  DebugRecord record = std::move(records_.front());
  records_.pop_front();
  return record;
}

absl::StatusOr<std::optional<std::string>> DebugLink::TryRead(Timestamp deadline) {
  if (!failure_.ok()) return failure_;
  absl::StatusOr<std::string> line = socket_.ReadLine(deadline);
  if (absl::IsDeadlineExceeded(line.status())) return std::nullopt;
  if (absl::IsUnavailable(line.status())) {
    return failure_ = absl::UnavailableError("the host has gone, or switched debug access off");
  }
  if (!line.ok()) return failure_ = line.status();
  std::string_view rest = *line;
  if (PopWord(rest) == "error") return failure_ = absl::PermissionDeniedError(SafeText(rest));
  return std::move(*line);
}

absl::StatusOr<std::string> DebugLink::Read(Timestamp deadline) {
  absl::StatusOr<std::optional<std::string>> line = TryRead(deadline);
  if (!line.ok()) return line.status();
  if (!*line) return failure_ = absl::DeadlineExceededError("the server does not answer");
  return std::move(**line);
}

bool DebugLink::ReadNews(Timestamp deadline) {
  const std::optional<std::string> line = TryRead(deadline).value_or(std::nullopt);
  if (line) Keep(*line);
  return line.has_value();
}

// What a later version may add is passed over.
void DebugLink::Keep(std::string_view news) {
  const std::string_view word = PopWord(news);
  if (word == "changed") {
    if (news == "windows") changes_.Set(DebugChange::kWindows);
    if (news == "focus") changes_.Set(DebugChange::kFocus);
    if (news == "channels") changes_.Set(DebugChange::kConnections);
  } else if (word == "record") {
    std::optional<DebugRecord> record = RecordFromJson(news);
    if (!record) failure_ = absl::DataLossError("the host's record is not understood");
    if (record && IsWanted(record->kind, extras_)) Keep(std::move(*record));
  }
}

void DebugLink::Keep(DebugRecord record) {
  constexpr DebugRecord::Kind kLost = DebugRecord::Kind::kLost;
  if (records_.size() < kMaxWaitingRecords) return records_.push_back(std::move(record));
  if (records_.back().kind != kLost) records_.push_back({.kind = kLost});
  records_.back().lost += record.kind == kLost ? record.lost : 1;
}

}  // namespace inputwire::internal
