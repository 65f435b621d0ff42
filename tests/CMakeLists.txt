include(GoogleTest)

add_subdirectory(conformance)
add_subdirectory(soak)

# inputwire_test(NAME SOURCES ... LIBRARIES ...)
function(inputwire_test name)
  cmake_parse_arguments(arg "" "" "SOURCES;LIBRARIES" ${ARGN})
  inputwire_program(${name}
    SOURCES ${arg_SOURCES}
    LIBRARIES inputwire_test_support GTest::gmock_main ${arg_LIBRARIES})
  target_compile_options(${name} PRIVATE $<$<CONFIG:Release>:-O0>)
  inputwire_unity(${name})
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
endfunction()

foreach(folder transport consumer dispatcher devices inspector capi cli)
  if(TARGET inputwire_${folder})
    add_subdirectory(${folder})
  endif()
endforeach()

if(INPUTWIRE_SDL OR INPUTWIRE_SDL3)
  add_subdirectory(sdl)
endif()

if(TARGET inputwire_wayland)
  add_subdirectory(wayland)
endif()

if(TARGET inputwire_outbox_model)
  inputwire_test(outbox_test SOURCES outbox/outbox_test.cc LIBRARIES inputwire_outbox_model ${CMAKE_DL_LIBS})
  add_dependencies(outbox_test inputwire-outbox)
  target_compile_definitions(outbox_test PRIVATE INPUTWIRE_OUTBOX_MODULE="$<TARGET_FILE:inputwire-outbox>")
endif()

# scripts/test-released builds these against each release. They are here for scripts/lint to find.
if(TARGET inputwire_inspector)
  add_library(inputwire_released_users OBJECT EXCLUDE_FROM_ALL released/client.cc released/host.cc)
  inputwire_configure(inputwire_released_users)
  target_compile_definitions(inputwire_released_users PRIVATE MINOR_VERSION=${PROJECT_VERSION_MINOR})
  target_link_libraries(inputwire_released_users PRIVATE inputwire::consumer inputwire::inspector)
endif()
