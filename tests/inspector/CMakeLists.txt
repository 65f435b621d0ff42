inputwire_test(inspector_test
  SOURCES client/client_test.cc server/access_test.cc keys/key_file_test.cc
    server/rights_test.cc server/system_test.cc viewserver/view_server_test.cc
  LIBRARIES inputwire::inspector inputwire::consumer PkgConfig::inputwire_libsodium)

if(TARGET inputwire_cli)
  target_sources(inspector_test PRIVATE command_test.cc pad_command_test.cc seat_command_test.cc)
  target_link_libraries(inspector_test PRIVATE nlohmann_json::nlohmann_json)
  add_dependencies(inspector_test inputwire_cli)
endif()
