# Finding dependencies. A missing one is named with the Debian package that supplies it.

function(inputwire_missing what debian_package)
  message(FATAL_ERROR "inputwire needs ${what}. On Debian: apt-get install ${debian_package}")
endfunction()

# A CMake package, unless the enclosing project already has `target`.
macro(inputwire_require_package package target debian_package)
  if(NOT TARGET ${target})
    find_package(${package} CONFIG QUIET)
    if(NOT ${package}_FOUND)
      inputwire_missing(${package} ${debian_package})
    endif()
  endif()
endmacro()

# A pkg-config module, as the target PkgConfig::inputwire_<module>.
function(inputwire_require_module module debian_package)
  pkg_check_modules(inputwire_${module} QUIET IMPORTED_TARGET GLOBAL ${module})
  if(NOT inputwire_${module}_FOUND)
    inputwire_missing(${module} ${debian_package})
  endif()
endfunction()

# An option that is on by default in a top-level build that has these pkg-config modules.
function(inputwire_integration_option name help)
  if(PROJECT_IS_TOP_LEVEL AND NOT DEFINED ${name})
    pkg_check_modules(${name}_NEEDS QUIET ${ARGN})
    if(NOT ${name}_NEEDS_FOUND)
      message(STATUS "${name} is off, for want of: ${ARGN}")
    endif()
  endif()
  if(${name}_NEEDS_FOUND)
    option(${name} "${help}" ON)
  else()
    option(${name} "${help}" OFF)
  endif()
endfunction()

find_package(PkgConfig QUIET)
if(NOT PKG_CONFIG_FOUND)
  inputwire_missing(pkg-config pkg-config)
endif()
find_package(Threads REQUIRED)
inputwire_require_package(absl absl::status libabsl-dev)
inputwire_require_module(libevent_core libevent-dev)
