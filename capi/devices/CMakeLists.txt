inputwire_library(capi-devices
  DESCRIPTION "Kernel input devices and motors, for an inputwire host in C"
  SOURCES devices.cc
  PUBLIC inputwire::capi
  PRIVATE inputwire::devices
  REQUIRES inputwire-capi
  REQUIRES_PRIVATE inputwire-devices)
# Its interface only grows.
set_target_properties(inputwire_capi-devices PROPERTIES SOVERSION 0.2)
