#include "inspector/keys/private_file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "helpers/quiet_writes.h"
#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kMaxFileSize = 1 << 20;
constexpr Duration kLockTimeout = std::chrono::seconds(5);

std::string FolderOf(const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos ? "." : path.substr(0, slash + 1);
}

bool WriteAndSync(int fd, std::string_view content) {
  const QuietWrites quiet;
  while (!content.empty()) {
    const ssize_t size =
        RetryOnInterrupt([&] { return write(fd, content.data(), content.size()); });
    if (size < 0) return false;
    content.remove_prefix(static_cast<std::size_t>(size));
  }
  return fsync(fd) == 0;
}

}  // namespace

absl::StatusOr<std::string> PathOrDefault(const std::string& path, std::string_view name) {
  if (!path.empty()) return path;
  const std::string tail = "/inputwire/" + std::string(name);
  const char* config = std::getenv("XDG_CONFIG_HOME");
  if (config != nullptr && *config == '/') return config + tail;
  const char* home = std::getenv("HOME");
  if (home != nullptr && *home == '/') return home + ("/.config" + tail);
  return absl::FailedPreconditionError(
      "neither XDG_CONFIG_HOME nor HOME is set: set one, or give the path of the " +
      std::string(name) + " file");
}

absl::StatusOr<std::string> MakeFolderOf(const std::string& path) {
  for (std::size_t at = path.find('/', 1); at != std::string::npos; at = path.find('/', at + 1)) {
    const std::string folder = path.substr(0, at);
    if (mkdir(folder.c_str(), 0700) < 0 && errno != EEXIST) {
      return SystemError("cannot create " + folder);
    }
  }
  return FolderOf(path);
}

absl::StatusOr<std::string> ReadPrivateFile(const std::string& path, mode_t forbidden) {
  // Without O_NONBLOCK, a FIFO in its place would hold us for ever.
  const UniqueFd fd(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK));
  if (!fd && errno == ELOOP) {
    return absl::FailedPreconditionError(path + " is a symbolic link: name the file itself");
  }
  struct stat file{};
  if (!fd || fstat(fd.get(), &file) < 0) return SystemError("cannot open " + path);
  if (!S_ISREG(file.st_mode)) return absl::FailedPreconditionError(path + " is not a plain file");
  if (file.st_uid != geteuid()) {
    return absl::PermissionDeniedError(path + " belongs to another user");
  }
  if ((file.st_mode & forbidden) != 0) {
    return absl::PermissionDeniedError(path + " is open to other users: chmod 600 it");
  }
  std::string content;
  std::array<char, 4096> chunk;
  while (content.size() <= kMaxFileSize) {
    const ssize_t size =
        RetryOnInterrupt([&] { return read(fd.get(), chunk.data(), chunk.size()); });
    if (size < 0) return SystemError("cannot read " + path);
    if (size == 0) return content;
    content.append(chunk.data(), static_cast<std::size_t>(size));
  }
  return absl::DataLossError(path + " is larger than 1 MiB");
}

absl::StatusOr<UniqueFd> LockForWriting(const std::string& path) {
  if (const auto folder = MakeFolderOf(path); !folder.ok()) return folder.status();
  const std::string name = path + ".lock";
  UniqueFd lock(open(name.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600));
  if (!lock) return SystemError("cannot create " + name);
  // flock has no time limit of its own, and a stopped process must not hold a host for ever.
  const Timestamp deadline = Now() + kLockTimeout;
  while (flock(lock.get(), LOCK_EX | LOCK_NB) < 0) {
    if (errno != EWOULDBLOCK) return SystemError("cannot lock " + name);
    if (Now() > deadline) return absl::UnavailableError("another process holds " + name);
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return lock;
}

absl::Status ReplacePrivateFile(const std::string& path, std::string_view content) {
  const std::string draft = path + ".new";
  unlink(draft.c_str());  // A killed writer may have left one.
  const UniqueFd fd(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
  if (!fd || fchmod(fd.get(), 0600) < 0 || !WriteAndSync(fd.get(), content) ||
      std::rename(draft.c_str(), path.c_str()) < 0) {
    absl::Status error = SystemError("cannot write " + path);
    unlink(draft.c_str());
    return error;
  }
  // A revocation has to outlast a power cut too. EINVAL: this file system cannot sync a folder.
  const UniqueFd folder(open(FolderOf(path).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!folder || (fsync(folder.get()) < 0 && errno != EINVAL)) {
    return SystemError("cannot sync the folder of " + path);
  }
  return absl::OkStatus();
}

}  // namespace inputwire::internal
