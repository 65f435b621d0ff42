set(sources access_test.cc key_file_test.cc rights_test.cc view_server_test.cc)
inputwire_test(inspector_test
  SOURCES ${sources}
  LIBRARIES inputwire::inspector inputwire::consumer PkgConfig::inputwire_libsodium)
