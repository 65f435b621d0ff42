// Pipes, and files too long to hold. All data here is synthetic.

#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <memory>
#include <new>

#include "tests/devices/recordings/samples.h"
#include "tests/support/child_process.h"

// AddressSanitizer and ThreadSanitizer have this, and take over the heap.
extern "C" [[gnu::weak]] std::size_t
__sanitizer_get_heap_size();  // NOLINT(bugprone-reserved-identifier)

namespace inputwire::test {
namespace {

class StreamTest : public Fixture {};

// Plays standard input, and prints each warning, key and motion as it comes.
int PrintAsItPlays(RecordingOptions options) {
  const auto print = [](const std::string& line) {
    std::puts(line.c_str());
    std::fflush(stdout);
  };
  options.on_diagnostic = [&](const Diagnostic& note) { print(note.message); };
  const auto recording = Must(Recording::Open("-", options));
  Replay replay;
  while (Must(recording->NextTime())) {
    recording->PlayNext(replay.sink, {});
    for (const std::string& line : replay.Keys()) print(line);
    for (const std::string& line : replay.Motions()) print(line);
    replay.sink.keys.clear();
    replay.sink.motions.clear();
  }
  return replay.sink.problems.empty() ? 0 : 1;
}

TEST_F(StreamTest, LongFileWithNoHeaderComesWholeThroughAPipe) {
  ChildProcess child([] {
    const auto recording = Must(Recording::Open("-"));
    CheckingSink sink;
    sink.keep_motions = false;
    Must(PlayAll(*recording, sink));
    for (std::size_t i = 0; i < sink.keys.size(); ++i) {
      if (sink.keys[i].time != Timestamp(std::chrono::seconds(i))) return 1;
    }
    std::printf("%zu\n", sink.keys.size());
    return 0;
  });
  for (int i = 0; i < 40000; ++i) {
    const std::string start = "E: " + std::to_string(i) + ".0 ";
    child.Write(std::string(start)
                    .append(i % 2 == 0 ? "1 1e 1\n" : "1 1e 0\n")
                    .append(start)
                    .append("0 0 0\n"));
  }
  child.CloseInput();
  EXPECT_EQ(child.ReadLine(), "40000");
}

TEST_F(StreamTest, PipeWithAHeaderPlaysBeforeItEndsAndASignalCancelsTheWait) {
  ChildProcess child([] {
    const auto recording = Must(Recording::Open("-"));
    CheckingSink sink;
    for (int frame = 0; frame < 3; ++frame) recording->PlayNext(sink, {});
    // Without SA_RESTART. It repeats, so one of them finds the read waiting.
    struct sigaction action{};
    action.sa_handler = [](int) {};
    sigaction(SIGALRM, &action, nullptr);
    const itimerval often{.it_interval = {0, 1000}, .it_value = {0, 1000}};
    setitimer(ITIMER_REAL, &often, nullptr);
    return sink.motions.size() == 3 && absl::IsCancelled(recording->NextTime().status()) ? 0 : 1;
  });
  child.Write(Evemu());
  EXPECT_EQ(child.Wait(), 0);
}

TEST_F(StreamTest, PipeThatListsItsRangesPlaysAsItComes) {
  for (const std::string_view log : {kGetevent, kEvtest}) {
    ChildProcess child([] { return PrintAsItPlays({kSquare}); });
    child.Write(log);
    for (const char* line : {"down 100,200", "move 110,200", "up 110,200"}) {
      EXPECT_EQ(child.ReadLine(), line);
    }
    child.CloseInput();
    EXPECT_EQ(child.Wait(), 0);
  }
}

constexpr std::string_view kVolumeKey =
    "[ 1.0] /dev/input/event0: EV_KEY KEY_VOLUMEUP DOWN\n"
    "[ 1.0] /dev/input/event0: EV_SYN SYN_REPORT 00000000\n";
constexpr std::string_view kLanding =
    "[ 2.0] /dev/input/event1: EV_KEY BTN_TOOL_FINGER DOWN\n"
    "[ 2.0] /dev/input/event1: EV_ABS ABS_MT_TRACKING_ID 00000001\n"
    "[ 2.0] /dev/input/event1: EV_ABS ABS_MT_POSITION_X 000000c8\n"
    "[ 2.0] /dev/input/event1: EV_ABS ABS_MT_POSITION_Y 00000320\n"
    "[ 2.0] /dev/input/event1: EV_SYN SYN_REPORT 00000000\n";

TEST_F(StreamTest, DevicesJoinAPipeWhoseRangeIsGivenAndMayShowMoreOfThemselves) {
  ChildProcess child(
      [] { return PrintAsItPlays({.mapping = kSquare, .axis_range = {{2000, 4000}}}); });
  child.Write(kVolumeKey);
  EXPECT_EQ(child.ReadLine(), "down 115");
  child.Write(kLanding);
  EXPECT_EQ(child.ReadLine(), "down 100,200");
  for (const auto& [pressure, range] :
       {std::pair("00000040", "0 to 255"), std::pair("00000300", "0 to 1023")}) {
    child.Write(std::string("[ 3.0] /dev/input/event1: 0003 003a ") + pressure +
                "\n[ 3.0] /dev/input/event1: 0000 0000 00000000\n");
    EXPECT_THAT(child.ReadLine().value_or(""), HasSubstr(range));
    EXPECT_EQ(child.ReadLine(), "move 100,200");
  }
  child.CloseInput();
  EXPECT_EQ(child.Wait(), 0);
}

TEST_F(StreamTest, PipeWithNoRangesSaysThatItWaitsForItsEnd) {
  ChildProcess child([] { return PrintAsItPlays({kSquare}); });
  child.Write(kVolumeKey);
  EXPECT_EQ(child.ReadLine(), "down 115");
  child.Write(kLanding);
  EXPECT_THAT(child.ReadLine().value_or(""), HasSubstr("once the input has ended"));
  child.CloseInput();
  EXPECT_THAT(child.ReadAll(), ::testing::EndsWith("down 200,800\n"));
  EXPECT_EQ(child.Wait(), 0);
}

TEST_F(StreamTest, RunningOutOfMemoryIsAnError) {
  if (&__sanitizer_get_heap_size != nullptr) GTEST_SKIP() << "a sanitizer ends the process instead";
  const std::string path = scratch() / "long.yml";
  WriteFile(path, "devices:\n- events:\n" + Repeated("  - a:\n    - b:\n      - c:\n", 10'000));
  ChildProcess child([&] {
    // The heap cannot grow, and has room for just a start.
    std::vector<std::unique_ptr<char[]>> blocks;
    blocks.reserve(100'000);
    blocks.emplace_back(new char[100'000]);
    const rlimit limit{0, 0};
    setrlimit(RLIMIT_AS, &limit);
    while (blocks.back() != nullptr) blocks.emplace_back(new (std::nothrow) char[4096]);
    blocks.front().reset();
    const absl::Status status = Recording::Open(path).status();
    return absl::IsResourceExhausted(status) && Message(status) == path + ": out of memory" ? 0 : 1;
  });
  EXPECT_EQ(child.Wait(), 0);
}

}  // namespace
}  // namespace inputwire::test
