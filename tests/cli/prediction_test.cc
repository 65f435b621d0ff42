// The predictive resampler's scores on real devices that it was not fitted on.

#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/support/child_process.h"
#include "tests/support/fixture.h"

namespace inputwire::test {
namespace {

// The geometric mean of each figure.
std::map<std::string, double> PredictiveScore(const std::vector<std::string>& files) {
  std::vector<std::string> command{INPUTWIRE_BIN_DIR "/inputwire", "score", "--json"};
  for (const std::string& file : files) command.push_back(SharedData() / (file + ".evemu"));
  const CommandResult result = RunCommand(command);
  EXPECT_EQ(result.status, 0) << result.errors;
  std::map<std::string, double> means{{"error", 1}, {"jitter", 1}, {"overshoot", 1}};
  std::istringstream lines(result.output);
  std::size_t rows = 0;
  for (std::string line; std::getline(lines, line);) {
    const nlohmann::json row = nlohmann::json::parse(line);
    if (row["resampler"] != "predictive" || row["file"].is_null()) continue;
    ++rows;
    for (auto& [figure, mean] : means)
      mean *= std::pow(row[figure].get<double>(), 1 / static_cast<double>(files.size()));
  }
  EXPECT_EQ(rows, files.size());
  return means;
}

// Each limit is a share of what release 0.1 scores.
TEST(PredictionScoreTest, HasLessJitterAndOvershootThanAKalmanFilterAndNoMoreError) {
  INPUTWIRE_SKIP_WITHOUT_SHARED_DATA();
  const auto score = PredictiveScore({
      "recordings/strokes/alpsps2-alps-dualpoint-touchpad",
      "recordings/strokes/etps2-elantech-touchpad",
      "recordings/strokes/etps2-elantech-touchpad-samsung-700z3a",
      "recordings/strokes/hanvon-20b3-0a18-0",
      "recordings/strokes/ideacom-1cb6-6651-0",
      "recordings/strokes/irmtouch-23c9-5666-0",
      "recordings/strokes/wacom-cintiq-12wx",
  });
  EXPECT_LE(score.at("error"), 1.728);
  EXPECT_LE(score.at("jitter"), 0.88 * 2.076);
  EXPECT_LE(score.at("overshoot"), 0.68 * 12.54);
}

TEST(PredictionScoreTest, AFlickThatStartsSlowlyOvershootsNoMoreThanAnEvenOne) {
  INPUTWIRE_SKIP_WITHOUT_SHARED_DATA();
  const double even = PredictiveScore({"faults/recordings/flick-even-start"}).at("overshoot");
  EXPECT_LE(even, 20);
  EXPECT_LE(PredictiveScore({"faults/recordings/flick-slow-start"}).at("overshoot"), even);
}

}  // namespace
}  // namespace inputwire::test
