#include "cli/debug/terminal_debug_access.h"

#include <poll.h>
#include <unistd.h>

#include <array>

#include "absl/strings/str_format.h"
#include "helpers/words.h"

namespace inputwire::cli {
namespace {

constexpr std::size_t kMaxAnswer = 256;

// Nothing is written to a terminal that is paused, or a pipe that is full.
bool Tell(const std::string& text) {
  pollfd output{STDERR_FILENO, POLLOUT, 0};
  return poll(&output, 1, 0) == 1 && output.revents == POLLOUT &&
         write(STDERR_FILENO, text.data(), text.size()) > 0;
}

// A background job that reads its terminal is stopped, and all input with it.
bool InBackground() {
  const pid_t foreground = tcgetpgrp(STDIN_FILENO);
  return foreground >= 0 && foreground != getpgrp();
}

std::string Powers(DebugRights rights) {
  std::string text;
  if (rights.Has(DebugRight::kInspect)) text += "  inspect: see windows and their titles\n";
  if (rights.Has(DebugRight::kMonitor)) text += "  monitor: see all input, passwords included\n";
  if (rights.Has(DebugRight::kInject)) text += "  inject: type and tap as you\n";
  return text;
}

}  // namespace

TerminalDebugAccess::TerminalDebugAccess(Dispatcher& dispatcher, DebugServerOptions options)
    : looper_(dispatcher.looper()), server_(dispatcher, WithCallbacks(std::move(options))) {}

DebugServerOptions TerminalDebugAccess::WithCallbacks(DebugServerOptions options) {
  options.confirm = [this](const AccessRequest& request) { Ask(request); };
  options.on_withdrawn = [this](AccessRequestId id) { Settle(id, AccessAnswer::kDeny, "lapsed"); };
  options.on_diagnostic = [](const Diagnostic& diagnostic) { Tell(diagnostic.message + "\n"); };
  return options;
}

void TerminalDebugAccess::Ask(const AccessRequest& request) {
  open_.insert(request.id);
  const bool shown = Tell(absl::StrFormat(
      "Debug request %1$d, from process %2$d of user %3$d, which calls itself \"%4$s\"\n"
      "  key %5$s\n%6$sType \"once %1$d\", \"always %1$d\" or \"deny %1$d\".\n",
      static_cast<std::uint64_t>(request.id), request.peer.pid, request.peer.uid, request.label,
      request.fingerprint, Powers(request.rights)));
  if (!input_) {
    auto watch = looper_.AddWatch(STDIN_FILENO, Interest::kReadable, [this] { ReadAnswers(); });
    if (watch.ok()) input_ = std::move(*watch);
  }
  if (!shown || !input_ || InBackground()) {
    Settle(request.id, AccessAnswer::kCannotAsk,
           "denied, with no terminal to ask; see `inputwire keys`");
  }
}

void TerminalDebugAccess::ReadAnswers() {
  std::array<char, kMaxAnswer> chunk;
  const ssize_t size = InBackground() ? 0 : read(STDIN_FILENO, chunk.data(), chunk.size());
  if (size <= 0) {
    while (!open_.empty())
      Settle(*open_.begin(), AccessAnswer::kCannotAsk, "denied, as input ended");
    return;
  }
  for (const char next : std::string_view(chunk.data(), static_cast<std::size_t>(size))) {
    if (next == '\n') {
      TakeAnswer(internal::Trim(std::exchange(typed_, {})));
    } else if (typed_.size() < kMaxAnswer) {
      typed_ += next;
    }
  }
}

void TerminalDebugAccess::TakeAnswer(std::string_view line) {
  const std::string_view word = internal::PopWord(line);
  const AccessRequestId id{internal::ParseNumber<std::uint64_t>(line).value_or(0)};
  if (open_.contains(id)) {
    if (word == "once") return Settle(id, AccessAnswer::kAllowOnce, "allowed once");
    if (word == "always") return Settle(id, AccessAnswer::kAllowAlways, "allowed from now on");
    if (word == "deny") return Settle(id, AccessAnswer::kDeny, "denied");
  }
  if (!word.empty()) Tell("Type once, always or deny, and the number of an open request.\n");
}

void TerminalDebugAccess::Settle(AccessRequestId id, AccessAnswer answer,
                                 const std::string& outcome) {
  open_.erase(id);
  if (open_.empty()) input_.reset();
  server_.Answer(id, answer);
  Tell(absl::StrFormat("Debug request %d: %s\n", static_cast<std::uint64_t>(id), outcome));
}

}  // namespace inputwire::cli
