inputwire_test(sdl_test
  SOURCES bridge_test.cc gamepads_test.cc LIBRARIES inputwire::sdl PkgConfig::inputwire_sdl2)

# A sanitizer's library cannot be preloaded into SDL's own programs.
if(TARGET inputwire_compositor AND TARGET inputwire_cli)
  inputwire_program(sdl_old_game SOURCES old_game.c LIBRARIES PkgConfig::inputwire_sdl2)
  add_dependencies(kernel_test sdl_old_game)
  add_test(NAME Sdl.UnmodifiedPrograms COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/test_run.py)
  set_tests_properties(Sdl.UnmodifiedPrograms PROPERTIES ENVIRONMENT
    "INPUTWIRE_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/wayland;PYTHONDONTWRITEBYTECODE=1")
endif()
