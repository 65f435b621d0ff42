inputwire_program(inputwire_cli
  SOURCES
    arguments.cc client_process.cc common_options.cc event_text.cc fast_replay.cc help.cc
    interruption.cc main.cc player.cc plot.cc replay_command.cc score.cc score_command.cc
    serve_command.cc vibrate_command.cc watch_command.cc
  LIBRARIES
    inputwire::consumer inputwire::devices inputwire::dispatcher absl::str_format absl::strings)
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
