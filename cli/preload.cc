#include "cli/preload.h"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>

namespace inputwire::cli {

std::string FindLibrary(const std::string& name) {
  std::error_code error;
  const std::filesystem::path bin =
      std::filesystem::read_symlink("/proc/self/exe", error).parent_path();
  // Where it is installed, where a Debian package has it, or where it is built.
  for (const char* folder :
       {INPUTWIRE_LIB_FROM_BIN, INPUTWIRE_LIB_FROM_BIN "/inputwire", "../lib"}) {
    std::string file = (bin / folder / name).lexically_normal();
    if (std::filesystem::exists(file, error)) return file;
  }
  return "";
}

absl::Status AddToPreload(const std::string& name, const std::string& remedy) {
  const std::string file = FindLibrary(name);
  if (file.empty()) return absl::NotFoundError(name + " is missing: " + remedy);
  if (file.find_first_of(" :") != std::string::npos) {
    return absl::FailedPreconditionError(
        "a library cannot be preloaded from a path with a space or a colon: " + file);
  }
  const char* others = std::getenv("LD_PRELOAD");
  setenv("LD_PRELOAD",
         (others == nullptr || *others == '\0' ? file : others + (":" + file)).c_str(), 1);
  return absl::OkStatus();
}

void BecomeProgram(std::vector<std::string> words, const std::function<void()>& on_failure) {
  std::vector<char*> program;
  program.reserve(words.size() + 1);
  for (std::string& word : words) program.push_back(word.data());
  program.push_back(nullptr);
  execvp(program[0], program.data());
  const int error = errno;
  if (on_failure) on_failure();
  std::fprintf(stderr, "inputwire: cannot run %s: %s\n", program[0], std::strerror(error));
  _exit(error == ENOENT ? 127 : 126);
}

}  // namespace inputwire::cli
