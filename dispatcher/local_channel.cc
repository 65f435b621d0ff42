#include "inputwire/local_channel.h"

#include "dispatcher/dispatcher_core.h"
#include "transport/channel/event_reader.h"
#include "transport/channel/lane.h"

namespace inputwire {
namespace {

using internal::Bytes;
using internal::Context;

// As much as a ring holds.
constexpr std::size_t kCapacity = 64 << 10;

}  // namespace

// A lane of two buffers, and the client at its far end. The connection is like any other.
class LocalChannel::Impl final : public internal::PacketLane,
                                 private Context::Chore,
                                 public std::enable_shared_from_this<Impl> {
 public:
  Impl(internal::DispatcherCore& core, Token token, LocalChannelOptions options)
      : core_(core), token_(token), options_(std::move(options)), reader_(options_.extras) {}

  void Open() {
    const Context::Turn turn(core_.context);
    Reply(internal::Announcement{.extras = options_.extras});
    core_.connections.AddLocal(core_, *this, token_, options_.name).Read();
  }

  void Close() {
    const Context::Turn turn(core_.context);
    closed_ = true;
    core_.context.Cancel(*this);
    core_.RemoveConnection(token_);
  }

  Token token() const { return token_; }

  void SetPaused(bool paused) {
    const Context::Turn turn(core_.context);
    if (std::exchange(paused_, paused) && !paused) core_.context.AfterTurn(*this);
  }

 private:
  IoResult Send(Bytes packet, internal::Urgency /*urgency*/) override {
    if (paused_ || inbox_.size() + packet.size() > kCapacity) return IoResult::kWouldBlock;
    if (inbox_.empty()) core_.context.AfterTurn(*this);
    inbox_.insert(inbox_.end(), packet.begin(), packet.end());
    return IoResult::kOk;
  }

  internal::Arrival Receive(Waiting /*waiting*/) override {
    received_.swap(replies_);
    replies_.clear();
    packet_ = received_;
    return {IoResult::kWouldBlock, nullptr, {&packet_, packet_.empty() ? 0U : 1U}};
  }

  void Run() override {
    const std::shared_ptr<Impl> alive = shared_from_this();
    while (!paused_ && !closed_ && read_ < inbox_.size()) ReadMessage();
    if (closed_) return;
    inbox_.erase(inbox_.begin(),
                 inbox_.begin() + static_cast<std::ptrdiff_t>(std::exchange(read_, 0)));
    const Context::Turn turn(core_.context);
    core_.connections.Find(token_)->Read();
  }

  void ReadMessage() {
    internal::wire::Header header{};
    // The dispatcher wrote it, so it has no fault.
    Decode(Bytes(inbox_).subspan(read_), internal::Side::kClient, header, message_);
    read_ += header.length;
    reader_.Read(header, message_, [&]<typename Event>(const Event& event) {
      Finished finished{.first = header.sequence, .read_time = core_.context.looper().Now()};
      if constexpr (!std::is_same_v<Event, internal::UnknownMessage>) {
        event_.Assign(event);
        finished.handled = options_.on_event(event_);
      }
      Reply(finished);
    });
  }

  template <typename Message>
  void Reply(const Message& message) {
    internal::MessageBuffer buffer;
    replies_.insert(replies_.end(), buffer.data(),
                    buffer.data() + internal::Encode(message, {}, buffer.data()));
  }

  internal::DispatcherCore& core_;
  Token token_;
  LocalChannelOptions options_;
  internal::EventReader reader_;
  bool paused_ = false;
  bool closed_ = false;
  std::vector<std::byte> inbox_;
  std::size_t read_ = 0;
  std::vector<std::byte> replies_;
  std::vector<std::byte> received_;
  Bytes packet_;
  internal::InputMessage message_;
  InputEvent event_;
};

absl::StatusOr<LocalChannel> LocalChannel::Create(Dispatcher& dispatcher,
                                                  LocalChannelOptions options) {
  if (!options.on_event) return absl::InvalidArgumentError("on_event is empty");
  if (options.name.size() > kMaxChannelName) {
    return absl::InvalidArgumentError("the channel's name is longer than 255 bytes");
  }
  const absl::StatusOr<Token> token = Token::Generate();
  if (!token.ok()) return token.status();
  auto impl = std::make_shared<Impl>(*dispatcher.core_, *token, std::move(options));
  impl->Open();
  return LocalChannel(std::move(impl));
}

LocalChannel::LocalChannel(std::shared_ptr<Impl> impl) : impl_(std::move(impl)) {}
LocalChannel::LocalChannel(LocalChannel&&) noexcept = default;

LocalChannel& LocalChannel::operator=(LocalChannel&& other) noexcept {
  const LocalChannel old(std::exchange(impl_, std::move(other.impl_)));
  return *this;
}

// NOLINTNEXTLINE(bugprone-exception-escape): each variant on the way holds what is asked of it.
LocalChannel::~LocalChannel() {
  if (impl_) impl_->Close();
}

Token LocalChannel::token() const { return impl_->token(); }

void LocalChannel::SetPaused(bool paused) { impl_->SetPaused(paused); }

}  // namespace inputwire
