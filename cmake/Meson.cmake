# Meson's CMake module turns our libraries into its own, and gets two things wrong.

# It compiles a unity file and its sources too. So it is shown one file that includes the others.
function(inputwire_unity_for_meson target)
  get_target_property(sources ${target} SOURCES)
  set(included ${sources})
  list(FILTER included INCLUDE REGEX "\\.cc$")
  list(FILTER sources EXCLUDE REGEX "\\.cc$")
  list(TRANSFORM included REPLACE ".+" "#include \"${CMAKE_CURRENT_SOURCE_DIR}/\\0\"\n")
  list(JOIN included "" text)
  set(unit ${CMAKE_CURRENT_BINARY_DIR}/${target}.cc)
  file(CONFIGURE OUTPUT ${unit} CONTENT "${text}")
  set_target_properties(${target} PROPERTIES UNITY_BUILD OFF SOURCES "${unit};${sources}")
endfunction()

# It links a static library without those that the library needs, unless it is told their files.
function(inputwire_alias_for_meson alias target file)
  add_library(${alias} INTERFACE IMPORTED GLOBAL)
  set_target_properties(${alias} PROPERTIES INTERFACE_LINK_LIBRARIES ${target} IMPORTED_IMPLIB ${file})
endfunction()
