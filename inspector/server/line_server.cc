#include "inspector/server/line_server.h"

#include <sys/socket.h>

#include <array>
#include <utility>

#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kMaxUnread = 64 * 1024;
constexpr std::size_t kMaxUnsent = 1024 * 1024;
constexpr Duration kAcceptInterval = std::chrono::milliseconds(2);
constexpr Duration kAcceptRetry = std::chrono::milliseconds(100);

}  // namespace

void LineConnection::Open(LineServer& server, UniqueFd socket) {
  server_ = &server;
  socket_ = std::move(socket);
  auto watch = server.worker_.loop().AddWatch(fd(), Interest::kReadable, [this] { OnReady(); });
  if (!watch.ok()) return Close();
  watch_ = std::move(*watch);
  open_ = true;
  SetTimeout(server.options_.request_timeout);
  OnOpen();
}

void LineConnection::OnReady() {
  const auto self = shared_from_this();
  if (!output_.empty()) Write();
  if (socket_ && reading_) Read();
}

void LineConnection::Read() {
  std::array<char, 4096> chunk;
  const ssize_t size = recv(fd(), chunk.data(), chunk.size(), 0);
  if (size < 0 && errno == EAGAIN) return;
  if (size <= 0) return Close();
  input_.append(chunk.data(), static_cast<std::size_t>(size));
  TakeLines();
}

void LineConnection::Write() {
  const ssize_t size = send(fd(), output_.data(), output_.size(), MSG_NOSIGNAL);
  if (size < 0 && errno == EAGAIN) return;
  if (size < 0) return Close();
  output_.erase(0, static_cast<std::size_t>(size));
  if (!output_.empty()) return;
  output_.shrink_to_fit();
  UpdateInterest();
  open_ ? TakeLines() : Close();
}

void LineConnection::UpdateInterest() {
  Flags<Interest> interest;
  interest.Set(Interest::kReadable, reading_);
  interest.Set(Interest::kWritable, !output_.empty());
  if (watch_) watch_->SetInterest(interest);
}

bool LineConnection::congested() const { return open_ && output_.size() > kMaxUnsent; }

void LineConnection::Send(std::string_view text) {
  if (!open_) return;
  output_ += text;
  UpdateInterest();
}

void LineConnection::Resume() {
  paused_ = false;
  // Not at once, or a run of requests that are answered on the spot would nest.
  server_->worker_.loop().Post(WhileOpen([this] { TakeLines(); }));
}

void LineConnection::StopReading() {
  reading_ = false;
  UpdateInterest();
}

void LineConnection::TakeLines() {
  if (!open_) return;
  // Reading goes on during a pause, since that is how a client's death is noticed.
  if (input_.size() > kMaxUnread) return OnTooLong();
  if (input_.empty() || paused_ || congested()) return;

  const std::size_t end = input_.find('\n');
  std::string line = input_.substr(0, end);
  if (line.ends_with('\r')) line.pop_back();
  if (line.size() > kMaxRequestLine) return OnTooLong();
  if (end == std::string::npos) {
    if (!timeout_) SetTimeout(server_->options_.request_timeout);
    return;
  }
  input_.erase(0, end + 1);
  paused_ = true;
  SetTimeout(std::nullopt);
  OnLine(line);
}

void LineConnection::SetTimeout(std::optional<Duration> timeout) {
  timeout_ = timeout;
  deadline_.reset();
  if (timeout) server_->KeepTime();
}

void LineConnection::Tick(Timestamp now) {
  if (!timeout_) return;
  if (!deadline_) deadline_ = After(now, *timeout_);
  if (now < *deadline_) return server_->KeepTime();
  SetTimeout(std::nullopt);
  open_ ? OnTimeout() : Close();
}

void LineConnection::Finish(std::string_view text) {
  const auto self = shared_from_this();
  Send(text);
  if (!open_) return;
  if (output_.empty()) return Close();
  StopReading();
  SetTimeout(server_->options_.request_timeout);
  End();
}

void LineConnection::Close() {
  const auto self = shared_from_this();
  watch_.reset();
  socket_.Reset();
  timeout_.reset();
  std::erase(server_->connections_, self);
  End();
}

void LineConnection::End() {
  if (std::exchange(open_, false)) OnEnd();
}

LineServer::LineServer(Worker& worker, Options options)
    : worker_(worker),
      options_(std::move(options)),
      rested_(worker.loop().AddTimer([this] { listening_->SetInterest(Interest::kReadable); })) {}

absl::Status LineServer::Accept(int socket) {
  auto watch =
      worker_.loop().AddWatch(socket, Interest::kReadable, [this, socket] { AcceptOne(socket); });
  if (watch.ok()) listening_ = std::move(*watch);
  return watch.status();
}

void LineServer::AcceptOne(int listener) {
  UniqueFd socket(accept4(listener, nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
  // Out of descriptors, the listener stays readable and the loop would spin.
  Rest(socket || errno == EAGAIN || errno == ECONNABORTED ? kAcceptInterval : kAcceptRetry);
  if (!socket) return;
  if (connections_.size() >= options_.max_connections) {
    send(socket.get(), options_.refusal.data(), options_.refusal.size(), MSG_NOSIGNAL);
    return;
  }
  const std::shared_ptr<LineConnection> connection = options_.make_connection();
  connections_.push_back(connection);
  connection->Open(*this, std::move(socket));
}

void LineServer::Rest(Duration time) {
  listening_->SetInterest({});
  rested_->Set(worker_.loop().Now() + time);
}

void LineServer::KeepTime() {
  worker_.AwaitTick([this](Timestamp now) {
    for (const auto& connection : std::vector(connections_)) connection->Tick(now);
  });
}

}  // namespace inputwire::internal
