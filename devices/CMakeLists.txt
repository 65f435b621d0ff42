inputwire_require_module(libevdev libevdev-dev)
inputwire_require_module(yaml-cpp libyaml-cpp-dev)

inputwire_library(devices
  DESCRIPTION "Kernel input devices, their recordings and their motors, for inputwire"
  SOURCES
    contact_tracker.cc description.cc evemu_reader.cc gamepad.cc getevent_reader.cc
    libinput_reader.cc line_reader.cc mouse.cc pen.cc recording.cc spool.cc tape.cc touch.cc
    translator.cc
  PUBLIC inputwire::dispatcher
  PRIVATE absl::strings PkgConfig::inputwire_libevdev PkgConfig::inputwire_yaml-cpp Threads::Threads
  REQUIRES inputwire-dispatcher
  REQUIRES_PRIVATE absl_strings libevdev yaml-cpp)
