# What is installed. Each part, such as core or wayland, is two components: PART has what a program
# needs to run, and PART-dev what it needs to be built.

include(CMakePackageConfigHelpers)
set(inputwire_package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/inputwire)

# Installs inputwire-NAME.pc, which finds its files from where it lies. It names a folder outright
# if the way there is absolute, since a link such as /lib would lead `..` astray.
function(inputwire_install_module name template part)
  foreach(folder INCLUDEDIR DATADIR)
    set(pc_${folder} ${CMAKE_INSTALL_FULL_${folder}})
    if(NOT IS_ABSOLUTE ${CMAKE_INSTALL_LIBDIR} AND NOT IS_ABSOLUTE ${CMAKE_INSTALL_${folder}})
      file(RELATIVE_PATH way ${CMAKE_INSTALL_FULL_LIBDIR} ${pc_${folder}})
      set(pc_${folder} "\${pcfiledir}/../${way}")
    endif()
  endforeach()
  configure_file(${PROJECT_SOURCE_DIR}/cmake/${template} inputwire-${name}.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/inputwire-${name}.pc
    DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig COMPONENT ${part}-dev)
endfunction()

# Takes the arguments of inputwire_library.
function(inputwire_install_library name)
  cmake_parse_arguments(arg FOR_CXX_TOO "DESCRIPTION;PART;C_SINCE"
    "SOURCES;PUBLIC;PRIVATE;REQUIRES;REQUIRES_PRIVATE" ${ARGN})
  set(part core)
  if(arg_PART)
    set(part ${arg_PART})
  endif()
  set_property(GLOBAL APPEND PROPERTY inputwire_parts ${part})
  set_property(GLOBAL APPEND PROPERTY inputwire_${part}_libraries ${name})
  install(TARGETS inputwire_${name} EXPORT inputwire-${part}
    LIBRARY COMPONENT ${part} NAMELINK_COMPONENT ${part}-dev
    ARCHIVE COMPONENT ${part}-dev)
  install(DIRECTORY include/ TYPE INCLUDE COMPONENT ${part}-dev)

  set(more_libraries "")
  if(NOT BUILD_SHARED_LIBS)
    # With only a static library, a plain `pkg-config --libs` has to name everything.
    list(APPEND arg_REQUIRES ${arg_REQUIRES_PRIVATE})
    set(arg_REQUIRES_PRIVATE "")
    set(more_libraries "-lstdc++ -lm -pthread")
  elseif(arg_FOR_CXX_TOO)
    set(more_libraries -linputwire-for-cxx)
  endif()
  list(JOIN arg_REQUIRES " " requires)
  list(JOIN arg_REQUIRES_PRIVATE " " requires_private)
  inputwire_install_module(${name} inputwire.pc.in ${part})
endfunction()

# pkg-config cannot tell C from C++, and not every linker drops what is unused. So a module for both
# names this linker script, which adds the C++ libraries only to a program that calls them.
function(inputwire_install_linker_script)
  pkg_check_modules(inputwire_status QUIET absl_status absl_statusor)
  list(FILTER inputwire_status_LINK_LIBRARIES INCLUDE REGEX "/libabsl")
  list(JOIN inputwire_status_LINK_LIBRARIES " " abseil)
  file(CONFIGURE OUTPUT libinputwire-for-cxx.so CONTENT
    "/* GNU ld script */\nINPUT(AS_NEEDED(libinputwire-dispatcher.so libinputwire-transport.so ${abseil}))\n")
  install(FILES ${PROJECT_BINARY_DIR}/libinputwire-for-cxx.so TYPE LIB COMPONENT core-dev)
endfunction()

function(inputwire_parts variable)
  get_property(parts GLOBAL PROPERTY inputwire_parts)
  list(REMOVE_DUPLICATES parts)
  set(${variable} ${parts} PARENT_SCOPE)
endfunction()

# The CMake package and the manual. Call it after the last library.
function(inputwire_install_package)
  inputwire_parts(parts)
  # What a program that links our static libraries has to find too.
  set(static_modules "")
  foreach(part IN LISTS parts)
    install(EXPORT inputwire-${part} NAMESPACE inputwire:: FILE ${part}-targets.cmake
      DESTINATION ${inputwire_package_folder} COMPONENT ${part}-dev)
    string(TOUPPER INPUTWIRE_${part}_NEEDS needs)
    list(APPEND static_modules ${${needs}})
  endforeach()
  list(FILTER static_modules EXCLUDE REGEX "^cmake:")
  list(TRANSFORM static_modules REPLACE "[>=].*" "")
  if(BUILD_SHARED_LIBS)
    set(static_modules "")
    inputwire_install_linker_script()
  endif()

  configure_file(cmake/inputwire-config.cmake.in inputwire-config.cmake @ONLY)
  # Each release keeps what the ones before it offered.
  write_basic_package_version_file(inputwire-config-version.cmake COMPATIBILITY AnyNewerVersion)
  install(FILES ${PROJECT_BINARY_DIR}/inputwire-config.cmake ${PROJECT_BINARY_DIR}/inputwire-config-version.cmake
    DESTINATION ${inputwire_package_folder} COMPONENT core-dev)
  install(FILES README.md CONTRIBUTING.md TYPE DOC COMPONENT core-dev)
  install(DIRECTORY docs examples TYPE DOC COMPONENT core-dev PATTERN CMakeLists.txt EXCLUDE)
endfunction()
