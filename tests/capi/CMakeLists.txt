inputwire_program(capi_test SOURCES capi_test.c LIBRARIES inputwire::capi)
add_test(NAME CInterface.HostAndClient COMMAND capi_test)
inputwire_program(capi_velocity_test SOURCES velocity_test.c LIBRARIES inputwire::capi)
add_test(NAME CInterface.Velocities COMMAND capi_velocity_test)
