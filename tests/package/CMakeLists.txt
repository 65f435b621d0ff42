# A user's project. scripts/test-package builds it outside the checkout, in each way to get inputwire.
cmake_minimum_required(VERSION 3.25)
project(user C CXX)

if(GIT_URL)
  include(FetchContent)
  FetchContent_Declare(inputwire GIT_REPOSITORY ${GIT_URL} GIT_TAG ${GIT_TAG})
  FetchContent_MakeAvailable(inputwire)
elseif(SUBDIRECTORY)
  add_subdirectory(${SUBDIRECTORY} inputwire)
else()
  find_package(inputwire 0.1 REQUIRED)
endif()

add_executable(hello hello.cc)
target_link_libraries(hello inputwire::consumer inputwire::dispatcher)
add_executable(from_c capi_test.c)
target_link_libraries(from_c inputwire::capi)
