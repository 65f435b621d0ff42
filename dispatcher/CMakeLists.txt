inputwire_library(dispatcher
  DESCRIPTION "The host's side of inputwire: routing and delivery"
  SOURCES
    channel_server.cc connection.cc connection_replies.cc connection_set.cc context.cc
    describe.cc dispatcher.cc dispatcher_core.cc drag_router.cc epoll_looper.cc focus_router.cc injector.cc key_router.cc
    libevent_looper.cc listening_socket.cc motion_guard.cc outbound_queue.cc pointer_router.cc
    signing.cc timer_queue.cc vibrator_service.cc virtual_devices.cc window_set.cc
  PUBLIC inputwire::transport
  PRIVATE absl::flat_hash_map absl::str_format absl::strings PkgConfig::inputwire_libevent_core
  REQUIRES inputwire-transport
  REQUIRES_PRIVATE absl_flat_hash_map absl_str_format libevent_core)
