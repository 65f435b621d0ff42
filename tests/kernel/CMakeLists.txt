# These need /dev/uinput, so scripts/test-kernel runs them and CTest does not.
inputwire_program(kernel_test
  SOURCES
    allocations.cc c_devices_test.cc client_test.cc command_test.cc live_device_test.cc pacing_test.cc
  LIBRARIES
    inputwire::capi-devices inputwire::consumer inputwire::devices inputwire_test_support GTest::gmock_main
    PkgConfig::inputwire_libevdev)
if(INPUTWIRE_SDL)
  target_sources(kernel_test PRIVATE sdl_mapping_test.cc)
  target_link_libraries(kernel_test PRIVATE PkgConfig::inputwire_sdl2)
endif()
if(INPUTWIRE_LIBINPUT)
  target_sources(kernel_test PRIVATE libinput_going_test.cc libinput_host_test.cc libinput_test.cc)
  target_compile_definitions(kernel_test PRIVATE INPUTWIRE_LIBINPUT)
  target_link_libraries(kernel_test PRIVATE inputwire::libinput PkgConfig::inputwire_libinput)
endif()
if(INPUTWIRE_LIBINPUT AND TARGET inputwire-compositor)
  target_compile_definitions(kernel_test PRIVATE INPUTWIRE_COMPOSITOR)
  add_dependencies(kernel_test inputwire-compositor wayland_probe)
endif()
target_compile_options(kernel_test PRIVATE $<$<CONFIG:Release>:-O0>)
inputwire_unity(kernel_test)
set_source_files_properties(allocations.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
