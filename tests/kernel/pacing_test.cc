// Paced reading, by each way of opening a device. The looper's clock is a manual one, so whatever
// wakes it is the kernel's doing.

#include <filesystem>

#include "inputwire/c_host.h"
#include "inputwire/inputwire_devices.h"
#include "inputwire/pacer.h"
#include "tests/kernel/allocations.h"
#include "tests/kernel/device_fixture.h"

#ifdef INPUTWIRE_LIBINPUT
#include <libinput.h>

#include "inputwire/libinput.h"
#include "inputwire/libinput_c.h"
#include "inputwire/libinput_pacer.h"
#endif

namespace inputwire::test {
namespace {

using ::testing::Contains;

// A mouse whose moves can be told apart, and a keyboard.
class PacedDesk : public DeviceTest {
 protected:
  void Move(int count = 1) {
    for (int i = 0; i < count; ++i) {
      steps_.push_back(static_cast<float>(steps_.size() % 100 + 1));
      mouse_->Send({{EV_REL, REL_X, static_cast<int>(steps_.back())}});
    }
  }

  // Whether a move comes to be left waiting. How fast the mouse is depends on the machine, so it
  // may take several tries. `wake` says whether the host had anything to do, and does it.
  bool Hurry(const std::function<bool()>& wake) {
    for (int tries = 0; tries < 200; ++tries) {
      Move(2);
      while (wake()) {
      }
      Move();
      if (!wake()) return true;
    }
    return false;
  }

  std::unique_ptr<UinputDevice> mouse_ = PlugMouse();
  std::unique_ptr<UinputDevice> keys_ = PlugKeys();
  std::vector<float> steps_;
};

class PacingTest : public PacedDesk, public testing::WithParamInterface<std::string> {
 protected:
  ~PacingTest() override { EXPECT_THAT(sink_.problems, IsEmpty()); }

  void Open(bool grab = false) {
    const auto warn = [this](const Diagnostic& note) {
      if (note.culprit == Culprit::kDevice) warnings_.push_back(note.message);
    };
    if (GetParam() == "device") {
      for (const UinputDevice* each : {mouse_.get(), keys_.get()}) {
        const DeviceId id{static_cast<int>(readers_.size())};
        readers_.emplace_back(Must(LiveDevice::Open(
            *manual_, sink_, each->path(),
            {.device = id, .grab = grab, .on_diagnostic = warn, .pacer = &pacer_})));
      }
    } else if (GetParam() == "watcher") {
      for (const UinputDevice* each : {mouse_.get(), keys_.get()}) {
        std::filesystem::create_symlink(each->path(),
                                        scratch() / std::filesystem::path(each->path()).filename());
      }
      readers_.emplace_back(Must(DeviceWatcher::Create(
          *manual_, sink_,
          {.folder = scratch(), .grab = grab, .on_diagnostic = warn, .pacer = &pacer_})));
    } else {
#ifdef INPUTWIRE_LIBINPUT
      readers_.emplace_back(Must(LibinputSeat::Create(*manual_, sink_,
                                                      {.paths = {mouse_->path(), keys_->path()},
                                                       .grab = grab,
                                                       .on_diagnostic = warn,
                                                       .pacer = &pacer_})));
#endif
    }
    WakeUps();
  }

  int WakeUps() {
    int count = 0;
    while (manual_->Dispatch()) ++count;
    return count;
  }

  void Rest() {
    for (int reads = 0; reads < 2; ++reads) {
      clock_.Advance(Pacer::kMaxInterval);
      WakeUps();
    }
  }

  // Twice, since the first time the second descriptor has yet to show that it hears the mouse.
  void PauseTheMouse() {
    for (int times = 0; times < 2; ++times) {
      Rest();
      ASSERT_TRUE(Hurry([this] { return manual_->Dispatch(); }));
    }
  }

  Duration Wait() const { return manual_->next_deadline() - clock_.Now(); }

  std::vector<float> Received() const {
    std::vector<float> steps;
    for (const MotionEvent& motion : sink_.motions) {
      if (const float x = motion.pointers[0].axes.Get(Axis::kRelativeX); x != 0) steps.push_back(x);
    }
    return steps;
  }

  void ExpectOnlyTheMouseToWaitFor1ms() {
    EXPECT_EQ(Wait(), 1ms);
    mouse_->Send({{EV_KEY, BTN_LEFT, 1}});
    EXPECT_EQ(WakeUps(), 0);
    clock_.Advance(1ms);
    EXPECT_EQ(WakeUps(), 1);
    EXPECT_EQ(sink_.motions.back().action, MotionAction::kButtonPress);
    EXPECT_EQ(Received(), steps_);
  }

