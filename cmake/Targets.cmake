# How our targets are compiled. Everything here is PRIVATE, so no flag reaches a user's code.

function(inputwire_configure target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  # For files past 2 GiB on 32-bit systems. No public header has a type that this changes.
  target_compile_definitions(${target} PRIVATE _FILE_OFFSET_BITS=64)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wformat=2
    $<$<COMPILE_LANGUAGE:CXX>:-Wnon-virtual-dtor>
    $<$<BOOL:${INPUTWIRE_WERROR}>:-Werror>
    # Resampled positions are specified as float32 steps, with no fused multiply-add.
    -ffp-contract=off)
  set_target_properties(${target} PROPERTIES
    C_STANDARD 11 CXX_STANDARD 20 CXX_STANDARD_REQUIRED ON CXX_EXTENSIONS OFF)
endfunction()

# One unit compiles several times faster, and lets the compiler inline along an event's whole way.
function(inputwire_unity target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${INPUTWIRE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  # GCC takes a source file that is included for a header.
  target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
endfunction()

# inputwire_library(NAME DESCRIPTION text SOURCES ... PUBLIC ... PRIVATE ...
#                   REQUIRES ... REQUIRES_PRIVATE ...)
# Makes inputwire::NAME from the current folder. The REQUIRES lists are for its pkg-config file.
function(inputwire_library name)
  cmake_parse_arguments(arg "" DESCRIPTION "SOURCES;PUBLIC;PRIVATE;REQUIRES;REQUIRES_PRIVATE" ${ARGN})
  set(target inputwire_${name})
  add_library(${target} ${arg_SOURCES})
  add_library(inputwire::${name} ALIAS ${target})
  inputwire_configure(${target})
  inputwire_unity(${target})
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  if(NOT name MATCHES "^capi")
    target_compile_features(${target} PUBLIC cxx_std_20)
  endif()
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  target_link_libraries(${target} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name}
    OUTPUT_NAME inputwire-${name}
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
    INSTALL_RPATH $ORIGIN
    POSITION_INDEPENDENT_CODE ON
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON)
  if(NOT INPUTWIRE_INSTALL)
    return()
  endif()

  install(TARGETS ${target} EXPORT inputwire)
  install(DIRECTORY include/ TYPE INCLUDE)
  if(NOT BUILD_SHARED_LIBS)
    # With only a static library, a plain `pkg-config --libs` has to name everything.
    list(APPEND arg_REQUIRES ${arg_REQUIRES_PRIVATE})
    set(arg_REQUIRES_PRIVATE "")
    set(runtime_libraries "-lstdc++ -lm -pthread")
  endif()
  list(JOIN arg_REQUIRES " " requires)
  list(JOIN arg_REQUIRES_PRIVATE " " requires_private)
  file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  configure_file(${PROJECT_SOURCE_DIR}/cmake/inputwire.pc.in inputwire-${name}.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/inputwire-${name}.pc
    DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

# inputwire_program(NAME SOURCES ... LIBRARIES ...)
function(inputwire_program name)
  cmake_parse_arguments(arg "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name} ${arg_SOURCES})
  inputwire_configure(${name})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES})
endfunction()
