inputwire_library(libinput
  DESCRIPTION "Input from libinput, for inputwire's hosts"
  PART libinput C_SINCE 0.2 FOR_CXX_TOO
  SOURCES bridge.cc c_interface.cc c_pacer.cc device.cc paced.cc releases.cc seat.cc tablet.cc touches.cc
  PUBLIC inputwire::capi
  PRIVATE PkgConfig::inputwire_libinput PkgConfig::inputwire_libudev
  REQUIRES inputwire-capi
  REQUIRES_PRIVATE inputwire-dispatcher libinput libudev)
