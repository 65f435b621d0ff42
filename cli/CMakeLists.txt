inputwire_program(inputwire_cli
  SOURCES
    common_options.cc
    event_text.cc
    game_watch.cc
    interruption.cc
    main.cc
    preload.cc
    commands/devices_command.cc
    commands/forward_command.cc
    commands/inject_command.cc
    commands/inject_pads.cc
    commands/keys_command.cc
    commands/monitor_command.cc
    commands/outbox_command.cc
    commands/record_command.cc
    commands/replay_command.cc
    commands/run_command.cc
    commands/score_command.cc
    commands/serve_command.cc
    commands/vibrate_command.cc
    commands/watch_command.cc
    commands/windows_command.cc
    debug/debug_options.cc
    debug/terminal_debug_access.cc
    input/libinput_input.cc
    input/live_input.cc
    replay/client_process.cc
    replay/fast_replay.cc
    replay/player.cc
    replay/plot.cc
    replay/recorded_ticks.cc
    replay/saved_input.cc
    replay/score.cc
    replay/tick_text.cc
    usage/arguments.cc
    usage/completion.cc
    usage/help.cc
    usage/suggestion.cc
  LIBRARIES
    inputwire::consumer inputwire::devices inputwire::dispatcher inputwire::inspector
    absl::str_format absl::strings PkgConfig::inputwire_libevdev)
if(INPUTWIRE_LIBINPUT)
  target_link_libraries(inputwire_cli PRIVATE inputwire::libinput PkgConfig::inputwire_libinput)
  target_compile_definitions(inputwire_cli PRIVATE INPUTWIRE_LIBINPUT)
endif()
if(INPUTWIRE_OUTBOX)
  add_dependencies(inputwire_cli inputwire-outbox)
endif()
if(INPUTWIRE_SDL)
  add_dependencies(inputwire_cli inputwire-run)
endif()
if(INPUTWIRE_SDL3)
  add_dependencies(inputwire_cli inputwire-run3)
endif()
inputwire_unity(inputwire_cli)
file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
target_compile_definitions(inputwire_cli PRIVATE
  INPUTWIRE_VERSION="${PROJECT_VERSION}" INPUTWIRE_LIB_FROM_BIN="${lib_from_bin}")
set_target_properties(inputwire_cli PROPERTIES
  OUTPUT_NAME inputwire
  INSTALL_RPATH $ORIGIN/${lib_from_bin})

# The manual page and the completions come from the same table as --help.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(TARGET inputwire_cli POST_BUILD
    COMMAND inputwire_cli help --man > ${CMAKE_CURRENT_BINARY_DIR}/inputwire.1
    COMMAND inputwire_cli help --bash > ${CMAKE_CURRENT_BINARY_DIR}/inputwire.bash
    COMMAND inputwire_cli help --zsh > ${CMAKE_CURRENT_BINARY_DIR}/_inputwire
    COMMAND inputwire_cli help --fish > ${CMAKE_CURRENT_BINARY_DIR}/inputwire.fish)
endif()
if(INPUTWIRE_INSTALL)
  set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME tools)
  install(TARGETS inputwire_cli)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/inputwire.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 OPTIONAL)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/inputwire.bash RENAME inputwire
    DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions OPTIONAL)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/_inputwire
    DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions OPTIONAL)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/inputwire.fish
    DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d OPTIONAL)
endif()
