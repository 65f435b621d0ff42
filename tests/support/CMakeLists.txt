add_library(inputwire_test_support STATIC child_process.cc fixture.cc)
inputwire_configure(inputwire_test_support)
target_link_libraries(inputwire_test_support PUBLIC inputwire::consumer inputwire::dispatcher GTest::gmock)
target_compile_definitions(inputwire_test_support PUBLIC
  INPUTWIRE_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  INPUTWIRE_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
