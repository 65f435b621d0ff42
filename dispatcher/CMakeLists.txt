inputwire_library(dispatcher
  DESCRIPTION "The host's side of inputwire: routing and delivery"
  SOURCES
    describe.cc
    dispatcher.cc
    dispatcher_core.cc
    local_channel.cc
    roster.cc
    delivery/connection.cc
    delivery/connection_replies.cc
    delivery/connection_set.cc
    delivery/connection_writes.cc
    delivery/outbound_queue.cc
    delivery/seat_view.cc
    delivery/signing.cc
    delivery/waking.cc
    entrance/admission.cc
    entrance/clock_check.cc
    entrance/injected_pads.cc
    entrance/injector.cc entrance/taken_presses.cc
    loop/context.cc
    loop/epoll_looper.cc
    loop/libevent_looper.cc
    loop/timer_queue.cc
    pacing/pacer.cc
    pacing/press_watch.cc
    routing/drag_router.cc
    routing/focus_router.cc
    routing/key_router.cc
    routing/owners.cc
    routing/placement.cc
    routing/pointer_handover.cc
    routing/pointer_router.cc
    routing/router.cc
    routing/scene.cc
    routing/window_set.cc
    seat/cursor.cc
    seat/cursor_core.cc
    seat/cursor_place.cc
    seat/keyboard.cc
    seat/motion_guard.cc
    seat/virtual_devices.cc
    server/channel_server.cc
    server/grants.cc
    server/listening_socket.cc
    vibration/vibrator_service.cc
  PUBLIC inputwire::transport
  PRIVATE absl::cleanup absl::flat_hash_map absl::str_format absl::strings
    PkgConfig::inputwire_libevent_core
  REQUIRES inputwire-transport
  REQUIRES_PRIVATE absl_flat_hash_map absl_str_format libevent_core)
