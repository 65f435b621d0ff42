// A gamepad's second device, in synthetic logs of getevent's.

#include <numbers>

#include "absl/strings/str_format.h"
#include "tests/devices/checking_sink.h"
#include "tests/support/fixture.h"

namespace inputwire::test {
namespace {

class PadSensorsTest : public Fixture {
 protected:
  void AddDevice(int number, const std::string& serial, int vendor) {
    absl::StrAppendFormat(&log_,
                          "add device %d: /dev/input/event%d\n  bus:      0005\n  vendor    %04x\n"
                          "  product   0001\n  name:     \"d%d\"\n  id:       \"%s\"\n  events:\n",
                          number, number, vendor, number, serial);
  }

  void AddPad(int number, const std::string& serial) {
    AddDevice(number, serial, 0x54c);
    log_ += "    KEY (0001): 0130  0131\n";
  }

  void AddSensors(int number, const std::string& serial, int vendor = 0x54c) {
    AddDevice(number, serial, vendor);
    for (int axis = 0; axis < 6; ++axis) {
      absl::StrAppendFormat(
          &log_, "%16s%04x  : value 0, min -32768, max 32768, fuzz 0, flat 0, resolution %d\n",
          axis == 0 ? "ABS (0003): " : "", axis, axis < 3 ? 1000 : 10);
    }
    log_ += "  input props:\n    INPUT_PROP_ACCELEROMETER\n";
  }

  void Report(int number, double time, std::vector<std::array<unsigned, 3>> events) {
    events.push_back({});
    for (const auto& [type, code, value] : events) {
      absl::StrAppendFormat(&log_, "[ %.6f] /dev/input/event%d: %04x %04x %08x\n", time, number,
                            type, code, value);
    }
  }

  const std::vector<SensorEvent>& Play() {
    const auto fail = [](const Diagnostic& note) { ADD_FAILURE() << note.message; };
    const auto recording = Must(Recording::Open("log", log_, {.on_diagnostic = fail}));
    while (const auto time = Must(recording->NextTime())) recording->PlayNext(sink_, *time);
    return sink_.sensors;
  }

  std::string log_;
  CheckingSink sink_;
};

TEST_F(PadSensorsTest, EachJoinsThePadWithItsSerialNumberWhicheverComesFirst) {
  AddPad(1, "one");
  AddSensors(2, "two");
  AddSensors(3, "one");
  AddPad(4, "two");
  AddSensors(5, "alone");
  for (int device = 1; device <= 5; ++device) {
    if (device == 1 || device == 4) {
      Report(device, device, {{EV_KEY, BTN_SOUTH, 1}});
    } else {
      Report(device, device, {{EV_ABS, ABS_Y, 1000}, {EV_ABS, ABS_RY, 1800}});
    }
  }
  const std::vector<SensorEvent>& samples = Play();
  ASSERT_EQ(samples.size(), 3);
  EXPECT_EQ(samples[0].device, DeviceId{4});
  EXPECT_EQ(samples[1].device, DeviceId{1});
  EXPECT_EQ(samples[2].device, DeviceId{5});
  EXPECT_EQ(samples[0].angular_velocity, (Vector3{0, std::numbers::pi_v<float>, 0}));
  EXPECT_EQ(samples[0].acceleration, (Vector3{0, 9.80665F, 0}));
  EXPECT_THAT(sink_.roster, ::testing::IsSupersetOf({"1 is d1, 54c:1, gamepad, sensors",
                                                     "4 is d4, 54c:1, gamepad, sensors"}));
}

TEST_F(PadSensorsTest, WithNoSerialNumbersTheNamesDecideAndEachPadIsListedOnce) {
  AddPad(1, "");
  AddPad(2, "");
  AddSensors(21, "");
  for (const int pad : {1, 2}) Report(pad, 1, {{EV_KEY, BTN_SOUTH, 1}});
  Report(21, 2, {{EV_ABS, ABS_Y, 1000}});
  EXPECT_EQ(Play().at(0).device, DeviceId{2});
  EXPECT_EQ(sink_.roster.size(), 3);
}

TEST_F(PadSensorsTest, SpansAreByThePadsOwnClockWhileThatMakesSense) {
  AddSensors(1, "");
  Report(1, 1.000, {{EV_MSC, MSC_TIMESTAMP, 0xffffffff - 999}});
  Report(1, 1.000, {{EV_MSC, MSC_TIMESTAMP, 3000}});
  Report(1, 1.008, {{EV_MSC, MSC_TIMESTAMP, 0}});
  Report(1, 1.010, {{EV_ABS, ABS_X, 1}});
  Report(1, 9.000, {{EV_ABS, ABS_X, 2}});
  std::vector<Duration> spans;
  for (const SensorEvent& sample : Play()) spans.push_back(sample.span);
  EXPECT_THAT(spans, ElementsAre(0ms, 4ms, 8ms, 2ms, 0ms));
}

TEST_F(PadSensorsTest, NintendosAxesAreTurnedToMatch) {
  AddSensors(1, "", 0x57e);
  Report(1, 1, {{EV_ABS, ABS_X, 2000}, {EV_ABS, ABS_Z, 1000}});
  EXPECT_EQ(Play().at(0).acceleration, (Vector3{0, 9.80665F, -2 * 9.80665F}));
}

}  // namespace
}  // namespace inputwire::test
