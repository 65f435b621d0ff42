set(client client/joystick_layout.cc client/pad_set.cc client/rumble.cc
  client/virtual_controller.cc client/virtual_joystick.cc)

# From one body of code: inputwire::NAME, and the MODULE that `inputwire run` has SDL load.
function(inputwire_sdl name module major)
  set(sdl sdl${major})
  set(definitions $<$<EQUAL:${major},3>:INPUTWIRE_SDL3>)
  inputwire_library(${name}
    DESCRIPTION "SDL${major} for inputwire's hosts and clients"
    PART sdl
    SOURCES ${client} client/gamepads.cc host/bridge.cc host/real_controller.cc
    PUBLIC inputwire::consumer inputwire::dispatcher
    PRIVATE PkgConfig::inputwire_${sdl}
    REQUIRES inputwire-consumer inputwire-dispatcher ${sdl})
  target_compile_definitions(inputwire_${name} PRIVATE ${definitions})

  add_library(${module} MODULE ${client} run/entry.cc run/hooks.cc run/host_link.cc run/report.cc)
  inputwire_configure(${module})
  inputwire_unity(${module})
  target_include_directories(${module} PRIVATE include)
  target_include_directories(${module} SYSTEM PRIVATE ${inputwire_${sdl}_INCLUDE_DIRS})
  target_compile_definitions(${module} PRIVATE
    ${definitions} INPUTWIRE_LATE_SDL INPUTWIRE_SDL_FOLDER="${inputwire_${sdl}_LIBDIR}")
  target_link_libraries(${module} PRIVATE inputwire::consumer ${CMAKE_DL_LIBS})
  target_link_options(${module} PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/run/exports.map LINKER:--gc-sections
    # A sanitizer leaves its own symbols to the program.
    $<$<CONFIG:Release>:LINKER:--no-undefined>)
  set_target_properties(${module} PROPERTIES PREFIX "" INSTALL_RPATH $ORIGIN)
  if(INPUTWIRE_WAYLAND)
    set(generated ${PROJECT_BINARY_DIR}/wayland-protocols)
    target_sources(${module} PRIVATE run/compositor.cc ${generated}/inputwire-v1.c)
    set_source_files_properties(${generated}/inputwire-v1.c PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    target_include_directories(${module} SYSTEM PRIVATE ${generated})
    target_compile_definitions(${module} PRIVATE INPUTWIRE_WAYLAND)
    target_link_libraries(${module} PRIVATE PkgConfig::inputwire_wayland-client)
  endif()
  if(INPUTWIRE_INSTALL)
    install(TARGETS ${module} LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR} COMPONENT sdl)
  endif()
endfunction()

if(INPUTWIRE_SDL)
  inputwire_sdl(sdl inputwire-run 2)
endif()
if(INPUTWIRE_SDL3)
  inputwire_sdl(sdl3 inputwire-run3 3)
endif()
