#include "cli/trace_writer.h"

#include <fcntl.h>

#include <algorithm>

#include "absl/strings/str_format.h"
#include "inputwire/names.h"
#include "inspector/protocol/json.h"
#include "transport/os/os.h"

namespace inputwire::cli {
namespace {

using internal::Record;

constexpr std::size_t kMaxUnfinished = 1 << 16;

}  // namespace

absl::StatusOr<TraceWriter> TraceWriter::Open(const std::string& path) {
  // It holds whatever was typed.
  UniqueFd fd(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600));
  File file(fd ? fdopen(fd.get(), "w") : nullptr, &std::fclose);
  if (!file) return internal::SystemError("cannot write " + path);
  static_cast<void>(fd.Release());
  return TraceWriter(path, std::move(file));
}

TraceWriter::TraceWriter(std::string path, File file)
    : path_(std::move(path)), file_(std::move(file)) {
  std::fputs("{\"traceEvents\":[", file_.get());
  NameProcess(0, "host");
  // Or a fork would inherit the buffer, and might write it again.
  std::fflush(file_.get());
}

absl::Status TraceWriter::Close() {
  std::fputs("\n]}\n", file_.get());
  const bool failed = std::ferror(file_.get()) != 0;
  if (std::fclose(file_.release()) != 0 || failed) {
    return internal::SystemError("cannot write " + path_);
  }
  return absl::OkStatus();
}

void TraceWriter::Write(const std::string& phase, const std::string& name, std::uint32_t channel,
                        Timestamp time, const std::string& more) {
  const std::int64_t nanos = std::max<std::int64_t>(time.time_since_epoch().count(), 0);
  const std::uint64_t process = std::uint64_t{channel} + 1;  // Viewers take 0 for the kernel's.
  absl::FPrintF(file_.get(),
                "%s\n"
                R"({"ph":"%s","cat":"input","name":%s,"pid":%d,"tid":%d,"ts":%d.%03d,%s})",
                std::exchange(separator_, ","), phase, internal::ToJsonString(name), process,
                process, nanos / 1000, nanos % 1000, more);
}

void TraceWriter::NameProcess(std::uint32_t channel, const std::string& name) {
  if (!named_.insert(channel).second) return;
  Write("M", "process_name", channel, {},
        R"("args":{"name":)" + internal::ToJsonString(name) + "}");
}

void TraceWriter::Add(const Record& record) {
  NameProcess(record.channel, record.channel_name);
  latest_ = std::max(latest_, record.time);
  const auto instant = [&](const std::string& name, Timestamp time) {
    Write("i", name, record.channel, time, R"("s":"t","args":)" + ToJson(record));
  };
  switch (record.kind) {
    case Record::Kind::kKey:
    case Record::Kind::kMotion:
      return instant(std::string(Name(record.source)) + " " + record.text, record.time);
    case Record::Kind::kSent:
      if (unfinished_.size() == kMaxUnfinished) unfinished_.erase(unfinished_.begin());
      unfinished_.emplace(std::pair(record.id, record.channel), record.text);
      return instant("sent " + record.text, record.time);
    case Record::Kind::kDropped:
      return instant("dropped: " + record.text, record.time);
    case Record::Kind::kFinished:
      return AddSpans(record);
    case Record::Kind::kLost:
      return instant("records lost", latest_);
  }
}

void TraceWriter::AddSpans(const Record& record) {
  std::string what = "event";
  const std::pair key(record.id, record.channel);
  if (const auto sent = unfinished_.lower_bound(key);
      sent != unfinished_.end() && sent->first == key) {
    what = std::move(unfinished_.extract(sent).mapped());
  }
  // Asynchronous spans, since a channel has many events on their way at once.
  const std::string id = absl::StrFormat(R"("id":"0x%x")", ++spans_);
  const auto part = [&](const std::string& name, Timestamp begin, Timestamp end) {
    Write("b", name, record.channel, begin, id);
    Write("e", name, record.channel, end, id);
  };
  const FinishedEvent& event = record.finished;
  const Timestamp start = std::min(event.event_time, event.sent_time);
  Write("b", what, record.channel, start, id + R"(,"args":)" + ToJson(record));
  part("in the host", start, event.sent_time);
  part("in the channel", event.sent_time, event.read_time);
  part("in the client", event.read_time, record.time);
  Write("e", what, record.channel, record.time, id);
}

DispatcherTrace::DispatcherTrace(Dispatcher& dispatcher, TraceWriter writer)
    : RecordingObserver(dispatcher.looper()),
      dispatcher_(dispatcher),
      writer_(std::move(writer)),
      flush_(dispatcher.looper().AddTimer([this] { Flush(); })) {
  names_.Update(dispatcher.State());
  dispatcher.AddObserver(*this);
}

DispatcherTrace::~DispatcherTrace() { dispatcher_.RemoveObserver(*this); }

absl::Status DispatcherTrace::Close() {
  Flush();
  flush_.reset();
  return writer_.Close();
}

void DispatcherTrace::OnRecord(const Record& record) {
  if (!flush_) return;
  if (records_.empty()) flush_->Set(Timestamp());
  records_.push_back(record);
}

void DispatcherTrace::OnChange(internal::Change change) {
  if (change == internal::Change::kConnections) names_stale_ = true;
}

void DispatcherTrace::Flush() {
  if (std::exchange(names_stale_, false)) names_.Update(dispatcher_.State());
  for (Record& record : records_) {
    names_.Resolve(record);
    writer_.Add(record);
  }
  records_.clear();
}

}  // namespace inputwire::cli
