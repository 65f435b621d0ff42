#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "inspector/protocol/record.h"
#include "inspector/server/line_server.h"
#include "inspector/viewserver/view_protocol.h"

namespace inputwire::internal {

using ViewReplyCallback = std::function<void(const std::string&)>;

// The ViewServer's TCP port, on the worker's thread. Its answers come from a dispatcher in this
// process, or for `inputwire forward`, from one in another.
class ViewPort {
 public:
  struct Backend {
    std::function<void(const ViewRequest&, ViewReplyCallback)> answer;
    std::function<void(bool)> set_following;  // Told whether any client wants Notify.
  };

  ViewPort(Worker& worker, Duration request_timeout, Backend backend);

  absl::Status Listen(std::optional<std::uint16_t> port);
  std::uint16_t port() const { return port_; }

  void Notify(DebugChanges changes);

 private:
  class Client;

  Backend backend_;
  std::size_t followers_ = 0;
  std::uint16_t port_ = 0;
  UniqueFd socket_;
  LineServer server_;
};

}  // namespace inputwire::internal
