inputwire_test(wayland_test
  SOURCES bare_compositor.cc delivery_test.cc keyboard_test.cc ownership_test.cc protocol_test.cc safety_test.cc
  LIBRARIES inputwire_bridge_model)

if(NOT TARGET inputwire_compositor)
  return()
endif()

inputwire_test(wlroots_test
  SOURCES glue_devices_test.cc wlroots_test.cc LIBRARIES inputwire_test_wayland_client inputwire_compositor)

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
