inputwire_require_module(libsodium libsodium-dev)
inputwire_require_package(nlohmann_json nlohmann_json::nlohmann_json nlohmann-json3-dev)

inputwire_library(inspector
  DESCRIPTION "Debug access to an inputwire host, for approved keys"
  SOURCES
    debug_keys.cc debug_request.cc debug_server.cc debug_service.cc debug_session.cc handshake.cc
    hmac_signer.cc inspection.cc json.cc key_format.cc key_watcher.cc line_server.cc
    private_file.cc record.cc snapshot.cc tap.cc text.cc view_port.cc view_protocol.cc
    view_server.cc worker.cc
  PUBLIC inputwire::dispatcher
  PRIVATE absl::str_format absl::strings PkgConfig::inputwire_libevent_core
    PkgConfig::inputwire_libsodium Threads::Threads $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
  REQUIRES inputwire-dispatcher
  REQUIRES_PRIVATE absl_str_format absl_strings libevent_core libsodium)
