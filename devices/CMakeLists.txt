inputwire_require_module(libevdev libevdev-dev)
inputwire_require_module(yaml-cpp libyaml-cpp-dev)

inputwire_library(devices
  DESCRIPTION "Kernel input devices, their recordings and their motors, for inputwire"
  SOURCES
    contact_tracker.cc description.cc device_watcher.cc evdev.cc evemu_reader.cc evemu_writer.cc
    gamepad.cc getevent_reader.cc libinput_reader.cc line_reader.cc live_device.cc motors.cc
    mouse.cc pen.cc recording.cc spool.cc tape.cc threaded_motor.cc touch.cc translator.cc
  PUBLIC inputwire::dispatcher
  PRIVATE
    absl::str_format absl::strings
    PkgConfig::inputwire_libevdev PkgConfig::inputwire_yaml-cpp Threads::Threads
  REQUIRES inputwire-dispatcher
  REQUIRES_PRIVATE absl_str_format absl_strings libevdev yaml-cpp)
