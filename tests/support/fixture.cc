#include "tests/support/fixture.h"

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "inputwire/names.h"

namespace inputwire::test {

Fixture::Fixture() : fds_at_start_(CountOpenFds()) {}

Fixture::~Fixture() {
  std::error_code ignored;
  if (!scratch_.empty()) std::filesystem::remove_all(scratch_, ignored);
  EXPECT_EQ(CountOpenFds(), fds_at_start_) << "the test leaked descriptors";
}

const std::filesystem::path& Fixture::scratch() {
  if (scratch_.empty()) {
    std::string pattern = std::filesystem::temp_directory_path() / "inputwire-XXXXXX";
    EXPECT_NE(mkdtemp(pattern.data()), nullptr);
    scratch_ = pattern;
  }
  return scratch_;
}

std::string LaneName(const ::testing::TestParamInfo<Lane>& info) {
  return std::string(Name(info.param));
}

std::string ReadFile(const std::filesystem::path& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

void WriteFile(const std::filesystem::path& path, std::string_view content) {
  std::ofstream(path, std::ios::binary) << content;
}

}  // namespace inputwire::test
