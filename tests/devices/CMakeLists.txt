inputwire_test(devices_test
  SOURCES
    gamepads/gamepad_test.cc
    gamepads/sensors_test.cc
    motors/motors_test.cc
    recordings/playback_test.cc
    recordings/posted_logs_test.cc
    recordings/recording_test.cc
    recordings/stream_test.cc
    translation/kind_test.cc
    translation/seat_test.cc
    translation/translation_test.cc
  LIBRARIES inputwire::devices absl::str_format)

add_subdirectory(../kernel ${PROJECT_BINARY_DIR}/tests/kernel)
