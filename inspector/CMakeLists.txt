inputwire_library(inspector
  DESCRIPTION "Debug access to an inputwire host, for approved keys"
  PART inspector
  SOURCES
    client/debug_client.cc
    client/debug_link.cc
    client/forwarder.cc
    client/line_socket.cc
    client/view_client.cc
    keys/debug_keys.cc
    keys/hmac_signer.cc
    keys/key_format.cc
    keys/key_watcher.cc
    keys/private_file.cc
    protocol/debug_request.cc
    protocol/handshake.cc
    protocol/json.cc
    protocol/json_text.cc
    protocol/record.cc
    protocol/snapshot.cc
    protocol/state_text.cc
    protocol/text.cc
    server/debug_server.cc
    server/debug_service.cc
    server/debug_session.cc
    server/inspection.cc
    server/line_server.cc
    server/tap.cc
    server/worker.cc
    trace/trace_file.cc
    trace/trace_writer.cc
    viewserver/view_port.cc
    viewserver/view_protocol.cc
    viewserver/view_server.cc
  PUBLIC inputwire::dispatcher
  PRIVATE absl::str_format absl::strings
    PkgConfig::inputwire_libsodium Threads::Threads $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
  REQUIRES inputwire-dispatcher
  REQUIRES_PRIVATE absl_str_format absl_strings libsodium)
