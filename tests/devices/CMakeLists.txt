inputwire_test(devices_test
  SOURCES recording_test.cc translation_test.cc motors_test.cc
  LIBRARIES inputwire::devices)

add_subdirectory(../kernel ${PROJECT_BINARY_DIR}/tests/kernel)
