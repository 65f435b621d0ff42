inputwire_require_module(libinput libinput-dev)
inputwire_require_module(libudev libudev-dev)

inputwire_library(libinput
  DESCRIPTION "Input from libinput, for inputwire's hosts"
  SOURCES bridge.cc c_interface.cc device.cc seat.cc tablet.cc touches.cc
  PUBLIC inputwire::capi inputwire::dispatcher
  PRIVATE PkgConfig::inputwire_libinput PkgConfig::inputwire_libudev
  REQUIRES inputwire-capi inputwire-dispatcher
  REQUIRES_PRIVATE libinput libudev)
