inputwire_library(capi-devices
  DESCRIPTION "Kernel input devices and motors, for an inputwire host in C"
  PART devices C_SINCE 0.2
  SOURCES devices.cc
  PUBLIC inputwire::capi
  PRIVATE inputwire::devices
  REQUIRES inputwire-capi
  REQUIRES_PRIVATE inputwire-devices)
