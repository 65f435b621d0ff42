inputwire_library(capi-debug
  DESCRIPTION "Debug access, for an inputwire host in C"
  PART inspector C_SINCE 0.2
  SOURCES debug.cc
  PUBLIC inputwire::capi
  PRIVATE inputwire::inspector
  REQUIRES inputwire-capi
  REQUIRES_PRIVATE inputwire-inspector)
