#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include <cerrno>

#include "tests/outbox/rig.h"
#include "tests/outbox/session.h"
#include "tests/support/fd_limit.h"
#include "tests/support/fixture.h"
#include "tests/support/random_session.h"

namespace {

enum class Libwayland : std::uint8_t { kReal, kWritesToAnotherDescriptor, kNeverLogs };
Libwayland libwayland = Libwayland::kReal;
int another_descriptor = -1;

}  // namespace

// These two stand in for a libwayland that is not as the outbox assumes.

int wl_client_get_fd(wl_client* client) {
  if (libwayland == Libwayland::kWritesToAnotherDescriptor) return another_descriptor;
  static const auto real =
      reinterpret_cast<decltype(&wl_client_get_fd)>(dlsym(RTLD_NEXT, "wl_client_get_fd"));
  return real(client);
}

wl_protocol_logger* wl_display_add_protocol_logger(wl_display* display,
                                                   wl_protocol_logger_func_t log, void* data) {
  if (libwayland == Libwayland::kNeverLogs)
    log = [](void*, wl_protocol_logger_type, const wl_protocol_logger_message*) {};
  return reinterpret_cast<decltype(&wl_display_add_protocol_logger)>(
      dlsym(RTLD_NEXT, "wl_display_add_protocol_logger"))(display, log, data);
}

namespace inputwire::test {
namespace {

using Event = WaylandEvent;

class OutboxTest : public Fixture {
 protected:
  void Start(inputwire_outbox_options options = {}) { app = &rig.emplace(options).Connect(); }

  // Each in a turn of its own.
  void Send(const WaylandEvents& events, OutboxApp* to = nullptr) {
    for (const Event& event : events) (to != nullptr ? to : app)->Post(event);
    rig->Turn();
  }

  void Move(int x) { Send({{"pointer", "motion", {0, x, 0}}, kFrame}); }

  // Until it is behind. A frame of each kind shows the outbox where the next begins.
  void Stall(OutboxApp* which = nullptr) {
    which = which != nullptr ? which : app;
    while (rig->told[which->client()].empty()) Send({kFiller}, which);
    Send({kFrame, {"touch", "frame"}, {"pen", "frame", {0}}, {"window", "configure", {0}}, kFiller},
         which);
  }

  WaylandEvents Resume() {
    WaylandEvents events = rig->CatchUp(*app);
    events.erase(events.begin(), std::find(events.rbegin(), events.rend(), kFiller).base());
    return events;
  }