  ManualClock clock_;
  const std::unique_ptr<EpollLooper> manual_ = Must(EpollLooper::Create(&clock_));
  Pacer pacer_{*manual_};
  CheckingSink sink_;
  std::vector<std::string> warnings_;
  std::vector<std::shared_ptr<void>> readers_;
};

const std::vector<std::string> kReaders = {"device", "watcher",
#ifdef INPUTWIRE_LIBINPUT
                                           "libinput"
#endif
};
INSTANTIATE_TEST_SUITE_P(Readers, PacingTest, testing::ValuesIn(kReaders),
                         [](const auto& reader) { return reader.param; });

TEST_P(PacingTest, MovesDoNotWakeTheHostAndNoneIsLostOrReordered) {
  Open();
  for (int round = 0; round < 5; ++round) {
    PauseTheMouse();
    EXPECT_EQ(Wait(), 2ms);
    const std::size_t first = sink_.motions.size() + 1;
    const Timestamp start = std::chrono::floor<std::chrono::microseconds>(Now());
    for (int i = 0; i < 30; ++i) {
      Move();
      ASSERT_EQ(WakeUps(), 0);
    }
    const Timestamp end = Now();
    clock_.Advance(2ms);
    EXPECT_EQ(WakeUps(), 1);
    ASSERT_EQ(Received(), steps_);
    EXPECT_GE(sink_.motions[first].time, start);
    EXPECT_LT(sink_.motions[first].time, sink_.motions.back().time);
    EXPECT_LE(sink_.motions.back().time, end);
  }
  EXPECT_TRUE(std::ranges::is_sorted(sink_.motions, {}, &MotionEvent::time));
  EXPECT_THAT(warnings_, IsEmpty());
}

TEST_P(PacingTest, AButtonAWheelAndAKeyWakeItOnceAndBringTheMovesAlong) {
  Open();
  PauseTheMouse();
  mouse_->Send({{EV_REL, REL_WHEEL, 1}});
  EXPECT_EQ(WakeUps(), 1);
  EXPECT_EQ(sink_.motions.back().action, MotionAction::kScroll);
  EXPECT_EQ(Received(), steps_);

  PauseTheMouse();
  keys_->Send({{EV_KEY, KEY_A, 1}});
  EXPECT_EQ(WakeUps(), 1);
  EXPECT_EQ(sink_.keys.size(), 1);
  EXPECT_EQ(Received(), steps_);

  PauseTheMouse();
  mouse_->Send({{EV_KEY, BTN_LEFT, 1}});
  EXPECT_TRUE(manual_->Dispatch());
  EXPECT_EQ(sink_.motions.back().action, MotionAction::kButtonPress);
  EXPECT_EQ(Received(), steps_);
}

TEST_P(PacingTest, AKeyIsNotOvertakenByALaterClickOfAMouseThatHadMovesWaiting) {
  Open();
  PauseTheMouse();
  std::size_t motions_before_the_key = 0;
  sink_.on_key = [&] { motions_before_the_key = sink_.motions.size(); };
  const std::size_t with_the_waiting_move = sink_.motions.size() + 1;
  keys_->Send({{EV_KEY, KEY_A, 1}});
  Move();
  mouse_->Send({{EV_KEY, BTN_LEFT, 1}});
  WakeUps();
  sink_.on_key = [] {};
  EXPECT_EQ(motions_before_the_key, with_the_waiting_move);
  EXPECT_EQ(sink_.motions.back().action, MotionAction::kButtonPress);
  EXPECT_EQ(Received(), steps_);
}

TEST_P(PacingTest, AMouseThatIsBeingClosedSendsNoMoreThoughACallbackAsksForIt) {
  Open();
  mouse_->Send({{EV_KEY, BTN_RIGHT, 1}});
  PauseTheMouse();
  mouse_->Send({{EV_KEY, BTN_LEFT, 1}});
  sink_.on_removed = [&] { pacer_.ReadNow(); };
  readers_.clear();
  EXPECT_FALSE(sink_.HoldsAnything());
}

TEST_P(PacingTest, AnUnplugWakesItAndLeavesNothingOpenOrRunning) {
  Open();
  PauseTheMouse();
  mouse_.reset();
  EXPECT_LE(WakeUps(), 3);
  EXPECT_THAT(sink_.roster, Contains(HasSubstr("is gone")));
  keys_->Send({{EV_KEY, KEY_A, 1}});
  EXPECT_EQ(WakeUps(), 1);
  EXPECT_EQ(sink_.keys.size(), 1);
  clock_.Advance(1s);  // A watcher tries the name once more.
  Rest();
  EXPECT_EQ(manual_->next_deadline(), kNever);
}

TEST_F(PacedDesk, TheSecondDescriptorGoesWithTheFirstOnesRevocation) {
  ManualClock clock;
  const auto looper = Must(EpollLooper::Create(&clock));
  Pacer pacer(*looper);
  CheckingSink sink;
  const UniqueFd logind(open(mouse_->path().c_str(), O_RDONLY | O_CLOEXEC));
  const auto device = Must(LiveDevice::Open(
      *looper, sink, UniqueFd(fcntl(logind.get(), F_DUPFD_CLOEXEC, 0)), {.pacer = &pacer}));
  const auto open_fds = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
  };
  const auto before = open_fds();
  ASSERT_TRUE(Hurry([&] { return looper->Dispatch(); }));
  EXPECT_EQ(open_fds(), before + 1);
  ioctl(logind.get(), EVIOCREVOKE, 0);
  pacer.ReadNow();
  EXPECT_EQ(open_fds(), before);
}

TEST_P(PacingTest, ARestCostsNothingAndTheFirstMoveAfterItIsReadAtOnce) {
  Open();
  PauseTheMouse();
  Rest();
  EXPECT_EQ(manual_->next_deadline(), kNever);
  Move();
  EXPECT_TRUE(manual_->Dispatch());
  EXPECT_EQ(Received(), steps_);
}

TEST_P(PacingTest, TheHostCanReadNowAndSwitchPacingOff) {
  Open();
  PauseTheMouse();
  pacer_.ReadNow();
  EXPECT_EQ(Received(), steps_);
  Must(pacer_.SetInterval(0s));
  EXPECT_FALSE(Hurry([this] { return manual_->Dispatch(); }));
  EXPECT_EQ(Received(), steps_);
}

TEST_P(PacingTest, UnderAGrabAPressWaits1msAtMostAndAnotherDevicesKeyNotAtAll) {
  Open(/*grab=*/true);
  PauseTheMouse();
  ExpectOnlyTheMouseToWaitFor1ms();
  PauseTheMouse();
  keys_->Send({{EV_KEY, KEY_A, 1}});
  EXPECT_TRUE(manual_->Dispatch());
  EXPECT_EQ(sink_.keys.size(), 1);
}

TEST_P(PacingTest, SoItDoesIfTheDeviceCannotBeOpenedAgain) {
  Open();
  constexpr uid_t kNobody = 65534;
  ASSERT_EQ(seteuid(kNobody), 0);
  PauseTheMouse();
  ASSERT_EQ(seteuid(0), 0);
  ExpectOnlyTheMouseToWaitFor1ms();
}

TEST_P(PacingTest, AnIntervalThatACallbackSetsDoesNotProlongAWait) {
  Open(/*grab=*/true);
  PauseTheMouse();
  pacer_.ReadNow();
  mouse_->Send({{EV_KEY, BTN_LEFT, 1}});
  sink_.on_motion = [this] { Must(pacer_.SetInterval(Pacer::kMaxInterval)); };
  clock_.Advance(1ms);
  WakeUps();
  EXPECT_EQ(sink_.motions.back().action, MotionAction::kButtonPress);
  EXPECT_EQ(manual_->next_deadline(), kNever);
}

TEST_P(PacingTest, AfterAnOverflowItPacesLessForAMinuteAndSaysSoOnce) {
  Open();
  for (const Duration expected : {1000us, 500us, 500us}) {
    PauseTheMouse();
    // No real mouse is so fast that it overflows in less.
    for (const Timestamp end = Now() + 6ms; Now() < end;) Move(200);
    clock_.Advance(2ms);
    WakeUps();
    PauseTheMouse();
    EXPECT_EQ(Wait(), expected);
  }
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("paced less")));
  clock_.Advance(1min);
  PauseTheMouse();
  EXPECT_EQ(Wait(), 2ms);
}

