# The part that the fuzzer shares.
set(generated ${PROJECT_BINARY_DIR}/wayland-protocols)
add_library(inputwire_test_wayland_client STATIC listening_client.cc
  ${generated}/inputwire-v1.c ${generated}/pointer-constraints-unstable-v1.c
  ${generated}/pointer-gestures-unstable-v1.c ${generated}/relative-pointer-unstable-v1.c
  ${generated}/tablet-unstable-v2.c ${generated}/xdg-shell.c)
inputwire_configure(inputwire_test_wayland_client)
target_include_directories(inputwire_test_wayland_client SYSTEM PUBLIC ${generated})
target_link_libraries(inputwire_test_wayland_client PUBLIC PkgConfig::inputwire_wayland-client)

add_library(inputwire_bridge_model STATIC bare_display.cc session.cc)
inputwire_configure(inputwire_bridge_model)
target_link_libraries(inputwire_bridge_model PUBLIC
  inputwire_test_wayland_client inputwire::wayland PkgConfig::inputwire_wayland-server)
