set(INPUTWIRE_WLROOTS "" CACHE STRING
  "The pkg-config module of wlroots, such as wlroots-0.18. Empty is the newest that is supported.")
# Before 0.18, the module's name has no version.
set(modules wlroots-0.20 wlroots-0.19 wlroots-0.18 wlroots)
if(INPUTWIRE_WLROOTS)
  set(modules ${INPUTWIRE_WLROOTS})
endif()
foreach(module IN LISTS modules)
  pkg_check_modules(inputwire_wlroots QUIET IMPORTED_TARGET GLOBAL ${module})
  if(inputwire_wlroots_FOUND)
    break()
  endif()
endforeach()

inputwire_find(missing pixman-1=libpixman-1-dev)
if(NOT missing AND NOT inputwire_wlroots_VERSION MATCHES "^0\\.(15|18|19|20)\\.")
  list(JOIN modules " or " modules)
  set(missing "wlroots 0.15 or 0.18 to 0.20, as the module ${modules}")
endif()
if(missing)
  inputwire_leave_out("the compositor" "${missing}")
  return()
endif()

set(glue ../wlroots/inputwire_wlroots.c ../wlroots/inputwire_wlroots_devices.c ../wlroots/inputwire_wlroots_scene.c)

# All but its command line, which the conformance suite's module and the tests do without.
add_library(inputwire_compositor STATIC compositor.cc gamepads.cc keymap.cc screen.cc shell.cc ${glue})
inputwire_configure(inputwire_compositor)
inputwire_unity(inputwire_compositor)
set_source_files_properties(${glue} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(inputwire_compositor PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(inputwire_compositor SYSTEM PUBLIC ${generated})
target_link_libraries(inputwire_compositor PUBLIC
  inputwire::wayland inputwire::outbox inputwire::devices inputwire::dispatcher PkgConfig::inputwire_wlroots
  PkgConfig::inputwire_wayland-server PkgConfig::inputwire_pixman-1 PkgConfig::inputwire_xkbcommon)

inputwire_program(inputwire-compositor
  SOURCES main.cc LIBRARIES inputwire_compositor inputwire::inspector)
if(INPUTWIRE_LIBINPUT)
  target_sources(inputwire-compositor PRIVATE paced_console.cc)
  target_compile_definitions(inputwire-compositor PRIVATE INPUTWIRE_LIBINPUT)
  target_link_libraries(inputwire-compositor PRIVATE inputwire::libinput)
endif()
inputwire_program(gamepads-beside-seat SOURCES ../beside_seat/main.cc LIBRARIES inputwire_compositor)
