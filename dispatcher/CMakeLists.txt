inputwire_library(dispatcher
  DESCRIPTION "The host's side of inputwire: routing and delivery"
  SOURCES
    epoll_looper.cc libevent_looper.cc listening_socket.cc timer_queue.cc virtual_devices.cc
  PUBLIC inputwire::transport
  PRIVATE absl::flat_hash_map absl::str_format absl::strings PkgConfig::inputwire_libevent_core
  REQUIRES inputwire-transport
  REQUIRES_PRIVATE absl_flat_hash_map absl_str_format libevent_core)
