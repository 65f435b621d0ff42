inputwire_require_module(sdl2 libsdl2-dev)
inputwire_require_module(xkbcommon libxkbcommon-dev)

inputwire_program(hello SOURCES hello/hello.cc LIBRARIES inputwire::consumer inputwire::dispatcher)

inputwire_program(client SOURCES client/client.c LIBRARIES inputwire::capi)

inputwire_program(game
  SOURCES game/game.cc game/host.cc
  LIBRARIES
    inputwire::consumer inputwire::dispatcher PkgConfig::inputwire_sdl2 PkgConfig::inputwire_xkbcommon)

foreach(example hello client game)
  add_test(NAME Example.${example}
    COMMAND ${PROJECT_SOURCE_DIR}/tests/examples/${example} $<TARGET_FILE:${example}>)
endforeach()
