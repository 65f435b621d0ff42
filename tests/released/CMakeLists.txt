# A user's project. scripts/test-released builds it once against release 0.1, and once with TODAY on
# against this checkout.
cmake_minimum_required(VERSION 3.25)
project(released C CXX)
find_package(inputwire 0.1 REQUIRED)

add_executable(release_0_1_c unchanged/release_0_1.c)
target_link_libraries(release_0_1_c inputwire::capi)
if(TODAY)
  add_executable(release_0_1_cc unchanged/release_0_1.cc)
  target_link_libraries(release_0_1_cc inputwire::consumer inputwire::devices inputwire::inspector)
endif()

add_executable(host host.cc)
target_link_libraries(host inputwire::inspector)
add_executable(client client.cc)
target_link_libraries(client inputwire::consumer)
foreach(program host client)
  target_compile_definitions(${program} PRIVATE TODAY=$<BOOL:${TODAY}>)
endforeach()
