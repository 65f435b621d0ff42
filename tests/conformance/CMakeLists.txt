inputwire_program(inputwire_conformance
  SOURCES conformance.cc
  LIBRARIES inputwire::consumer nlohmann_json::nlohmann_json)
target_compile_options(inputwire_conformance PRIVATE -O0)
