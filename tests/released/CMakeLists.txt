# A user's project. scripts/test-released builds it against each release, and against this checkout.
cmake_minimum_required(VERSION 3.25)
project(released C CXX)
find_package(inputwire 0.1 REQUIRED)

# user(NAME SOURCE SINCE LIBRARY...), if this inputwire is release SINCE or later.
function(user name source since)
  if(inputwire_VERSION VERSION_GREATER_EQUAL since)
    add_executable(${name} ${source})
    target_link_libraries(${name} ${ARGN})
    target_compile_definitions(${name} PRIVATE MINOR_VERSION=${inputwire_VERSION_MINOR})
  endif()
endfunction()

# For mixed.py.
user(host host.cc 0.1 inputwire::inspector)
user(client client.cc 0.1 inputwire::consumer)

# Each program in check/ passes by exiting with 0. One in C also runs on later releases' libraries.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/check)
user(release_0_1_c unchanged/release_0_1.c 0.1 inputwire::capi)
user(behaviour_0_1_c unchanged/behaviour_0_1.c 0.1 inputwire::capi)
user(release_0_2_c unchanged/release_0_2.c 0.2 inputwire::capi-devices inputwire::capi-debug)
user(with_libinput_c ../package/with_libinput.c 0.2 inputwire::libinput)
user(with_wayland_c ../package/with_wayland.c 0.2 inputwire::wayland wayland-server)
if(NOT TODAY)
  return()
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(others REQUIRED IMPORTED_TARGET sdl2 wayland-client wayland-server)
set(core inputwire::consumer inputwire::devices inputwire::inspector)
user(release_0_1_cc unchanged/release_0_1.cc 0.1 ${core})
user(behaviour_0_1_cc unchanged/behaviour_0_1.cc 0.1 ${core})
user(release_0_2_cc unchanged/release_0_2.cc 0.2 ${core})
user(release_0_2_integrations_cc unchanged/release_0_2_integrations.cc 0.2
  inputwire::wayland inputwire::sdl inputwire::libinput PkgConfig::others)
