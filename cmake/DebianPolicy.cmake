# cpack runs this on the files of each package, to arrange them as Debian's policy asks.

function(compress file)
  execute_process(COMMAND gzip -9 --no-name ${file} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

string(TIMESTAMP now "%a, %d %b %Y %H:%M:%S +0000" UTC)
foreach(component IN LISTS CPACK_COMPONENTS_ALL)
  string(TOUPPER ${component} key)
  set(usr ${CPACK_TEMPORARY_DIRECTORY}/${component}/usr)
  set(share ${usr}/share)
  set(changelog ${share}/doc/${CPACK_DEBIAN_${key}_PACKAGE_NAME}/changelog)
  file(WRITE ${changelog} "inputwire (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium

  * Release ${CPACK_PACKAGE_VERSION}. For what to know, see upgrading.md in libinputwire-dev.

 -- ${CPACK_PACKAGE_CONTACT}  ${now}\n")
  compress(${changelog})

  # What is only ever preloaded has no place among the libraries.
  file(GLOB_RECURSE preloads ${usr}/inputwire-*.so)
  foreach(preload IN LISTS preloads)
    cmake_path(GET preload PARENT_PATH folder)
    file(COPY ${preload} DESTINATION ${folder}/inputwire)
    file(REMOVE ${preload})
  endforeach()

  file(GLOB manuals ${share}/man/man1/*.1)
  foreach(manual IN LISTS manuals)
    compress(${manual})
  endforeach()
  if(EXISTS ${share}/zsh/site-functions)
    file(RENAME ${share}/zsh/site-functions ${share}/zsh/vendor-completions)
  endif()
endforeach()