TEST_P(PacingTest, ASteadyStreamAllocatesNothing) {
  if (Allocations() == 0) GTEST_SKIP() << "this build cannot count allocations";
  Open();
  PauseTheMouse();
  sink_.keep_motions = false;
  steps_.reserve(steps_.size() + 2000);
  const std::size_t before = Allocations();
  PauseTheMouse();
  EXPECT_EQ(Allocations() - before, 0);
}

// C has no manual clock, so these show only that some move waits, and that none is lost.
class CPacingTest : public PacedDesk, public testing::WithParamInterface<std::string> {};
INSTANTIATE_TEST_SUITE_P(Readers, CPacingTest, testing::ValuesIn(kReaders),
                         [](const auto& reader) { return reader.param; });

bool IsReady(int fd) {
  pollfd ready{fd, POLLIN, 0};
  return poll(&ready, 1, 0) == 1;
}

struct StepObserver final : DispatcherObserver {
  void OnMotion(const MotionEvent& event) override {
    if (const float x = event.pointers[0].axes.Get(Axis::kRelativeX); x != 0) steps.push_back(x);
  }
  std::vector<float> steps;
};

TEST_P(CPacingTest, AHostPacesOnlyOnceItAsks) {
  inputwire_host* host = nullptr;
  ASSERT_EQ(inputwire_host_create(nullptr, &host), 0);
  StepObserver seen;
  DispatcherOf(*host).AddObserver(seen);
  const std::string path = mouse_->path();
  inputwire_devices* devices = nullptr;
  if (GetParam() == "device") {
    inputwire_devices_open(host, open(path.c_str(), O_RDONLY | O_CLOEXEC), nullptr, &devices);
  } else if (GetParam() == "watcher") {
    inputwire_devices_watch(host, nullptr, nullptr, &devices);
  }
#ifdef INPUTWIRE_LIBINPUT
  inputwire_libinput* input = nullptr;
  const std::array<const char*, 2> paths{path.c_str()};
  inputwire_libinput_options options{};
  options.size = sizeof options;
  options.paths = paths.data();
  if (GetParam() == "libinput") inputwire_libinput_open(host, &options, &input);
#endif
  const auto wake = [&] {
    const bool ready = IsReady(inputwire_host_get_fd(host));
    if (ready) inputwire_host_dispatch(host, 0);
    return ready;
  };
  EXPECT_FALSE(Hurry(wake));
  EXPECT_EQ(inputwire_host_set_pace(host, 2 * INPUTWIRE_PACE), 0);
  EXPECT_TRUE(Hurry(wake));
  EXPECT_NE(seen.steps, steps_);
  inputwire_host_read_now(host);
  EXPECT_EQ(seen.steps, steps_);
#ifdef INPUTWIRE_LIBINPUT
  inputwire_libinput_destroy(input);
#endif
  inputwire_devices_destroy(devices);
  inputwire_host_destroy(host);
}

