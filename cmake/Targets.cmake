# How our targets are compiled. Everything here is PRIVATE, so no flag reaches a user's code.

set(inputwire_minor_version ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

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

# A C function has the version of the release that brought it, from `c_versions` if there is such a
# file. A C++ symbol has this release's, so that it never binds to another release's library.
function(inputwire_version_symbols target c_versions)
  set(script "")
  if(EXISTS ${c_versions})
    file(READ ${c_versions} script)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${c_versions})
  endif()
  set(file ${CMAKE_CURRENT_BINARY_DIR}/${target}.map)
  file(CONFIGURE OUTPUT ${file} CONTENT
    "${script}INPUTWIRE_CXX_${inputwire_minor_version} { global: _Z*9inputwire*; local: *; };")
  target_link_options(${target} PRIVATE LINKER:--version-script=${file})
  set_target_properties(${target} PROPERTIES LINK_DEPENDS ${file})
endfunction()

# inputwire_library(NAME DESCRIPTION text [PART name] [C_SINCE release] [FOR_CXX_TOO]
#                   SOURCES ... PUBLIC ... PRIVATE ... REQUIRES ... REQUIRES_PRIVATE ...)
# Makes inputwire::NAME from the current folder.
#   PART         What it is packaged with. The default is core.
#   C_SINCE      It has a C interface, which only grows, so its soname stays that of this release.
#                Its functions are listed in versions.map.
#   FOR_CXX_TOO  It also has a C++ interface, whose users get inputwire::dispatcher. C programs do
#                not, since that library's soname changes with each release.
#   REQUIRES     With REQUIRES_PRIVATE, for its pkg-config file.
function(inputwire_library name)
  cmake_parse_arguments(arg FOR_CXX_TOO "DESCRIPTION;PART;C_SINCE"
    "SOURCES;PUBLIC;PRIVATE;REQUIRES;REQUIRES_PRIVATE" ${ARGN})
  set(target inputwire_${name})
  add_library(${target} ${arg_SOURCES})
  inputwire_configure(${target})
  inputwire_unity(${target})
  if(under_meson)
    inputwire_unity_for_meson(${target})
    inputwire_alias_for_meson(inputwire::${name} ${target} libinputwire-${name}.a)
  else()
    add_library(inputwire::${name} ALIAS ${target})
  endif()
  target_include_directories(${target} PUBLIC
    $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  target_link_libraries(${target} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  if(arg_FOR_CXX_TOO)
    target_link_libraries(${target}
      PRIVATE inputwire::dispatcher INTERFACE $<$<LINK_LANGUAGE:CXX>:inputwire::dispatcher>)
    # That condition passes on nothing for the compiler. A project in C alone knows no C++ feature.
    target_include_directories(${target}
      INTERFACE $<TARGET_PROPERTY:inputwire_dispatcher,INTERFACE_INCLUDE_DIRECTORIES>)
    target_compile_features(${target} INTERFACE $<$<BOOL:$<CXX_COMPILER_ID>>:cxx_std_20>)
  endif()
  if(arg_C_SINCE)
    set(soversion ${arg_C_SINCE})
  else()
    set(soversion ${inputwire_minor_version})
    target_compile_features(${target} PUBLIC cxx_std_20)
  endif()
  set_target_properties(${target} PROPERTIES
    EXPORT_NAME ${name}
    OUTPUT_NAME inputwire-${name}
    VERSION ${PROJECT_VERSION}
    SOVERSION ${soversion}
    INSTALL_RPATH $ORIGIN
    POSITION_INDEPENDENT_CODE ON
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON)
  if(BUILD_SHARED_LIBS)
    inputwire_version_symbols(${target} ${CMAKE_CURRENT_SOURCE_DIR}/versions.map)
  endif()
  if(INPUTWIRE_INSTALL)
    inputwire_install_library(${name} ${ARGN})
  endif()
endfunction()

# inputwire_program(NAME SOURCES ... LIBRARIES ...)
function(inputwire_program name)
  cmake_parse_arguments(arg "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name} ${arg_SOURCES})
  inputwire_configure(${name})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES})
endfunction()
