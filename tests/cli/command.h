#pragma once

#include <nlohmann/json.hpp>
#include <sstream>

#include "tests/support/child_process.h"
#include "tests/support/fixture.h"

namespace inputwire::test {

using nlohmann::json;
using Words = std::vector<std::string>;

inline constexpr const char* kProgram = INPUTWIRE_BIN_DIR "/inputwire";
inline constexpr const char* kSample = INPUTWIRE_SOURCE_DIR "/examples/synthetic-touch.evemu";

inline CommandResult Inputwire(Words words) {
  words.insert(words.begin(), kProgram);
  return RunCommand(words);
}

inline std::vector<json> JsonLines(const Words& words) {
  const CommandResult result = Inputwire(words);
  EXPECT_EQ(result.status, 0) << result.errors;
  std::vector<json> lines;
  std::istringstream output(result.output);
  for (std::string line; std::getline(output, line);) lines.push_back(json::parse(line));
  return lines;
}

}  // namespace inputwire::test
