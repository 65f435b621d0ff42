inputwire_library(capi
  DESCRIPTION "The C interface to inputwire"
  C_SINCE 0.1
  SOURCES
    c_host.cc callbacks.cc client.cc common.cc event.cc host.cc host_channels.cc host_input.cc
    host_seat.cc mice.cc ticks.cc velocity.cc
  PRIVATE inputwire::consumer inputwire::dispatcher
  REQUIRES_PRIVATE inputwire-consumer inputwire-dispatcher)
target_compile_definitions(inputwire_capi PRIVATE INPUTWIRE_VERSION="${PROJECT_VERSION}")
if(NOT BUILD_SHARED_LIBS)
  # A project in C alone does not know to link the C++ runtime.
  target_link_libraries(inputwire_capi INTERFACE "$<$<LINK_LANGUAGE:C>:stdc++;m>")
endif()
