inputwire_program(capi_test SOURCES capi_test.c LIBRARIES inputwire::capi)
add_test(NAME CInterface.HostAndClient COMMAND capi_test)
inputwire_program(capi_velocity_test SOURCES velocity_test.c LIBRARIES inputwire::capi)
add_test(NAME CInterface.Velocities COMMAND capi_velocity_test)

add_library(capi_rig OBJECT rig.c)
inputwire_configure(capi_rig)
target_link_libraries(capi_rig PUBLIC inputwire::capi)
foreach(topic Channel Client Misuse Pointer Seat Ticks)
  string(TOLOWER ${topic} name)
  inputwire_program(capi_${name}_test SOURCES ${name}_test.c LIBRARIES capi_rig)
  add_test(NAME CInterface.${topic} COMMAND capi_${name}_test)
endforeach()

# Apart, because it replaces operator new.
inputwire_test(capi_boundary_test SOURCES boundary_test.cc LIBRARIES inputwire::capi)
if(TARGET inputwire_libinput)
  target_link_libraries(capi_boundary_test PRIVATE inputwire::libinput)
  target_compile_definitions(capi_boundary_test PRIVATE INPUTWIRE_LIBINPUT)
endif()
if(TARGET inputwire_wayland)
  target_link_libraries(capi_boundary_test PRIVATE inputwire::wayland PkgConfig::inputwire_wayland-server)
  target_compile_definitions(capi_boundary_test PRIVATE INPUTWIRE_WAYLAND)
endif()
if(TARGET inputwire_capi-debug AND TARGET inputwire_capi-devices)
  inputwire_test(capi_companions_test
    SOURCES companions_test.cc
    LIBRARIES inputwire::capi-debug inputwire::capi-devices inputwire::inspector)
endif()
