inputwire_program(hello SOURCES hello/hello.cc LIBRARIES inputwire::consumer inputwire::dispatcher)

inputwire_program(client SOURCES client/client.c LIBRARIES inputwire::capi)

set(examples hello)
if(INPUTWIRE_CLI)
  list(APPEND examples client)  # Its test needs `inputwire serve`.
endif()
if(INPUTWIRE_SDL)
  inputwire_program(game
    SOURCES game/game.cc game/host.cc game/main.cc game/world.cc
    LIBRARIES inputwire::sdl PkgConfig::inputwire_sdl2)
  list(APPEND examples game)
endif()

foreach(example ${examples})
  add_test(NAME Example.${example}
    COMMAND ${PROJECT_SOURCE_DIR}/tests/examples/${example} $<TARGET_FILE:${example}>)
endforeach()
