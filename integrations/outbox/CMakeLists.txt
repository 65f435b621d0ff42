set(sources client.cc diversion.cc interface.cc outbox.cc queue.cc rules.cc self_test.cc)
inputwire_library(outbox
  DESCRIPTION "Keeps a Wayland compositor's stalled clients connected, and paces a fast mouse"
  PART outbox C_SINCE 0.3
  SOURCES ${sources}
  PRIVATE PkgConfig::inputwire_wayland-server
  REQUIRES_PRIVATE wayland-server)

# What `inputwire outbox` preloads. It has all of the code itself, so that it can be copied anywhere.
add_library(inputwire-outbox MODULE preload.cc ${sources})
inputwire_configure(inputwire-outbox)
inputwire_unity(inputwire-outbox)
target_include_directories(inputwire-outbox PRIVATE include)
target_link_libraries(inputwire-outbox PRIVATE PkgConfig::inputwire_wayland-server ${CMAKE_DL_LIBS})
target_link_options(inputwire-outbox PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/preload.map)
set_target_properties(inputwire-outbox PROPERTIES PREFIX "")
if(INPUTWIRE_INSTALL)
  install(TARGETS inputwire-outbox LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR} COMPONENT outbox)
endif()
