#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <set>

#include "dispatcher/server/listening_socket.h"
#include "inputwire/debug_server.h"
#include "inputwire/injector.h"
#include "inspector/keys/key_watcher.h"
#include "inspector/server/inspection.h"
#include "inspector/server/line_server.h"
#include "inspector/server/worker.h"

namespace inputwire::internal {

// A DebugServer from Start to Stop: what its sessions share. Each session is known to the host's
// thread by one id, which is also that of its access request.
class DebugService {
 public:
  // What belongs to the host's thread. It outlives the service, as a callback may stop that.
  struct Host {
    Dispatcher& dispatcher;
    const DebugServerOptions options;
    std::set<AccessRequestId> questions{};
    std::map<AccessRequestId, std::shared_ptr<Injector>> injectors{};
    std::uint64_t sessions = 0;  // The worker's while there is one, so that ids never repeat.

    void Withdraw(AccessRequestId id);
  };

  // These are for the host's thread.
  DebugService(std::unique_ptr<Worker> worker, Host& host);
  ~DebugService();
  absl::Status Start();
  const std::string& path() const { return socket_->path(); }
  void Answer(AccessRequestId id, AccessAnswer answer);
  void Disconnect(const std::optional<DebugKey>& key);

  // These are for sessions, on the worker's.
  Host& host() const { return host_; }
  Worker& worker() const { return *worker_; }
  KeyWatcher& keys() { return keys_; }
  Inspection& inspection() { return inspection_; }

  // Whether the host may be asked one more question now, which then counts as asked.
  bool TakeQuestion();
  void UpdateWatching(Looper::Callback ready = {});
  void Report(const absl::Status& problem);

 private:
  void OnKeysReloaded(const absl::Status& problem);
  void OnNews(DebugChanges changes, const std::vector<DebugRecord>& records);

  Host& host_;
  std::unique_ptr<Worker> worker_;
  KeyWatcher keys_;
  Inspection inspection_;
  Timestamp questions_paid_until_{};
  std::unique_ptr<ListeningSocket> socket_;
  LineServer server_;
};

}  // namespace inputwire::internal