  const Event kFrame{"pointer", "frame"};
  const Event kFiller{"stranger", "number", {77}};
  std::optional<OutboxRig> rig;
  OutboxApp* app = nullptr;
};

TEST_F(OutboxTest, AStalledClientStaysConnectedAndTheCompositorHearsOfItAndOfItsReturn) {
  Start();
  OutboxApp& other = rig->Connect();
  WaylandEvents sent;
  for (int i = 0; i < 5000; ++i) {
    Send({sent.emplace_back(i % 100 == 0 ? Event{"keyboard", "keymap", {1, i, i}}
                                         : Event{"keyboard", "key", {i, i, 30, i % 2}})});
  }
  Send({kFiller}, &other);
  EXPECT_THAT(other.Read(), ElementsAre(kFiller));
  EXPECT_THAT(rig->told[app->client()], ElementsAre("behind"));
  EXPECT_EQ(rig->CatchUp(*app), sent);
  EXPECT_THAT(rig->told[app->client()], ElementsAre("behind", "caught up"));
}

TEST_F(OutboxTest, MovesMergeUpToAPressWhichKeepsItsOwnFrame) {
  Start();
  Stall();
  const WaylandEvents press{
      {"pointer", "motion", {0, 50, 0}}, {"pointer", "button", {1, 1, 272, 1}}, kFrame};
  for (int x = 0; x < 1000; ++x)
    Send({{"relative", "relative_motion", {0, x, 3, -1, 7, 0}},
          {"pointer", "motion", {0, x, 0}},
          kFrame});
  Send(press);
  for (int x = 0; x < 1000; ++x) Move(x);
  const Event last{"pointer", "motion", {0, 999, 0}};
  EXPECT_THAT(Resume(),
              ElementsAre(Event{"relative", "relative_motion", {0, 999, 3000, -1000, 7000, 0}},
                          last, kFrame, press[0], press[1], kFrame, last, kFrame));
}

TEST_F(OutboxTest, AScrollAddsUpUntilItTurnsOrChangesItsSourceOrItsSumWouldOverflow) {
  Start();
  Stall();
  const auto scroll = [](int source, int amount) {
    return WaylandEvents{{"pointer", "axis_source", {source}},
                         {"pointer", "axis", {0, 0, amount}},
                         {"pointer", "frame"}};
  };
  for (const auto& [source, amount] :
       {std::pair(0, 2), {0, 3}, {0, -1}, {1, -1}, {1, -INT32_MAX}, {1, -5}})
    Send(scroll(source, amount));
  WaylandEvents expected;
  for (const auto& [source, amount] : {std::pair(0, 5), {0, -1}, {1, INT32_MIN}, {1, -5}}) {
    std::ranges::copy(scroll(source, amount), std::back_inserter(expected));
  }
  EXPECT_EQ(Resume(), expected);
}

TEST_F(OutboxTest, FingersPensGesturesAndDragsMergeThoughTheyTakeTurns) {
  Start();
  Stall();
  for (int i = 1; i <= 10; ++i) {
    Send({{"touch", "motion", {i, i % 2, i, 0}},
          {"touch", "frame"},
          {"pen", i % 2 == 0 ? "pressure" : "distance", {i}},
          {"pen", "frame", {i}},
          {"pinch", "update", {i, 1, 2, i, 3}},
          {"drag", "motion", {i, i, i}}});
  }
  EXPECT_THAT(Resume(), ElementsAre(Event{"touch", "motion", {9, 1, 9, 0}},
                                    Event{"touch", "motion", {10, 0, 10, 0}},
                                    Event{"touch", "frame"}, Event{"pen", "distance", {9}},
                                    Event{"pen", "pressure", {10}}, Event{"pen", "frame", {10}},
                                    Event{"pinch", "update", {10, 10, 20, 10, 30}},
                                    Event{"drag", "motion", {10, 10, 10}}));
}

TEST_F(OutboxTest, SizesMergeAndAChangeOfAWindowsStatesIsKept) {
  Start();
  Stall();
  for (int i = 1; i <= 6; ++i)
    Send({{"toplevel", "configure", {i, i, i / 4}}, {"window", "configure", {i}}});
  EXPECT_THAT(
      Resume(),
      ElementsAre(Event{"toplevel", "configure", {3, 3, 0}}, Event{"window", "configure", {3}},
                  Event{"toplevel", "configure", {6, 6, 1}}, Event{"window", "configure", {6}}));
}

TEST_F(OutboxTest, PastItsLimitAClientAloneIsDisconnectedWithTheReason) {
  inputwire_outbox_options options{};
  options.client_bytes = 20'000;
  options.client_fds = 5;
  for (const bool with_files : {false, true}) {
    Start(options);
    OutboxApp& other = rig->Connect();
    const wl_client* client = app->client();
    Stall();
    Stall(&other);
    while (app->client() != nullptr) Send({{"stranger", with_files ? "file" : "text", {1000}}});
    EXPECT_THAT(rig->told[client],
                ElementsAre("behind", with_files ? "too many descriptors wait for it"
                                                 : "too many events wait for it"));
    app->Read();
    EXPECT_TRUE(app->has_ended());
    EXPECT_EQ(rig->CatchUp(other).back(), kFiller);
  }
}

TEST_F(OutboxTest, PastTheLimitForAllTheClientWithTheMostGoes) {
  inputwire_outbox_options options{};
  options.total_bytes = 50'000;
  Start(options);
  OutboxApp& hoarder = rig->Connect();
  Stall();
  Stall(&hoarder);
  Send(WaylandEvents(10, {"stranger", "text", {4000}}), &hoarder);
  Send(WaylandEvents(4, {"stranger", "text", {4000}}));
  EXPECT_EQ(hoarder.client(), nullptr);
  EXPECT_EQ(Resume().size(), 4);
}

TEST_F(OutboxTest, AClientThatDoesNotReadHasFewDescriptorsInFlight) {
  Start();
  for (int i = 0; i < 10; ++i) Send(WaylandEvents(10, {"stranger", "file", {1}}));
  const std::size_t in_flight = app->Read().size();
  EXPECT_LE(in_flight, 60);
  EXPECT_EQ(in_flight + rig->CatchUp(*app).size(), 100);
}

TEST_F(OutboxTest, AClientThatIsDestroyedHasFewDescriptorsInFlightToo) {
  Start();
  Send(WaylandEvents(200, {"stranger", "file", {1}}));
  wl_client_destroy(app->client());
  EXPECT_LE(app->Read().size(), 60);
}

TEST_F(OutboxTest, OnceManyAreInFlightInAllEachFurtherClientGetsOneAtATime) {
  inputwire_outbox_options options{};
  options.total_fds = 60;
  Start(options);
  const Event file{"stranger", "file", {1}};
  for (int i = 0; i < 30; ++i) Send({file});
  OutboxApp& other = rig->Connect();
  for (int i = 0; i < 10; ++i) Send({file}, &other);
  EXPECT_EQ(other.Read().size(), 1);
  EXPECT_EQ(rig->CatchUp(other).size(), 9);
}

TEST_F(OutboxTest, ACompositorWithNoDescriptorToSpareStillKeepsItsClient) {
  if (!NoSpareDescriptors::IsPossible()) GTEST_SKIP() << "a sanitizer needs descriptors";
  Start();
  std::vector<UniqueFd> all;
  rlimit usual{};
  getrlimit(RLIMIT_NOFILE, &usual);
  const rlimit few{200, usual.rlim_max};
  setrlimit(RLIMIT_NOFILE, &few);
  while (all.emplace_back(fcntl(0, F_DUPFD_CLOEXEC, 0))) {
  }
  for (int x = 0; x < 2000; ++x) Move(x);
  setrlimit(RLIMIT_NOFILE, &usual);
  EXPECT_EQ(rig->CatchUp(*app).end()[-2], (Event{"pointer", "motion", {0, 1999, 0}}));
}

TEST_F(OutboxTest, AnErrorReachesAClientBehindWhatWaitedForIt) {
  Start();
  Stall();
  wl_resource_post_error(app->resource("surface"), 3, "no");
  wl_client_destroy(app->client());
  EXPECT_EQ(app->Read().back(), (Event{"display", "error", {0, 3, 2}}));
}

TEST_F(OutboxTest, AClientThatHangsUpWhileItIsBehindIsJustGone) {
  Start();
  const wl_client* client = app->client();
  Stall();
  shutdown(app->socket(), SHUT_RDWR);
  Move(1);
  EXPECT_EQ(app->client(), nullptr);
  EXPECT_THAT(rig->told[client], ElementsAre("behind"));
}

TEST_F(OutboxTest, ACallbackMaySendEventsAndDestroyItsClientAndADisplayMayHaveClientsAlready) {
  wl_display* display = wl_display_create();
  for (const bool early : {true, false}) {
    OutboxApp client(display);
    inputwire_outbox_options options{};
    options.size = sizeof options;
    options.client_bytes = 10'000;
    options.disconnecting = [](void* /*data*/, wl_client* doomed, const char* /*reason*/) {
      wl_client_post_no_memory(doomed);
      wl_client_destroy(doomed);
    };
    EXPECT_EQ(inputwire_outbox_attach(display, &options) != nullptr, early);
    int sent = 0;
    for (; client.client() != nullptr; ++sent) {
      client.Post({"stranger", "text", {4000}});
      wl_event_loop_dispatch(wl_display_get_event_loop(display), 0);
    }
    EXPECT_LT(sent, 35);  // libwayland alone would have filled the socket first.
  }
  wl_display_destroy(display);
}

TEST_F(OutboxTest, AttachingSaysWhyItFailsAndLeavesTheDisplayAsItWas) {
  wl_display* display = wl_display_create();
  const auto failure = [&](const inputwire_outbox_options* options = nullptr) {
    return inputwire_outbox_attach(display, options) == nullptr ? errno : 0;
  };
  inputwire_outbox_options options{};
  EXPECT_EQ(failure(&options), EINVAL);
  options.size = sizeof options;
  options.pace = -1;
  EXPECT_EQ(failure(&options), EINVAL);
  const UniqueFd other(eventfd(0, EFD_CLOEXEC));
  another_descriptor = other.get();
  for (const Libwayland odd : {Libwayland::kWritesToAnotherDescriptor, Libwayland::kNeverLogs}) {
    libwayland = odd;
    EXPECT_EQ(failure(), ENOTSUP);
  }
  libwayland = Libwayland::kReal;
  EXPECT_EQ(failure(), 0);
  EXPECT_EQ(failure(), EALREADY);
  wl_display_destroy(display);
}

TEST_F(OutboxTest, UnderTheModuleAClientsDescriptorIsAlwaysItsOwnSocket) {
  void* module = dlopen(INPUTWIRE_OUTBOX_MODULE, RTLD_NOW);
  ASSERT_NE(module, nullptr) << dlerror();
  const auto create =
      reinterpret_cast<decltype(&wl_display_create)>(dlsym(module, "wl_display_create"));
  const auto fd_of =
      reinterpret_cast<decltype(&wl_client_get_fd)>(dlsym(module, "wl_client_get_fd"));
  wl_display* display = create();
  {
    OutboxApp paced(display);
    const auto inode = [&] {
      struct stat status{};
      fstat(fd_of(paced.client()), &status);
      return status.st_ino;
    };
    const ino_t own = inode();
    paced.Post({"pointer", "motion", {0, 1, 0}});
    EXPECT_EQ(inode(), own);
  }
  wl_display_destroy(display);
}

// Its interval is an hour, so a move that is paced does not come by itself.
class PacedOutboxTest : public OutboxTest {
 protected:
  PacedOutboxTest() {
    inputwire_outbox_options options{};
    options.pace = std::chrono::nanoseconds(1h).count();
    Start(options);
    Move(0);
    EXPECT_EQ(app->Read().size(), 2) << "the first move after a rest goes at once";
  }

