#include "tests/support/child_process.h"

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "transport/os/os.h"

namespace inputwire::test {
namespace {

using internal::RetryOnInterrupt;

void CloseAllBut(std::vector<int> keep) {
  std::sort(keep.begin(), keep.end());
  unsigned first = 3;
  for (const int fd : keep) {
    if (static_cast<unsigned>(fd) > first) close_range(first, static_cast<unsigned>(fd) - 1, 0);
    first = static_cast<unsigned>(fd) + 1;
  }
  close_range(first, ~0U, 0);
}

}  // namespace

ChildProcess::ChildProcess(const std::function<int()>& body, const std::vector<int>& keep) {
  Start(body, keep);
}

ChildProcess::ChildProcess(const std::vector<std::string>& command)
    : errors_(memfd_create("errors", MFD_CLOEXEC)) {
  std::vector<char*> arguments(command.size() + 1);
  std::transform(command.begin(), command.end(), arguments.begin(),
                 [](const std::string& word) { return const_cast<char*>(word.c_str()); });
  Start(
      [&] {
        dup2(errors_.get(), STDERR_FILENO);
        execvp(arguments[0], arguments.data());
        return 127;
      },
      {errors_.get()});
}

void ChildProcess::Start(const std::function<int()>& body, const std::vector<int>& keep) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) < 0) std::abort();
  link_.Reset(ends[0]);
  const UniqueFd far_end(ends[1]);
  std::fflush(nullptr);
  pid_ = fork();
  if (pid_ < 0) std::abort();
  if (pid_ > 0) return;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  dup2(far_end.get(), STDIN_FILENO);
  dup2(far_end.get(), STDOUT_FILENO);
  CloseAllBut(keep);
  const int status = body();
  std::fflush(stdout);
  _exit(status);
}

ChildProcess::~ChildProcess() { Kill(); }

void ChildProcess::Stop() const {
  kill(pid_, SIGSTOP);
  siginfo_t info{};
  RetryOnInterrupt(
      [&] { return waitid(P_PID, static_cast<id_t>(pid_), &info, WSTOPPED | WEXITED | WNOWAIT); });
}

void ChildProcess::Continue() const { kill(pid_, SIGCONT); }

void ChildProcess::Kill() {
  if (!status_) kill(pid_, SIGKILL);
  Wait();
}

int ChildProcess::Wait() {
  if (!status_) {
    int status = 0;
    RetryOnInterrupt([&] { return waitpid(pid_, &status, 0); });
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  return *status_;
}

void ChildProcess::Write(std::string_view input) const {
  RetryOnInterrupt([&] { return send(link_.get(), input.data(), input.size(), MSG_NOSIGNAL); });
}

void ChildProcess::CloseInput() const { shutdown(link_.get(), SHUT_WR); }

bool ChildProcess::ReadMore() {
  std::array<char, 65536> chunk;
  const ssize_t size =
      RetryOnInterrupt([&] { return read(link_.get(), chunk.data(), chunk.size()); });
  if (size > 0) unread_.append(chunk.data(), static_cast<std::size_t>(size));
  return size > 0;
}

std::optional<std::string> ChildProcess::ReadLine() {
  while (unread_.find('\n') == std::string::npos) {
    if (!ReadMore()) return std::nullopt;
  }
  std::string line = unread_.substr(0, unread_.find('\n'));
  unread_.erase(0, line.size() + 1);
  return line;
}

std::string ChildProcess::ReadAll() {
  while (ReadMore()) {
  }
  return std::exchange(unread_, {});
}

std::string ChildProcess::errors() const {
  std::string text(65536, '\0');
  const ssize_t size = pread(errors_.get(), text.data(), text.size(), 0);
  text.resize(static_cast<std::size_t>(std::max<ssize_t>(size, 0)));
  return text;
}

CommandResult RunCommand(const std::vector<std::string>& command) {
  ChildProcess child(command);
  child.CloseInput();
  std::string output = child.ReadAll();
  return {child.Wait(), std::move(output), child.errors()};
}

}  // namespace inputwire::test
