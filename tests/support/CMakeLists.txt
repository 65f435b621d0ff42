# The part that fuzzers and the soak test share, which needs no GoogleTest.
add_library(inputwire_test_model STATIC child_process.cc random_session.cc session_client.cc session_ledger.cc
  stream_checker.cc transcript.cc)
inputwire_configure(inputwire_test_model)
inputwire_unity(inputwire_test_model)
target_link_libraries(inputwire_test_model PUBLIC inputwire::consumer inputwire::dispatcher absl::strings)
if(NOT INPUTWIRE_TESTS)
  return()
endif()

add_library(inputwire_test_support STATIC fixture.cc raw_peer.cc test_host.cc)
inputwire_configure(inputwire_test_support)
inputwire_unity(inputwire_test_support)
target_link_libraries(inputwire_test_support PUBLIC inputwire_test_model GTest::gmock absl::strings)
target_compile_options(inputwire_test_support PRIVATE -O0)
target_compile_definitions(inputwire_test_support PUBLIC
  INPUTWIRE_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  INPUTWIRE_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
