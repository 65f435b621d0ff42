cmake_minimum_required(VERSION 3.25)
project(inputwire
  VERSION 0.1.0
  DESCRIPTION "Carries input events from a compositor or game engine to its client processes"
  LANGUAGES C CXX)

# As a subproject, only the libraries that need nothing but Abseil and libevent are built.
option(INPUTWIRE_DEVICES "Build inputwire::devices" ${PROJECT_IS_TOP_LEVEL})
option(INPUTWIRE_INSPECTOR "Build inputwire::inspector" ${PROJECT_IS_TOP_LEVEL})
option(INPUTWIRE_INSTALL "Add install and package rules" ${PROJECT_IS_TOP_LEVEL})
include(CMakeDependentOption)
cmake_dependent_option(INPUTWIRE_CLI "Build the inputwire command" ${PROJECT_IS_TOP_LEVEL}
  "INPUTWIRE_DEVICES;INPUTWIRE_INSPECTOR" OFF)
option(INPUTWIRE_EXAMPLES "Build the examples" OFF)
option(INPUTWIRE_TESTS "Build the tests" OFF)
option(INPUTWIRE_BENCHMARKS "Build inputwire_bench" OFF)
option(INPUTWIRE_FUZZERS "Build the libFuzzer programs (clang only)" OFF)
option(INPUTWIRE_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
endif()

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

if(INPUTWIRE_TESTS)
  inputwire_require_package(GTest GTest::gmock_main "libgtest-dev libgmock-dev")
endif()

add_subdirectory(transport)
add_subdirectory(consumer)
add_subdirectory(dispatcher)
foreach(part devices inspector cli)
  string(TOUPPER ${part} option)
  if(INPUTWIRE_${option} AND EXISTS ${PROJECT_SOURCE_DIR}/${part}/CMakeLists.txt)
    add_subdirectory(${part})
  endif()
endforeach()
if(INPUTWIRE_TESTS OR INPUTWIRE_FUZZERS)
  enable_testing()
  add_subdirectory(tests/support)
  add_subdirectory(fuzz)
endif()
if(INPUTWIRE_TESTS)
  add_subdirectory(tests)
endif()
