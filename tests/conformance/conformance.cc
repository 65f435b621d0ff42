// inputwire_conformance DIR: runs each .jsonl scenario in DIR through a real publisher and consumer
// with the linear resampler, on both lanes. docs/resampling.md describes the steps.

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>
#include <set>
#include <stdexcept>

#include "inputwire/consumer.h"
#include "inputwire/names.h"
#include "inputwire/publisher.h"
#include "tests/support/must.h"
#include "tests/support/named.h"

namespace inputwire::test {
namespace {

using nlohmann::json;

constexpr double kTolerance = 1.0 / 1024;

Timestamp TimeOf(const json& nanoseconds) {
  return Timestamp(Duration(nanoseconds.get<std::int64_t>()));
}

MotionEvent MotionFrom(const json& step) {
  MotionEvent event{.time = TimeOf(step.at("t")),
                    .device = step.at("device"),
                    .source = Named<Source>(step.at("source")),
                    .action = Named<MotionAction>(step.at("action")),
                    .action_pointer = step.value("action_pointer", PointerId{})};
  for (const json& pointer : step.at("pointers")) {
    event.pointers.push_back(
        {pointer.at("id"), Named<Tool>(pointer.at("tool")), pointer.at("x"), pointer.at("y")});
  }
  return event;
}

json ToJson(const Sample& sample) {
  json result{{"t", sample.time.time_since_epoch().count()}};
  for (const Pointer& pointer : sample.pointers) {
    result["pointers"].push_back({{"id", pointer.id}, {"x", pointer.x}, {"y", pointer.y}});
  }
  return result;
}

json ToJson(const InputEvent& event) {
  if (const KeyEvent* key = event.key()) {
    return {{"type", "key"},
            {"action", Name(key->action)},
            {"device", key->device},
            {"t", key->time.time_since_epoch().count()}};
  }
  const MotionBatch& motion = *event.motion();
  json result{{"type", "motion"}, {"action", Name(motion.action)}, {"device", motion.device}};
  if (motion.action == MotionAction::kPointerDown || motion.action == MotionAction::kPointerUp) {
    result["action_pointer"] = motion.action_pointer;
  }
  for (const Sample& sample : motion.samples()) result["samples"].push_back(ToJson(sample));
  if (motion.resampled()) result["resampled"] = ToJson(*motion.resampled());
  return result;
}

bool Matches(const json& actual, const json& expected) {
  if (actual.is_number_float() && expected.is_number()) {
    return std::abs(actual.get<double>() - expected.get<double>()) <= kTolerance;
  }
  if (!actual.is_structured()) return actual == expected;
  if (actual.type() != expected.type() || actual.size() != expected.size()) return false;
  for (auto a = actual.begin(), e = expected.begin(); a != actual.end(); ++a, ++e) {
    if ((actual.is_object() && a.key() != e.key()) || !Matches(*a, *e)) return false;
  }
  return true;
}

class Scenario {
 public:
  explicit Scenario(ChannelPair pair)
      : publisher_(Must(InputPublisher::Create(std::move(pair.host)))),
        consumer_(Must(InputConsumer::Create(std::move(pair.client)))) {}

  void Step(const json& step) {
    if (step.contains("publish")) return Publish(MotionFrom(step["publish"]));
    if (step.contains("publish_key")) {
      const json& key = step["publish_key"];
      return Publish(KeyEvent{.time = TimeOf(key.at("t")),
                              .device = key.at("device"),
                              .action = Named<KeyAction>(key.at("action")),
                              .code = KeyCode{30}});
    }
    if (step.contains("frame")) {
      consumer_.Frame(TimeOf(step["frame"]));
    } else if (step.contains("flush")) {
      consumer_.Flush();
    } else if (step.contains("poll")) {
      consumer_.Poll();
    } else {
      throw std::runtime_error("unknown step");
    }
    const json delivered = TakeAll();
    if (!Matches(delivered, step.at("expect"))) {
      throw std::runtime_error("expected " + step["expect"].dump() + ", got " + delivered.dump());
    }
  }

 private:
  template <typename Event>
  void Publish(const Event& event) {
    if (publisher_.Publish(event) != IoResult::kOk || publisher_.Flush() != IoResult::kOk) {
      throw std::runtime_error("cannot publish: " + publisher_.status().ToString());
    }
  }

  json TakeAll() {
    json events = json::array();
    InputEventPtr event;
    while (consumer_.Next(factory_, event) == IoResult::kOk) {
      events.push_back(ToJson(*event));
      consumer_.Finish(event->receipt());
    }
    ReplyListener ignore;
    publisher_.Receive(ignore);
    return events;
  }

  InputPublisher publisher_;
  InputConsumer consumer_;
  PreallocatedEventFactory factory_;
};

bool Passes(const std::filesystem::path& path, Lane lane) {
  Scenario scenario(Must(InputChannel::OpenPair({.lane = lane})));
  std::ifstream file(path);
  int number = 0;
  int steps = 0;
  try {
    for (std::string line; std::getline(file, line);) {
      ++number;
      if (line.find_first_not_of(" \t\r") == std::string::npos) continue;
      scenario.Step(json::parse(line));
      ++steps;
    }
    if (steps == 0) throw std::runtime_error("it has no step");
  } catch (const std::exception& error) {
    std::cerr << path.string() << ":" << number << ": on the " << Name(lane)
              << " lane: " << error.what() << "\n";
    return false;
  }
  return true;
}

int RunFolder(const char* folder) {
  std::set<std::filesystem::path> files;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    if (entry.path().extension() == ".jsonl") files.insert(entry.path());
  }
  if (files.empty()) {
    std::cerr << folder << ": " << (error ? error.message() : "no .jsonl scenario") << "\n";
    return 1;
  }
  const auto passed =
      std::count_if(files.begin(), files.end(), [](const std::filesystem::path& path) {
        return Passes(path, Lane::kSocket) && Passes(path, Lane::kRing);
      });
  std::cout << passed << " of " << files.size() << " scenarios match on both lanes\n";
  return passed == std::ssize(files) ? 0 : 1;
}

}  // namespace
}  // namespace inputwire::test

int main(int argc, char** argv) {
  if (argc == 2) return inputwire::test::RunFolder(argv[1]);
  std::cerr << "Usage: inputwire_conformance DIR\n";
  return 2;
}
