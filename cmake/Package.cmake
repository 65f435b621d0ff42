# The installed CMake package, and the Debian package.

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/inputwire)

# What a program that links our static libraries has to find too, as module=debian-package.
set(static_modules libevent_core=libevent-dev)
if(INPUTWIRE_DEVICES)
  list(APPEND static_modules libevdev=libevdev-dev yaml-cpp=libyaml-cpp-dev)
endif()
if(INPUTWIRE_INSPECTOR)
  list(APPEND static_modules libsodium=libsodium-dev)
endif()
if(INPUTWIRE_LIBINPUT)
  list(APPEND static_modules libinput=libinput-dev libudev=libudev-dev)
endif()
if(BUILD_SHARED_LIBS)
  set(static_modules "")
endif()

configure_file(cmake/inputwire-config.cmake.in inputwire-config.cmake @ONLY)
# Each release keeps what the ones before it offered.
write_basic_package_version_file(inputwire-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT inputwire NAMESPACE inputwire:: FILE inputwire-targets.cmake DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/inputwire-config.cmake ${PROJECT_BINARY_DIR}/inputwire-config-version.cmake
  DESTINATION ${package_folder})
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()
list(TRANSFORM static_modules REPLACE ".*=" "" OUTPUT_VARIABLE debian_packages)
list(PREPEND debian_packages libabsl-dev)
list(JOIN debian_packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The inputwire maintainers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_STRIP_FILES ON)
include(CPack)
