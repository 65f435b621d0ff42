// Reading files. All data here is synthetic, but for what SharedData() holds.

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

#include "tests/devices/replay.h"
#include "tests/support/child_process.h"

namespace inputwire::test {
namespace {

class RecordingTest : public Fixture {};

TEST_F(RecordingTest, RealRecordingsGiveTheExpectedCounts) {
  INPUTWIRE_SKIP_WITHOUT_SHARED_DATA();
  const std::filesystem::path folder = SharedData() / "recordings";
  std::ifstream table(folder / "expected.tsv");
  std::string file;
  std::getline(table, file);
  std::string contacts;
  std::string most_at_once;
  int presses = 0;
  int relative_x = 0;
  int relative_y = 0;
  int files = 0;
  while (table >> file >> contacts >> most_at_once >> presses >> relative_x >> relative_y) {
    SCOPED_TRACE(file);
    ++files;
    const Replay replay = Replay::Of({}, (folder / file).string());
    EXPECT_EQ(Message(replay.status), "");
    int landed = 0;
    std::size_t most = 0;
    int pressed = 0;
    for (const KeyEvent& key : replay.sink.keys) pressed += key.action == KeyAction::kDown ? 1 : 0;
    for (const MotionEvent& event : replay.sink.motions) {
      if (event.action == MotionAction::kButtonPress) ++pressed;
      if (event.source != Source::kMouse &&
          (event.action == MotionAction::kDown || event.action == MotionAction::kPointerDown)) {
        ++landed;
        most = std::max(most, event.pointers.size());
      }
    }
    if (contacts != "-") {
      const bool lower_bound = file.find("-a-") != std::string::npos;
      EXPECT_EQ(lower_bound ? std::min(landed, std::stoi(contacts)) : landed, std::stoi(contacts));
      EXPECT_EQ(most, std::stoul(most_at_once));
    }
    EXPECT_EQ(pressed, presses);
    EXPECT_EQ(replay.Sum(Axis::kRelativeX), relative_x);
    EXPECT_EQ(replay.Sum(Axis::kRelativeY), relative_y);
  }
  EXPECT_TRUE(table.eof());
  EXPECT_GT(files, 0);
}

}  // namespace
}  // namespace inputwire::test
