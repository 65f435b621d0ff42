#include "inputwire/trace_writer.h"

#include <utility>
#include <vector>

#include "inspector/protocol/record.h"
#include "inspector/trace/trace_file.h"

namespace inputwire {
namespace {

class DispatcherTrace final : private internal::RecordingObserver {
 public:
  DispatcherTrace(Dispatcher& dispatcher, internal::TraceFile& file)
      : RecordingObserver(dispatcher.looper()),
        dispatcher_(dispatcher),
        file_(file),
        flush_(dispatcher.looper().AddTimer([this] { Flush(); })) {
    names_.Update(dispatcher.State());
    dispatcher.AddObserver(*this);
  }

  ~DispatcherTrace() override {
    dispatcher_.RemoveObserver(*this);
    Flush();
  }

 private:
  void OnRecord(const internal::RawRecord& record) override {
    if (records_.empty()) flush_->Set(Timestamp());
    records_.push_back(record);
  }

  void OnChange(DebugChange change) override {
    if (change == DebugChange::kConnections) names_stale_ = true;
  }

  void Flush() {
    if (std::exchange(names_stale_, false)) names_.Update(dispatcher_.State());
    for (const internal::RawRecord& record : records_) file_.Add(names_.Resolve(record));
    records_.clear();
  }

  Dispatcher& dispatcher_;
  internal::TraceFile& file_;
  internal::ChannelNames names_;
  bool names_stale_ = false;
  std::vector<internal::RawRecord> records_;
  std::unique_ptr<Looper::Timer> flush_;  // An observer may not call the dispatcher, so this does.
};

}  // namespace

struct TraceWriter::Impl {
  explicit Impl(internal::TraceFile opened) : file(std::move(opened)) {}
  ~Impl() { Close().IgnoreError(); }

  absl::Status Close() {
    source.reset();
    return file.Close();
  }

  internal::TraceFile file;
  std::optional<DispatcherTrace> source;
};

absl::StatusOr<TraceWriter> TraceWriter::Open(const std::string& path, Dispatcher* dispatcher) {
  absl::StatusOr<internal::TraceFile> file = internal::TraceFile::Open(path);
  if (!file.ok()) return file.status();
  auto impl = std::make_unique<Impl>(std::move(*file));
  if (dispatcher != nullptr) impl->source.emplace(*dispatcher, impl->file);
  return TraceWriter(std::move(impl));
}

TraceWriter::TraceWriter(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
TraceWriter::TraceWriter(TraceWriter&&) noexcept = default;
TraceWriter& TraceWriter::operator=(TraceWriter&&) noexcept = default;
TraceWriter::~TraceWriter() = default;

void TraceWriter::Add(const DebugRecord& record) { impl_->file.Add(record); }
absl::Status TraceWriter::Close() { return impl_->Close(); }

}  // namespace inputwire
