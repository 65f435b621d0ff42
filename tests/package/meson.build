# A user's project. scripts/test-package builds it outside the checkout, from an installed inputwire
# and from one in subprojects/.
project('user', 'c', 'cpp', default_options: ['cpp_std=c++20'])

if import('fs').is_dir('subprojects/inputwire')
  cmake = import('cmake')
  options = cmake.subproject_options()
  options.add_cmake_defines({'INPUTWIRE_WAYLAND': true})
  inputwire = cmake.subproject('inputwire', options: options)
  capi = inputwire.dependency('inputwire_capi')
  consumer = inputwire.dependency('inputwire_consumer')
  dispatcher = inputwire.dependency('inputwire_dispatcher')
  wayland = inputwire.dependency('inputwire_wayland')
else
  capi = dependency('inputwire-capi')
  consumer = dependency('inputwire-consumer')
  dispatcher = dependency('inputwire-dispatcher')
  wayland = dependency('inputwire-wayland')
endif

server = dependency('wayland-server')
executable('hello', 'hello.cc', dependencies: [consumer, dispatcher])
executable('from_c', 'capi_test.c', dependencies: capi)
executable('with_wayland', 'with_wayland.c', dependencies: [wayland, server])
executable('with_wayland_cxx', 'with_wayland.cc', dependencies: [wayland, server])
