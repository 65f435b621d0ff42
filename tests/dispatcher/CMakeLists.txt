inputwire_test(dispatcher_test
  SOURCES
    channel_server_test.cc delivery_test.cc fault_test.cc injection_test.cc key_test.cc
    looper_test.cc pointer_test.cc vibration_test.cc
  LIBRARIES PkgConfig::inputwire_libevent_core)

# Apart, because it replaces operator new.
inputwire_test(allocation_test SOURCES allocation_test.cc)
