inputwire_program(inputwire_cli
  SOURCES
    arguments.cc
    common_options.cc
    debug_options.cc
    event_text.cc
    help.cc
    interruption.cc
    libinput_input.cc
    live_input.cc
    main.cc
    terminal_debug_access.cc
    commands/devices_command.cc
    commands/forward_command.cc
    commands/inject_command.cc
    commands/keys_command.cc
    commands/monitor_command.cc
    commands/record_command.cc
    commands/replay_command.cc
    commands/score_command.cc
    commands/serve_command.cc
    commands/vibrate_command.cc
    commands/watch_command.cc
    commands/windows_command.cc
    replay/client_process.cc
    replay/fast_replay.cc
    replay/player.cc
    replay/plot.cc
    replay/score.cc
  LIBRARIES
    inputwire::consumer inputwire::devices inputwire::dispatcher inputwire::inspector
    absl::str_format absl::strings PkgConfig::inputwire_libevdev)
if(INPUTWIRE_LIBINPUT)
  target_link_libraries(inputwire_cli PRIVATE inputwire::libinput PkgConfig::inputwire_libinput)
  target_compile_definitions(inputwire_cli PRIVATE INPUTWIRE_LIBINPUT)
endif()
inputwire_unity(inputwire_cli)
target_compile_definitions(inputwire_cli PRIVATE INPUTWIRE_VERSION="${PROJECT_VERSION}")
set_target_properties(inputwire_cli PROPERTIES
  OUTPUT_NAME inputwire
  INSTALL_RPATH $ORIGIN/../${CMAKE_INSTALL_LIBDIR})

# The manual page comes from the same table as --help.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET inputwire_cli POST_BUILD
    COMMAND inputwire_cli help --man > ${CMAKE_CURRENT_BINARY_DIR}/inputwire.1)
endif()
if(INPUTWIRE_INSTALL)
  install(TARGETS inputwire_cli)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/inputwire.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 OPTIONAL)
endif()
