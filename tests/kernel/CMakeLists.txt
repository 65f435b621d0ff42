# These need /dev/uinput, so scripts/test-kernel runs them and CTest does not.
inputwire_program(kernel_test
  SOURCES allocations.cc kernel_test.cc
  LIBRARIES
    inputwire::consumer inputwire::devices inputwire_test_support GTest::gmock_main
    PkgConfig::inputwire_libevdev)
target_compile_options(kernel_test PRIVATE $<$<CONFIG:Release>:-O0>)
