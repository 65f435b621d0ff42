inputwire_library(devices
  DESCRIPTION "Kernel input devices, their recordings and their motors, for inputwire"
  PART devices
  SOURCES
    gamepads/layout.cc
    gamepads/sdl_mappings.cc
    gamepads/sdl_numbering.cc
    live/device_watcher.cc
    live/evdev.cc
    live/live_device.cc
    motors/motors.cc
    motors/threaded_motor.cc
    recordings/evemu_writer.cc
    recordings/formats/detection.cc
    recordings/formats/evemu_reader.cc
    recordings/formats/evtest_reader.cc
    recordings/formats/getevent_names.cc
    recordings/formats/getevent_reader.cc
    recordings/formats/libinput_reader.cc
    recordings/formats/listing.cc
    recordings/formats/yaml_lines.cc
    recordings/line_reader.cc
    recordings/stray_text.cc
    recordings/playback.cc
    recordings/range_guesser.cc
    recordings/recording.cc
    recordings/side_header.cc
    recordings/spool.cc
    recordings/tape.cc
    translation/contact_tracker.cc
    translation/description.cc
    translation/gamepad.cc
    translation/kind.cc
    translation/mouse.cc
    translation/omissions.cc
    translation/pen.cc
    translation/sensors.cc
    translation/touch.cc
    translation/translator.cc
  PUBLIC inputwire::dispatcher
  PRIVATE
    absl::cleanup absl::str_format absl::strings
    PkgConfig::inputwire_libevdev PkgConfig::inputwire_yaml-cpp Threads::Threads
  REQUIRES inputwire-dispatcher
  REQUIRES_PRIVATE absl_str_format absl_strings libevdev yaml-cpp)
