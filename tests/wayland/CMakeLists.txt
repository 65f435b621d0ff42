set(generated ${PROJECT_BINARY_DIR}/wayland-protocols)
add_library(inputwire_test_wayland_client STATIC listening_client.cc
  ${generated}/inputwire-v1.c ${generated}/pointer-constraints-unstable-v1.c
  ${generated}/pointer-gestures-unstable-v1.c ${generated}/relative-pointer-unstable-v1.c
  ${generated}/tablet-unstable-v2.c ${generated}/xdg-shell.c)
inputwire_configure(inputwire_test_wayland_client)
target_include_directories(inputwire_test_wayland_client SYSTEM PUBLIC ${generated})
target_link_libraries(inputwire_test_wayland_client PUBLIC PkgConfig::inputwire_wayland-client)

inputwire_test(wayland_test
  SOURCES bare_compositor.cc delivery_test.cc ownership_test.cc
  LIBRARIES inputwire_test_wayland_client inputwire::wayland PkgConfig::inputwire_wayland-server)

if(NOT TARGET inputwire_compositor)
  return()
endif()

inputwire_test(wlroots_test
  SOURCES wlroots_test.cc LIBRARIES inputwire_test_wayland_client inputwire_compositor)

# The rest are for scripts/test-wayland.
inputwire_program(wayland_probe
  SOURCES probe.cc LIBRARIES inputwire_test_wayland_client inputwire::capi)

inputwire_program(virtual_mouse SOURCES virtual_mouse.cc LIBRARIES inputwire_test_wayland_client)

inputwire_find(missing wlcs=wlcs)
if(NOT missing)
  add_library(inputwire-wlcs MODULE wlcs_module.cc)
  inputwire_configure(inputwire-wlcs)
  set_target_properties(inputwire-wlcs PROPERTIES PREFIX "")
  target_link_libraries(inputwire-wlcs PRIVATE
    inputwire_compositor PkgConfig::inputwire_wayland-client)
else()
  inputwire_leave_out("the conformance suite's module" "${missing}")
endif()
