pkg_get_variable(protocols wayland-protocols pkgdatadir)
find_program(INPUTWIRE_WAYLAND_SCANNER wayland-scanner REQUIRED)

# While configuring, so that scripts/lint finds the headers with nothing built.
set(generated ${PROJECT_BINARY_DIR}/wayland-protocols)
function(inputwire_scan kind xml file)
  execute_process(COMMAND ${INPUTWIRE_WAYLAND_SCANNER} ${kind} INPUT_FILE ${xml}
    OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  file(CONFIGURE OUTPUT ${generated}/${file} CONTENT "@text@" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${xml})
endfunction()
foreach(xml
    ${CMAKE_CURRENT_SOURCE_DIR}/inputwire-v1.xml
    ${protocols}/stable/xdg-shell/xdg-shell.xml
    ${protocols}/unstable/pointer-constraints/pointer-constraints-unstable-v1.xml
    ${protocols}/unstable/pointer-gestures/pointer-gestures-unstable-v1.xml
    ${protocols}/unstable/relative-pointer/relative-pointer-unstable-v1.xml
    ${protocols}/unstable/tablet/tablet-unstable-v2.xml)
  get_filename_component(name ${xml} NAME_WE)
  inputwire_scan(server-header ${xml} ${name}-protocol.h)
  inputwire_scan(client-header ${xml} ${name}-client.h)
  inputwire_scan(private-code ${xml} ${name}.c)
endforeach()

set(interfaces
  inputwire-v1.c pointer-gestures-unstable-v1.c relative-pointer-unstable-v1.c tablet-unstable-v2.c)
list(TRANSFORM interfaces PREPEND ${generated}/)
set_source_files_properties(${interfaces} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

inputwire_library(wayland
  DESCRIPTION "Delivers an inputwire host's input to Wayland clients"
  PART wayland C_SINCE 0.2 FOR_CXX_TOO
  SOURCES
    bridge/bridge.cc bridge/client.cc bridge/interface.cc bridge/native_channels.cc bridge/tablet.cc bridge/touch.cc
    bridge/keyboard/injected_keys.cc bridge/keyboard/keyboard.cc bridge/keyboard/keymap_file.cc
    bridge/pointer/constraints.cc bridge/pointer/pointer.cc bridge/pointer/scrolling.cc ${interfaces}
  PUBLIC inputwire::capi
  PRIVATE PkgConfig::inputwire_wayland-server PkgConfig::inputwire_xkbcommon
  REQUIRES inputwire-capi
  REQUIRES_PRIVATE inputwire-dispatcher wayland-server xkbcommon)
target_include_directories(inputwire_wayland SYSTEM PRIVATE ${generated})
if(INPUTWIRE_INSTALL)
  install(FILES inputwire-v1.xml wlroots/inputwire_wlroots.c wlroots/inputwire_wlroots.h
    wlroots/inputwire_wlroots_devices.c wlroots/inputwire_wlroots_layout.h wlroots/inputwire_wlroots_scene.c
    # wlroots' own header for constraints includes this, and leaves it to its users to make.
    ${generated}/pointer-constraints-unstable-v1-protocol.h
    DESTINATION ${CMAKE_INSTALL_DATADIR}/inputwire COMPONENT wayland-dev)
  inputwire_install_module(wlroots wlroots.pc.in wayland)
endif()

if(INPUTWIRE_EXAMPLES AND INPUTWIRE_DEVICES AND INPUTWIRE_INSPECTOR AND INPUTWIRE_OUTBOX)
  add_subdirectory(compositor)
endif()