#ifdef INPUTWIRE_LIBINPUT

TEST_F(PacedDesk, ACompositorWithItsOwnContextAndNoHostPollsOurDescriptor) {
  inputwire_libinput_pacer* pacer = nullptr;
  static constexpr libinput_interface kFiles{
      [](const char* path, int flags, void* data) {
        const int fd = open(path, flags);
        inputwire_libinput_pacer_opened(*static_cast<inputwire_libinput_pacer**>(data), fd);
        return fd;
      },
      [](int fd, void* data) {
        inputwire_libinput_pacer_closing(*static_cast<inputwire_libinput_pacer**>(data), fd);
        close(fd);
      }};
  libinput* context = libinput_path_create_context(&kFiles, static_cast<void*>(&pacer));
  EXPECT_EQ(inputwire_libinput_pacer_create(nullptr, nullptr, &pacer), INPUTWIRE_ERROR_INVALID);
  ASSERT_EQ(inputwire_libinput_pacer_create(context, nullptr, &pacer), 0);
  EXPECT_EQ(inputwire_libinput_pacer_set_interval(pacer, -1), INPUTWIRE_ERROR_INVALID);
  EXPECT_EQ(inputwire_libinput_pacer_set_interval(pacer, 2 * INPUTWIRE_PACE), 0);
  for (const auto* each : {mouse_.get(), keys_.get()}) {
    ASSERT_NE(libinput_path_add_device(context, each->path().c_str()), nullptr);
  }

  std::vector<float> received;
  libinput_event_type last = LIBINPUT_EVENT_NONE;
  const auto take = [&] {
    while (libinput_event* event = inputwire_libinput_pacer_get_event(pacer)) {
      last = libinput_event_get_type(event);
      if (last == LIBINPUT_EVENT_POINTER_MOTION) {
        received.push_back(static_cast<float>(
            libinput_event_pointer_get_dx_unaccelerated(libinput_event_get_pointer_event(event))));
      }
      libinput_event_destroy(event);
    }
  };
  const auto wake = [&] {
    const bool ready = IsReady(inputwire_libinput_pacer_get_fd(pacer));
    if (ready) inputwire_libinput_pacer_dispatch(pacer);
    take();
    return ready;
  };
  ASSERT_TRUE(Hurry(wake));
  EXPECT_NE(received, steps_);
  inputwire_libinput_pacer_dispatch(pacer);  // As before a frame.
  take();
  EXPECT_EQ(received, steps_);

  ASSERT_TRUE(Hurry(wake));
  keys_->Send({{EV_KEY, KEY_A, 1}});
  EXPECT_TRUE(wake());
  EXPECT_EQ(last, LIBINPUT_EVENT_KEYBOARD_KEY);
  EXPECT_EQ(received, steps_);

  ASSERT_TRUE(Hurry(wake));
  libinput_suspend(context);
  take();
  EXPECT_EQ(last, LIBINPUT_EVENT_DEVICE_REMOVED);
  ASSERT_EQ(libinput_resume(context), 0);
  EXPECT_TRUE(Hurry(wake));

  inputwire_libinput_pacer_destroy(std::exchange(pacer, nullptr));
  libinput_unref(context);
}

#endif

}  // namespace
}  // namespace inputwire::test
