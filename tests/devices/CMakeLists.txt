inputwire_test(devices_test
  SOURCES recordings/recording_test.cc translation/translation_test.cc motors/motors_test.cc
  LIBRARIES inputwire::devices)

add_subdirectory(../kernel ${PROJECT_BINARY_DIR}/tests/kernel)
