inputwire_program(inputwire_cli
  SOURCES
    arguments.cc client_process.cc common_options.cc debug_client.cc event_text.cc fast_replay.cc
    forward_command.cc help.cc inject_command.cc interruption.cc keys_command.cc line_socket.cc
    live_input.cc main.cc monitor_command.cc player.cc plot.cc replay_command.cc score.cc score_command.cc
    serve_command.cc terminal_debug_access.cc trace_writer.cc vibrate_command.cc view_client.cc
    watch_command.cc windows_command.cc devices_command.cc record_command.cc
  LIBRARIES
    inputwire::consumer inputwire::devices inputwire::dispatcher inputwire::inspector
    absl::str_format absl::strings PkgConfig::inputwire_libevdev)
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
