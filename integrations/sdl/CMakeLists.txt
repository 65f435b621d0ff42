inputwire_library(sdl
  DESCRIPTION "SDL2 for inputwire's hosts and clients"
  PART sdl
  SOURCES
    client/gamepads.cc client/rumble.cc client/virtual_controller.cc
    host/bridge.cc host/real_controller.cc
  PUBLIC inputwire::consumer inputwire::dispatcher
  PRIVATE PkgConfig::inputwire_sdl2
  REQUIRES inputwire-consumer inputwire-dispatcher sdl2)

# What `inputwire run` preloads.
add_library(inputwire-run MODULE preload/preload.cc)
inputwire_configure(inputwire-run)
target_link_libraries(inputwire-run PRIVATE inputwire::sdl PkgConfig::inputwire_sdl2 ${CMAKE_DL_LIBS})
target_link_options(inputwire-run PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/preload/exports.map LINKER:--gc-sections)
set_target_properties(inputwire-run PROPERTIES PREFIX "" INSTALL_RPATH $ORIGIN)
if(INPUTWIRE_WAYLAND)
  set(generated ${PROJECT_BINARY_DIR}/wayland-protocols)
  target_sources(inputwire-run PRIVATE preload/compositor.cc ${generated}/inputwire-v1.c)
  target_include_directories(inputwire-run SYSTEM PRIVATE ${generated})
  target_compile_definitions(inputwire-run PRIVATE INPUTWIRE_WAYLAND)
  target_link_libraries(inputwire-run PRIVATE PkgConfig::inputwire_wayland-client)
endif()
if(INPUTWIRE_INSTALL)
  install(TARGETS inputwire-run LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR} COMPONENT sdl)
endif()
