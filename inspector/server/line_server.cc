#include "inspector/server/line_server.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <event2/listener.h>
#include <sys/socket.h>

#include <utility>

#include "transport/os/os.h"

namespace inputwire::internal {
namespace {

constexpr std::size_t kMaxUnread = 64 * 1024;
constexpr std::size_t kMaxUnsent = 1024 * 1024;
constexpr Duration kAcceptInterval = std::chrono::milliseconds(2);
constexpr Duration kAcceptRetry = std::chrono::milliseconds(100);

std::shared_ptr<LineConnection> Hold(void* connection) {
  return static_cast<LineConnection*>(connection)->shared_from_this();
}

}  // namespace

LineConnection::~LineConnection() { Release(); }

void LineConnection::Open(LineServer& server, UniqueFd socket) {
  server_ = &server;
  socket_ = std::move(socket);
  buffers_ = bufferevent_socket_new(server.worker_.loop().base(), fd(), 0);
  if (buffers_ == nullptr) return Close();
  const auto on_read = [](bufferevent*, void* self) { Hold(self)->TakeLines(); };
  const auto on_drained = [](bufferevent*, void* pointer) {
    const auto self = Hold(pointer);
    self->open_ ? self->TakeLines() : self->Close();
  };
  const auto on_end = [](bufferevent*, short, void* self) { Hold(self)->Close(); };
  bufferevent_setcb(buffers_, on_read, on_drained, on_end, this);
  if (bufferevent_enable(buffers_, EV_READ) < 0) return Close();
  open_ = true;
  SetTimeout(server.options_.request_timeout);
  OnOpen();
}

bool LineConnection::congested() const {
  return open_ && evbuffer_get_length(bufferevent_get_output(buffers_)) > kMaxUnsent;
}

void LineConnection::Send(std::string_view text) {
  if (open_ && !text.empty() && bufferevent_write(buffers_, text.data(), text.size()) < 0) Close();
}

void LineConnection::Resume() {
  paused_ = false;
  // Not at once, or a run of requests that are answered on the spot would nest.
  server_->worker_.loop().Post(WhileOpen([this] { TakeLines(); }));
}

void LineConnection::StopReading() { bufferevent_disable(buffers_, EV_READ); }

void LineConnection::TakeLines() {
  if (!open_) return;
  evbuffer* input = bufferevent_get_input(buffers_);
  const std::size_t unread = evbuffer_get_length(input);
  // Reading goes on during a pause, since that is how a client's death is noticed.
  if (unread > kMaxUnread) return OnTooLong();
  if (unread == 0 || paused_ || congested()) return;

  std::size_t end_size = 0;
  const ev_ssize_t end = evbuffer_search_eol(input, nullptr, &end_size, EVBUFFER_EOL_CRLF).pos;
  const std::size_t size = end < 0 ? unread : static_cast<std::size_t>(end);
  if (size > kMaxRequestLine) return OnTooLong();
  if (end < 0) {
    if (!timeout_) SetTimeout(server_->options_.request_timeout);
    return;
  }
  std::string line(size, '\0');
  evbuffer_remove(input, line.data(), size);
  evbuffer_drain(input, end_size);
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
  if (evbuffer_get_length(bufferevent_get_output(buffers_)) == 0) return Close();
  StopReading();
  SetTimeout(server_->options_.request_timeout);
  End();
}

void LineConnection::Close() {
  const auto self = shared_from_this();
  Release();
  timeout_.reset();
  std::erase(server_->connections_, self);
  End();
}

void LineConnection::End() {
  if (std::exchange(open_, false)) OnEnd();
}

void LineConnection::Release() {
  if (buffers_ != nullptr) {
    // libevent frees later, and must have let go of the descriptor before it is closed.
    bufferevent_disable(buffers_, EV_READ | EV_WRITE);
    bufferevent_free(std::exchange(buffers_, nullptr));
  }
  socket_.Reset();
}

LineServer::LineServer(Worker& worker, Options options)
    : worker_(worker),
      options_(std::move(options)),
      rested_(worker.loop().AddTimer([this] { evconnlistener_enable(listener_); })) {}

LineServer::~LineServer() {
  if (listener_ != nullptr) evconnlistener_free(listener_);
}

absl::Status LineServer::Accept(int socket) {
  const auto on_accepted = [](evconnlistener*, int fd, sockaddr*, int, void* self) {
    static_cast<LineServer*>(self)->OnAccepted(UniqueFd(fd));
  };
  listener_ = evconnlistener_new(worker_.loop().base(), on_accepted, this, LEV_OPT_CLOSE_ON_EXEC, 0,
                                 socket);
  if (listener_ == nullptr) return SystemError("cannot watch the listening socket");
  // Out of descriptors, the socket stays readable and the loop would spin.
  evconnlistener_set_error_cb(listener_, [](evconnlistener*, void* self) {
    static_cast<LineServer*>(self)->Rest(kAcceptRetry);
  });
  return absl::OkStatus();
}

void LineServer::OnAccepted(UniqueFd socket) {
  Rest(kAcceptInterval);
  if (connections_.size() >= options_.max_connections) {
    send(socket.get(), options_.refusal.data(), options_.refusal.size(), MSG_NOSIGNAL);
    return;
  }
  const std::shared_ptr<LineConnection> connection = options_.make_connection();
  connections_.push_back(connection);
  connection->Open(*this, std::move(socket));
}

void LineServer::Rest(Duration time) {
  evconnlistener_disable(listener_);
  rested_->Set(worker_.loop().Now() + time);
}

void LineServer::KeepTime() {
  worker_.AwaitTick([this](Timestamp now) {
    for (const auto& connection : std::vector(connections_)) connection->Tick(now);
  });
}

}  // namespace inputwire::internal
