#pragma once

#include <optional>
#include <vector>

#include "inputwire/consumer.h"
#include "inputwire/local_channel.h"
#include "tests/support/choices.h"
#include "tests/support/random_session.h"
#include "tests/support/session_ledger.h"
#include "tests/support/stream_checker.h"
#include "tests/support/transcript.h"

namespace inputwire::test {

// One of a random session's clients: on either lane or in the host, of release 0.1's kind or asking
// for more, and drawing, polling or stalled by turns.
class SessionClient {
 public:
  SessionClient(Dispatcher& dispatcher, const Clock& clock, Choices& choose, SessionLedger& ledger,
                SessionOutcome& outcome, std::optional<ChannelKind> lockstep);
  SessionClient(const SessionClient&) = delete;
  SessionClient& operator=(const SessionClient&) = delete;
  ~SessionClient();

  Token token() const { return token_; }
  const StreamChecker& checker() const { return checker_; }
  const Transcript& transcript() const { return transcript_; }

  void Step();

  // What a client that draws does in each frame, unless it is stalled.
  void Draw();

  // Reads and finishes all that there is. Returns whether there was anything.
  bool CatchUp();

 private:
  bool Take();
  void Receive(const InputEvent& event);
  void Fail(const std::string& fault);

  Dispatcher& dispatcher_;
  const Clock& clock_;
  Choices& choose_;
  SessionLedger& ledger_;
  SessionOutcome& outcome_;
  Extras extras_;
  Token token_;
  std::optional<InputConsumer> consumer_;
  std::optional<LocalChannel> local_;
  PreallocatedEventFactory factory_;
  StreamChecker checker_;
  bool in_lockstep_;
  Transcript transcript_;
  std::vector<Receipt> unfinished_;
  bool stalled_ = false;
};

}  // namespace inputwire::test
