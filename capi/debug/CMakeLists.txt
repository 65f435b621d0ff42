inputwire_library(capi-debug
  DESCRIPTION "Debug access, for an inputwire host in C"
  SOURCES debug.cc
  PUBLIC inputwire::capi
  PRIVATE inputwire::inspector
  REQUIRES inputwire-capi
  REQUIRES_PRIVATE inputwire-inspector)
# Its interface only grows.
set_target_properties(inputwire_capi-debug PROPERTIES SOVERSION 0.2)
