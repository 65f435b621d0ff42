#include "inspector/trace/trace_file.h"

#include <fcntl.h>

#include <algorithm>

#include "absl/strings/str_format.h"
#include "helpers/quiet_writes.h"
#include "inputwire/names.h"
#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kMaxUnfinished = 1 << 16;

}  // namespace

absl::StatusOr<TraceFile> TraceFile::Open(const std::string& path) {
  // It holds whatever was typed.
  UniqueFd fd(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600));
  File file(fd ? fdopen(fd.get(), "w") : nullptr, &std::fclose);
  if (!file) return SystemError("cannot write " + path);
  static_cast<void>(fd.Release());
  return TraceFile(path, std::move(file));
}

TraceFile::TraceFile(std::string path, File file) : path_(std::move(path)), file_(std::move(file)) {
  const QuietWrites quiet;
  std::fputs("{\"traceEvents\":[", file_.get());
  NameProcess(0, "host");
  // Or a fork would inherit the buffer, and might write it again.
  std::fflush(file_.get());
}

absl::Status TraceFile::Close() {
  if (!file_) return absl::OkStatus();
  const QuietWrites quiet;
  std::fputs("\n]}\n", file_.get());
  const bool failed = std::ferror(file_.get()) != 0;
  if (std::fclose(file_.release()) != 0 || failed) {
    return SystemError("cannot write " + path_);
  }
  return absl::OkStatus();
}

void TraceFile::Write(const std::string& phase, const std::string& name, std::uint32_t channel,
                      Timestamp time, const JsonObject& more) {
  const std::int64_t nanos = std::max<std::int64_t>(time.time_since_epoch().count(), 0);
  const std::uint64_t process = std::uint64_t{channel} + 1;  // Viewers take 0 for the kernel's.
  JsonObject event;
  event.Add("ph", phase).Add("cat", "input").Add("name", name);
  event.Add("pid", process).Add("tid", process);
  event.Add("ts", JsonText{absl::StrFormat("%d.%03d", nanos / 1000, nanos % 1000)}).AddAll(more);
  absl::FPrintF(file_.get(), "%s\n%s", std::exchange(separator_, ","), event.text());
}

void TraceFile::NameProcess(std::uint32_t channel, const std::string& name) {
  if (!named_.insert(channel).second) return;
  Write("M", "process_name", channel, {}, JsonObject().Add("args", JsonObject().Add("name", name)));
}

void TraceFile::Add(const DebugRecord& record) {
  if (!file_) return;
  const QuietWrites quiet;
  NameProcess(record.channel, record.channel_name);
  latest_ = std::max(latest_, record.time);
  const auto instant = [&](const std::string& name, Timestamp time) {
    Write("i", name, record.channel, time,
          JsonObject().Add("s", "t").Add("args", JsonText{ToJson(record)}));
  };
  switch (record.kind) {
    case DebugRecord::Kind::kKey:
    case DebugRecord::Kind::kMotion:
      return instant(std::string(Name(record.source)) + " " + record.text, record.time);
    case DebugRecord::Kind::kGesture:
      return instant(std::string(Name(record.gesture.kind)) + " " + record.text, record.time);
    case DebugRecord::Kind::kText:
      return instant("text", record.time);
    case DebugRecord::Kind::kSent:
      if (unfinished_.size() == kMaxUnfinished) unfinished_.erase(unfinished_.begin());
      unfinished_.emplace(std::pair(record.id, record.channel), record.text);
      return instant("sent " + record.text, record.time);
    case DebugRecord::Kind::kDropped:
      return instant("dropped: " + record.text, record.time);
    case DebugRecord::Kind::kFinished:
      return AddSpans(record);
    case DebugRecord::Kind::kLost:
      return instant("records lost", latest_);
  }
}

void TraceFile::AddSpans(const DebugRecord& record) {
  std::string what = "event";
  const std::pair key(record.id, record.channel);
  if (const auto sent = unfinished_.lower_bound(key);
      sent != unfinished_.end() && sent->first == key) {
    what = std::move(unfinished_.extract(sent).mapped());
  }
  // Asynchronous spans, since a channel has many events on their way at once.
  const JsonObject id = JsonObject().Add("id", absl::StrFormat("0x%x", ++spans_));
  const auto part = [&](const std::string& name, Timestamp begin, Timestamp end) {
    Write("b", name, record.channel, begin, id);
    Write("e", name, record.channel, end, id);
  };
  const FinishedEvent& event = record.finished;
  const Timestamp start = std::min(event.event_time, event.sent_time);
  Write("b", what, record.channel, start, JsonObject(id).Add("args", JsonText{ToJson(record)}));
  part("in the host", start, event.sent_time);
  part("in the channel", event.sent_time, event.read_time);
  part("in the client", event.read_time, record.time);
  Write("e", what, record.channel, record.time, id);
}

}  // namespace inputwire::internal