  WaylandEvents Await() {
    WaylandEvents events;
    while ((events = app->Read()).empty()) rig->Turn(-1);
    return events;
  }
};

TEST_F(PacedOutboxTest, HoversMergeUntilAFrameCallbackOrAnyOtherEventBringsTheNewest) {
  for (const Event& other :
       {Event{"callback", "done", {5}}, Event{"keyboard", "key", {1, 1, 30, 1}}, kFiller}) {
    Send({other});
    EXPECT_THAT(app->Read(), ElementsAre(other));
    for (int x = 1; x <= 100; ++x) Move(x);
    EXPECT_THAT(app->Read(), IsEmpty());
    Send({other});
    EXPECT_THAT(app->Read(), ElementsAre(Event{"pointer", "motion", {0, 100, 0}}, kFrame, other));
  }
  EXPECT_THAT(rig->told[app->client()], IsEmpty());
}

TEST_F(PacedOutboxTest, EmptyFramesArePacedLikeMoves) {
  for (int i = 0; i < 10; ++i) Send({kFrame});
  Send({kFiller});
  EXPECT_THAT(app->Read(), ElementsAre(kFrame, kFiller));
}

TEST_F(PacedOutboxTest, UnderAButtonOrALockTheLastMoveSoonComesByItself) {
  const auto button = [&](int state) {
    return WaylandEvents{{"pointer", "button", {1, 1, 272, state}}, kFrame};
  };
  const std::vector<std::pair<WaylandEvents, std::function<void()>>> spells{
      {button(1), [&] { Send(button(0)); }},
      {button(1), [&] { Send({{"pointer", "leave", {1, 0}}, kFrame}); }},
      {{{"lock", "locked"}}, [&] { Send({{"lock", "unlocked"}}); }},
      {{{"lock", "locked"}}, [&] { wl_resource_destroy(app->resource("lock")), Send({kFiller}); }}};
  for (const auto& [begin, end] : spells) {
    Send(begin);
    EXPECT_EQ(app->Read().end()[-1], begin.back());
    Move(1);
    EXPECT_THAT(Await(), ElementsAre(Event{"pointer", "motion", {0, 1, 0}}, kFrame));
    end();
    app->Read();
    Move(2);
    rig->Turn(5);
    EXPECT_THAT(app->Read(), IsEmpty());
  }
}

TEST_F(PacedOutboxTest, ScrollsFingersAndPensGoAtOnceAndLoseNoSample) {
  WaylandEvents sent{{"pointer", "motion", {0, 1, 0}}, kFrame};
  for (int i = 0; i < 3; ++i) {
    sent.insert(sent.end(), {{"touch", "motion", {i, 0, i, i}},
                             {"touch", "frame"},
                             {"pen", "motion", {i, i}},
                             {"pen", "frame", {i}},
                             {"pointer", "axis", {i, 0, 1}},
                             kFrame});
  }
  Send(sent);
  EXPECT_EQ(app->Read(), sent);
}

TEST_F(PacedOutboxTest, AnExemptClientGetsWhatWaitedAndThenEveryMove) {
  Move(1);
  inputwire_outbox_set_exempt(rig->outbox(), app->client(), true);
  rig->Turn();
  EXPECT_EQ(app->Read().size(), 2);
  Send({{"pointer", "motion", {0, 2, 0}}, kFrame, {"pointer", "motion", {0, 3, 0}}, kFrame});
  EXPECT_EQ(app->Read().size(), 4);
}

TEST_F(OutboxTest, AListenerThatIsOlderThanTheOutboxCanExemptANewClient) {
  struct Exempter : wl_listener {
    inputwire_outbox* outbox = nullptr;
  } exempter{};
  exempter.notify = [](wl_listener* self, void* client) {
    inputwire_outbox_set_exempt(static_cast<Exempter*>(self)->outbox,
                                static_cast<wl_client*>(client), true);
  };
  inputwire_outbox_options options{};
  options.pace = std::chrono::nanoseconds(1h).count();
  exempter.outbox = rig.emplace(options, &exempter).outbox();
  app = &rig->Connect();
  for (int x = 0; x < 3; ++x) Move(x);
  EXPECT_EQ(app->Read().size(), 6);
  rig.reset();
}

// As on a machine that is too slow for its mouse.
TEST_F(PacedOutboxTest, RequestsAreReadThoughAMoveComesFirstInEveryTurn) {
  const UniqueFd always(eventfd(1, EFD_CLOEXEC));
  const auto move = [](int /*fd*/, std::uint32_t /*mask*/, void* client) {
    static_cast<OutboxApp*>(client)->Post({"old_pointer", "motion", {0, 1, 0}});
    return 0;
  };
  wl_event_source* mouse = wl_event_loop_add_fd(wl_display_get_event_loop(rig->display()),
                                                always.get(), WL_EVENT_READABLE, move, app);
  rig->Turn();
  app->Sync();
  rig->Turn();
  EXPECT_THAT(app->Read(), ::testing::Contains(::testing::Field(&Event::object, "sync")));
  wl_event_source_remove(mouse);
}

TEST_F(PacedOutboxTest, RequestsAreReadUnderSuchAMouseAsAClientResumes) {
  Stall();
  const UniqueFd moving(eventfd(0, EFD_CLOEXEC));
  const auto move = [](int /*fd*/, std::uint32_t /*mask*/, void* client) {
    static_cast<OutboxApp*>(client)->Post({"old_pointer", "motion", {0, 1, 0}});
    return 0;
  };
  wl_event_source* mouse = wl_event_loop_add_fd(wl_display_get_event_loop(rig->display()),
                                                moving.get(), WL_EVENT_READABLE, move, app);
  app->Read();
  eventfd_write(moving.get(), 1);
  app->Sync();
  rig->Turn();
  EXPECT_THAT(app->Read(), ::testing::Contains(::testing::Field(&Event::object, "sync")));
  wl_event_source_remove(mouse);
}

TEST_F(PacedOutboxTest, AnEventThatIsOnlyQueuedGoesWithTheRestOfItsTurn) {
  OutboxApp& other = rig->Connect();
  const Event move{"old_pointer", "motion", {0, 1, 0}};
  app->Post(move);
  other.Post(move);
  app->Post(kFiller, false);
  rig->Turn();
  EXPECT_THAT(app->Read(), ElementsAre(move, kFiller));
}

// Idle work runs after wl_display_run has flushed, and just before it sleeps.
TEST_F(OutboxTest, ACallbackWakesTheLoopSoThatWhatItSendsIsFlushed) {
  Start();
  for (int i = 0; i < 20000; ++i) app->Post(kFiller);
  wl_event_loop* loop = wl_display_get_event_loop(rig->display());
  wl_event_loop_dispatch_idle(loop);
  ASSERT_THAT(rig->told[app->client()], ElementsAre("behind"));
  pollfd woken{wl_event_loop_get_fd(loop), POLLIN, 0};
  EXPECT_EQ(poll(&woken, 1, 5000), 1);
}

// As in a compositor whose main loop is Qt's or GLib's.
TEST_F(PacedOutboxTest, AnEventFromOutsideTheLoopMakesItsDescriptorReadable) {
  app->Post({"pointer", "button", {1, 1, 272, 1}});
  wl_display_flush_clients(rig->display());
  pollfd loop{wl_event_loop_get_fd(wl_display_get_event_loop(rig->display())), POLLIN, 0};
  EXPECT_EQ(poll(&loop, 1, 0), 1);
}

TEST_F(OutboxTest, TheLastHoverAlwaysArrives) {
  inputwire_outbox_options options{};
  options.pace = INPUTWIRE_OUTBOX_PACE;
  Start(options);
  for (int x = 0; x <= 20; ++x) Move(x);
  for (WaylandEvents all; all.size() < 2 || all.end()[-2].arguments[1] != 20;
       std::ranges::copy(app->Read(), std::back_inserter(all))) {
    rig->Turn(10);
  }
  EXPECT_THAT(rig->told[app->client()], IsEmpty());
}

TEST_F(OutboxTest, RandomSessionsKeepEveryPromise) {
  OutboxOutcome total;
  for (unsigned seed = 0; seed < 60; ++seed) {
    const std::vector<std::uint8_t> bytes = SeededBytes(seed);
    const OutboxOutcome outcome = RunOutboxSession(std::span(bytes).first(1500));
    EXPECT_EQ(outcome.fault, "") << "seed " << seed;
    total.sent += outcome.sent;
    total.received += outcome.received;
    total.disconnections += outcome.disconnections;
  }
  EXPECT_GT(total.received, 50'000);
  EXPECT_LT(total.received, total.sent * 9 / 10);
  EXPECT_GT(total.disconnections, 5);
}

}  // namespace
}  // namespace inputwire::test
