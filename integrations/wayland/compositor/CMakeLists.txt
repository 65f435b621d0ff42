inputwire_require_module(wlroots libwlroots-dev)
inputwire_require_module(pixman-1 libpixman-1-dev)
inputwire_require_module(xkbcommon libxkbcommon-dev)

# All but its command line, which the conformance suite's module and the tests do without.
add_library(inputwire_compositor STATIC
  compositor.cc devices.cc keymap.cc screen.cc shell.cc ../wlroots/inputwire_wlroots.c)
inputwire_configure(inputwire_compositor)
inputwire_unity(inputwire_compositor)
set_source_files_properties(../wlroots/inputwire_wlroots.c PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(inputwire_compositor PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_definitions(inputwire_compositor PUBLIC WLR_USE_UNSTABLE)
target_include_directories(inputwire_compositor SYSTEM PUBLIC ${generated})
target_link_libraries(inputwire_compositor PUBLIC
  inputwire::wayland inputwire::devices inputwire::dispatcher PkgConfig::inputwire_wlroots
  PkgConfig::inputwire_wayland-server PkgConfig::inputwire_pixman-1 PkgConfig::inputwire_xkbcommon)

inputwire_program(inputwire-compositor
  SOURCES main.cc LIBRARIES inputwire_compositor inputwire::inspector)
