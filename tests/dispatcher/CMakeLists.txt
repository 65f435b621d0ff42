inputwire_test(dispatcher_test
  SOURCES
    random_session_test.cc
    delivery/backlog_test.cc
    delivery/delivery_test.cc
    delivery/fault_test.cc
    delivery/shared_channel_test.cc
    loop/looper_test.cc
    routing/handover_test.cc
    routing/key_test.cc
    routing/owner_test.cc
    routing/pointer_test.cc
    seat/cursor_bounds_test.cc
    seat/cursor_test.cc
    seat/devices_test.cc
    seat/injection_test.cc
    seat/keyboard_test.cc
    seat/time_test.cc
    server/channel_server_test.cc
    vibration/vibration_test.cc
  LIBRARIES PkgConfig::inputwire_libevent_core)

# Apart, because it replaces operator new.
inputwire_test(allocation_test SOURCES allocation_test.cc)
