#pragma once

#include <sys/types.h>

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "inputwire/unique_fd.h"

namespace inputwire::test {

// A real process, killed on destruction if it still runs. Its standard input and output lead here.
class ChildProcess {
 public:
  // Runs `body` in a fork, with no descriptor above 2 open but `keep`. It returns the exit status.
  explicit ChildProcess(const std::function<int()>& body, const std::vector<int>& keep = {});

  // Runs a program. Its standard error is kept for errors().
  explicit ChildProcess(const std::vector<std::string>& command);

  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  pid_t pid() const { return pid_; }

  // Each returns when the signal has taken effect.
  void Stop() const;
  void Continue() const;
  void Kill();

  // The exit status, or 128 plus the signal.
  int Wait();

  void Write(std::string_view input) const;
  void CloseInput() const;

  // Blocks for the next line of output. There is none at its end.
  std::optional<std::string> ReadLine();
  std::string ReadAll();
  int output_fd() const { return link_.get(); }
  std::string errors() const;

 private:
  void Start(const std::function<int()>& body, const std::vector<int>& keep);
  bool ReadMore();

  pid_t pid_ = -1;
  std::optional<int> status_;
  UniqueFd link_;
  UniqueFd errors_;
  std::string unread_;
};

struct CommandResult {
  int status = 0;
  std::string output;
  std::string errors;
};

CommandResult RunCommand(const std::vector<std::string>& command);

}  // namespace inputwire::test
