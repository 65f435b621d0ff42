# The part that the fuzzer shares.
set(generated ${PROJECT_BINARY_DIR}/wayland-protocols)
add_library(inputwire_outbox_model STATIC rig.cc session.cc
  ${generated}/pointer-constraints-unstable-v1.c ${generated}/pointer-gestures-unstable-v1.c
  ${generated}/relative-pointer-unstable-v1.c ${generated}/tablet-unstable-v2.c ${generated}/xdg-shell.c)
inputwire_configure(inputwire_outbox_model)
target_include_directories(inputwire_outbox_model SYSTEM PRIVATE ${generated})
target_link_libraries(inputwire_outbox_model PUBLIC
  inputwire::outbox inputwire::transport PkgConfig::inputwire_wayland-server)
