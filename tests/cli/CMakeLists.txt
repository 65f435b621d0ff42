inputwire_test(cli_test
  SOURCES cli_test.cc help_test.cc prediction_test.cc ticks_test.cc
  LIBRARIES nlohmann_json::nlohmann_json)
add_dependencies(cli_test inputwire_cli)
