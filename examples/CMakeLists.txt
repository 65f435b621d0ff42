inputwire_require_module(wlroots libwlroots-dev)
inputwire_require_module(wayland-server libwayland-dev)
inputwire_require_module(sdl2 libsdl2-dev)
inputwire_require_module(xkbcommon libxkbcommon-dev)

inputwire_program(hello SOURCES hello/hello.cc LIBRARIES inputwire::consumer inputwire::dispatcher)

inputwire_program(compositor
  SOURCES compositor/client.c compositor/compositor.c compositor/input.c compositor/rehearsal.c
  LIBRARIES inputwire::capi PkgConfig::inputwire_wlroots PkgConfig::inputwire_wayland-server)
target_compile_definitions(compositor PRIVATE WLR_USE_UNSTABLE)

inputwire_program(game
  SOURCES game/game.cc game/host.cc
  LIBRARIES
    inputwire::consumer inputwire::dispatcher PkgConfig::inputwire_sdl2 PkgConfig::inputwire_xkbcommon)

foreach(example hello compositor game)
  add_test(NAME Example.${example}
    COMMAND ${PROJECT_SOURCE_DIR}/tests/examples/${example} $<TARGET_FILE:${example}>)
endforeach()
