#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <string_view>

#include "inputwire/channel.h"
#include "tests/support/must.h"

namespace inputwire::test {

using namespace std::chrono_literals;  // NOLINT(google-build-using-namespace)
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

// The base of every test. It fails a test that leaves a descriptor open.
class Fixture : public ::testing::Test {
 protected:
  Fixture();
  ~Fixture() override;

  // A folder for this test alone, removed afterwards.
  const std::filesystem::path& scratch();

 private:
  std::size_t fds_at_start_;
  std::filesystem::path scratch_;
};

// A test that runs once for each lane.
template <typename Base = Fixture>
class OnBothLanes : public Base, public ::testing::WithParamInterface<Lane> {};

std::string LaneName(const ::testing::TestParamInfo<Lane>& info);

#define INPUTWIRE_ON_BOTH_LANES(suite)                                                  \
  INSTANTIATE_TEST_SUITE_P(Lanes, suite, ::testing::Values(Lane::kSocket, Lane::kRing), \
                           ::inputwire::test::LaneName)

// The data that lies beside the checkout, if it does.
inline std::filesystem::path SharedData() { return INPUTWIRE_SOURCE_DIR "/../shared"; }

#define INPUTWIRE_SKIP_WITHOUT_SHARED_DATA()                     \
  if (!std::filesystem::exists(::inputwire::test::SharedData())) \
  GTEST_SKIP() << "../shared is absent"

std::string ReadFile(const std::filesystem::path& path);
void WriteFile(const std::filesystem::path& path, std::string_view content);

inline std::string Message(const absl::Status& status) { return std::string(status.message()); }

}  // namespace inputwire::test
