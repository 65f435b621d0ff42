#pragma once

// Stream sockets that speak in lines, on the worker's thread, with limits on everything.

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "inputwire/unique_fd.h"
#include "inspector/server/worker.h"

namespace inputwire::internal {

inline constexpr std::size_t kMaxRequestLine = 1024;

class LineServer;

// One client. A request pauses it, so that it has one in hand at most.
class LineConnection : public std::enable_shared_from_this<LineConnection> {
 public:
  LineConnection() = default;
  LineConnection(const LineConnection&) = delete;
  LineConnection& operator=(const LineConnection&) = delete;
  virtual ~LineConnection() = default;

 protected:
  virtual void OnOpen() {}
  virtual void OnLine(std::string_view line) = 0;
  virtual void OnTimeout() { Close(); }
  virtual void OnTooLong() { Close(); }

  // Comes once, when it stops being open, unless the whole server is being destroyed.
  virtual void OnEnd() {}

  int fd() const { return socket_.get(); }
  bool open() const { return open_; }

  // Whether so much is unsent that the client should be given nothing that it can do without.
  bool congested() const;

  void Send(std::string_view text);

  // Takes the next request.
  void Resume();

  // Reads no more, not even the end of the stream: the client may close its half.
  void StopReading();

  // It lasts until it is set again, or a line arrives.
  void SetTimeout(std::optional<Duration> timeout);

  // Closes once `text` and all before it are sent, or the time for that runs out.
  void Finish(std::string_view text);
  void Close();

  // A callback that does nothing once this connection has ended.
  template <typename Function>
  auto WhileOpen(Function function) {
    return [weak = weak_from_this(), call = std::move(function)](const auto&... arguments) {
      if (const auto self = weak.lock(); self && self->open_) call(arguments...);
    };
  }

 private:
  friend class LineServer;

  void Open(LineServer& server, UniqueFd socket);
  void OnReady();
  void Read();
  void Write();
  void UpdateInterest();
  void TakeLines();
  void Tick(Timestamp now);
  void End();

  LineServer* server_ = nullptr;
  UniqueFd socket_;
  std::unique_ptr<Looper::Watch> watch_;
  std::string input_;
  std::string output_;
  bool reading_ = true;
  bool open_ = false;
  bool paused_ = false;
  std::optional<Duration> timeout_;
  std::optional<Timestamp> deadline_;  // Known from the first tick after `timeout_` was set.
};

class LineServer {
 public:
  struct Options {
    std::size_t max_connections = 0;
    std::string refusal{};  // What one too many is told.
    Duration request_timeout{};
    std::function<std::shared_ptr<LineConnection>()> make_connection{};
  };

  LineServer(Worker& worker, Options options);

  // `socket` is listening, non-blocking, and outlives this.
  absl::Status Accept(int socket);

  // `Connection` is the type that make_connection makes. `visit` may close it.
  template <typename Connection, typename Visitor>
  void ForEach(Visitor visit) {
    for (const auto& connection : std::vector(connections_)) {
      if (connection->open_) visit(static_cast<Connection&>(*connection));
    }
  }

 private:
  friend class LineConnection;

  void AcceptOne(int listener);
  void Rest(Duration time);
  void KeepTime();

  Worker& worker_;
  Options options_;
  std::unique_ptr<Looper::Watch> listening_;
  std::unique_ptr<Looper::Timer> rested_;
  std::vector<std::shared_ptr<LineConnection>> connections_;
};

}  // namespace inputwire::internal
