#pragma once

#include <memory>
#include <set>
#include <string>
#include <string_view>

#include "inputwire/debug_server.h"

namespace inputwire::cli {

// A debug server that asks on standard error and takes answers from standard input, and waits for
// neither. An answer names its question, so one that is typed late cannot allow the next.
class TerminalDebugAccess {
 public:
  // It supplies the callbacks of `options`.
  TerminalDebugAccess(Dispatcher& dispatcher, DebugServerOptions options);

  DebugServer& server() { return server_; }

 private:
  DebugServerOptions WithCallbacks(DebugServerOptions options);
  void Ask(const AccessRequest& request);
  void ReadAnswers();
  void TakeAnswer(std::string_view line);
  void Settle(AccessRequestId id, AccessAnswer answer, const std::string& outcome);

  Looper& looper_;
  std::set<AccessRequestId> open_;
  std::string typed_;
  std::unique_ptr<Looper::Watch> input_;  // Only while a question is open.
  DebugServer server_;
};

}  // namespace inputwire::cli
