// Debug access and devices, for a C host. tests/kernel has the devices that need a real kernel.

#include <fcntl.h>
#include <linux/input-event-codes.h>
#include <unistd.h>

#include <future>

#include "inputwire/debug_client.h"
#include "inputwire/inputwire_debug.h"
#include "inputwire/inputwire_devices.h"
#include "tests/devices/threads.h"
#include "tests/support/fixture.h"

namespace inputwire::test {
namespace {

class CCompanionTest : public Fixture {
 protected:
  CCompanionTest() {
    inputwire_host_options options{};
    options.size = sizeof options;
    options.data = this;
    options.diagnostic = [](void* data, const char* message) { Of(data).diagnostics_ += message; };
    EXPECT_EQ(inputwire_host_create(&options, &host_), 0);
  }

  ~CCompanionTest() override {
    inputwire_debug_stop(debug_);
    inputwire_host_destroy(host_);
  }

  static CCompanionTest& Of(void* data) { return *static_cast<CCompanionTest*>(data); }

  // Runs the host while a blocking client does its part.
  template <typename Part>
  auto Serve(Part part) {
    auto result = std::async(std::launch::async, part);
    while (result.wait_for(0s) != std::future_status::ready) inputwire_host_dispatch(host_, 1);
    return result.get();
  }

  void StartDebug() {
    const std::string keys = scratch() / "keys";
    inputwire_debug_options options{};
    options.size = sizeof options;
    options.data = this;
    options.socket = socket_.c_str();
    options.key_file = keys.c_str();
    options.confirm = [](void* data, const inputwire_debug_request* request) {
      EXPECT_STREQ(request->label, "rig");
      EXPECT_THAT(request->fingerprint, HasSubstr("SHA256:"));
      EXPECT_EQ(request->pid, getpid());
      EXPECT_EQ(request->rights, INPUTWIRE_DEBUG_INJECT);
      EXPECT_EQ(inputwire_debug_answer(Of(data).debug_, request->id, Of(data).verdict_), 0);
    };
    ASSERT_EQ(inputwire_debug_start(host_, &options, &debug_), 0) << inputwire_error_message();
  }

  absl::StatusOr<DebugClient> Connect() {
    const DebugClientOptions options{socket_, DebugRight::kInject, scratch() / "identity", "rig"};
    return Serve([&] { return DebugClient::Connect(options); });
  }

  const std::string socket_ = scratch() / "host";
  inputwire_host* host_ = nullptr;
  inputwire_debug* debug_ = nullptr;
  inputwire_debug_verdict verdict_ = INPUTWIRE_DEBUG_DENY;
  std::string diagnostics_;
};

TEST_F(CCompanionTest, TheHostDecidesWhoGetsDebugAccess) {
  StartDebug();
  EXPECT_EQ(inputwire_debug_get_path(debug_), socket_ + "-debug");
  EXPECT_TRUE(absl::IsPermissionDenied(Connect().status()));
  verdict_ = INPUTWIRE_DEBUG_ALLOW_ONCE;
  DebugClient client = Must(Connect());
  const auto press = [&] { return client.Key(KeyAction::kDown, KeyCode{KEY_A}); };
  EXPECT_EQ(Must(Serve(press)), SendResult::kNoTarget);
  inputwire_debug_disconnect(debug_);
  EXPECT_THAT(Serve(press).status().code(),
              testing::AnyOf(absl::StatusCode::kPermissionDenied, absl::StatusCode::kUnavailable));
  inputwire_debug_stop(std::exchange(debug_, nullptr));
  EXPECT_FALSE(std::filesystem::exists(socket_ + "-debug"));
}

TEST_F(CCompanionTest, WhatIsNoDeviceIsReported) {
  const std::filesystem::path node = scratch() / "event0";
  WriteFile(node, "");
  inputwire_devices* devices = nullptr;
  ASSERT_EQ(inputwire_devices_watch(host_, scratch().c_str(), nullptr, &devices), 0);
  EXPECT_THAT(diagnostics_, HasSubstr("event0"));
  inputwire_devices_destroy(devices);
  EXPECT_LT(
      inputwire_devices_open(host_, open(node.c_str(), O_RDONLY | O_CLOEXEC), nullptr, &devices),
      0);
  EXPECT_EQ(devices, nullptr);
}

TEST_F(CCompanionTest, AMotorInSysfsRuns) {
  const std::filesystem::path node = scratch() / "enable";
  inputwire_motor* motor = nullptr;
  EXPECT_EQ(inputwire_motor_open(node.c_str(), &motor), INPUTWIRE_ERROR_NOT_FOUND);
  WriteFile(node, "");
  ASSERT_EQ(inputwire_motor_open(node.c_str(), &motor), 0) << inputwire_error_message();
  inputwire_motor_run(motor, 250, 1, 1);
  const Timestamp limit = Now() + 60s;  // Only so that a failure ends.
  while (ReadFile(node).find("250") == std::string::npos && Now() < limit)
    std::this_thread::yield();
  EXPECT_THAT(ReadFile(node), HasSubstr("250"));
  inputwire_motor_destroy(motor);
  AwaitMotorThreads();
}

}  // namespace
}  // namespace inputwire::test
