#pragma once

#include <filesystem>
#include <fstream>
#include <string>
#include <thread>

namespace inputwire::test {

// A motor's thread may outlive the motor, and holds descriptors until it ends.
inline void AwaitMotorThreads() {
  const auto any_left = [] {
    for (const auto& task : std::filesystem::directory_iterator("/proc/self/task")) {
      std::string name;
      std::ifstream(task.path() / "comm") >> name;
      if (name == "inputwire-motor") return true;
    }
    return false;
  };
  while (any_left()) std::this_thread::yield();
}

}  // namespace inputwire::test
