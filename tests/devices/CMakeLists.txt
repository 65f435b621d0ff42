inputwire_test(devices_test
  SOURCES recording_test.cc
  LIBRARIES inputwire::devices)
