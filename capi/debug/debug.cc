#include "capi/boundary.h"
#include "inputwire/c_host.h"
#include "inputwire/debug_server.h"
#include "inputwire/inputwire_debug.h"

using namespace inputwire;        // NOLINT(google-build-using-namespace)
using namespace inputwire::capi;  // NOLINT(google-build-using-namespace)

struct inputwire_debug {
  inputwire_debug(Dispatcher& dispatcher, DebugServerOptions options)
      : server(dispatcher, std::move(options)) {}

  DebugServer server;
  std::string path;
};

namespace {

static_assert(INPUTWIRE_DEBUG_INJECT == static_cast<int>(DebugRight::kInject) &&
              INPUTWIRE_DEBUG_ALLOW_ALWAYS == static_cast<int>(AccessAnswer::kAllowAlways));

DebugServerOptions OptionsOf(inputwire_host& host, const inputwire_debug_options& given) {
  DebugServerOptions options{
      .socket = StringOf(given.socket),
      .key_file = StringOf(given.key_file),
      .on_withdrawn =
          [given](AccessRequestId id) {
            CallBack(given.withdrawn, given.data, static_cast<uint64_t>(id));
          },
      .admit_own_user = given.admit_own_user,
      .on_diagnostic = [&host](const Diagnostic& diagnostic) { Diagnose(host, diagnostic); }};
  if (given.has_inject_owner) options.inject_owner = OwnerId{given.inject_owner};
  if (given.confirm != nullptr) {
    options.confirm = [given](const AccessRequest& asked) {
      const inputwire_debug_request request{.size = sizeof request,
                                            .id = static_cast<uint64_t>(asked.id),
                                            .fingerprint = asked.fingerprint.c_str(),
                                            .label = asked.label.c_str(),
                                            .pid = asked.peer.pid,
                                            .uid = asked.peer.uid,
                                            .gid = asked.peer.gid,
                                            .rights = asked.rights.bits()};
      CallBack(given.confirm, given.data, &request);
    };
  }
  return options;
}

}  // namespace

int inputwire_debug_start(inputwire_host* host, const inputwire_debug_options* options,
                          inputwire_debug** debug) {
  return Guard(debug, "debug", [&]() -> int {
    *debug = nullptr;
    if (host == nullptr) return IsNull("host");
    const auto known = ReadOrDefault(options, "options");
    if (!known) return INPUTWIRE_ERROR_INVALID;
    auto made = std::make_unique<inputwire_debug>(DispatcherOf(*host), OptionsOf(*host, *known));
    if (const absl::Status status = made->server.Start(); !status.ok()) return ReportToC(status);
    made->path = made->server.path();
    *debug = made.release();
    return INPUTWIRE_OK;
  });
}

void inputwire_debug_stop(inputwire_debug* debug) { delete debug; }

const char* inputwire_debug_get_path(const inputwire_debug* debug) {
  return Guard(debug, "debug", [&] { return debug->path.c_str(); });
}

int inputwire_debug_answer(inputwire_debug* debug, uint64_t request,
                           inputwire_debug_verdict verdict) {
  return Guard(debug, "debug", [&]() -> int {
    if (verdict > INPUTWIRE_DEBUG_ALLOW_ALWAYS) return Invalid("verdict is unknown");
    debug->server.Answer(AccessRequestId{request}, Narrow<AccessAnswer>(verdict));
    return INPUTWIRE_OK;
  });
}

void inputwire_debug_disconnect(inputwire_debug* debug) {
  Guard(debug, "debug", [&] { debug->server.Disconnect(); });
}
