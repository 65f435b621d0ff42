inputwire_program(inputwire_bench
  SOURCES
    bare_paths.cc drawing.cc fast_mouse.cc inputwire_path.cc main.cc parts.cc scaling.cc
    ticks.cc two_process.cc wayland_path.cc
  LIBRARIES
    inputwire_test_model benchmark::benchmark PkgConfig::inputwire_wayland-server
    PkgConfig::inputwire_wayland-client)
inputwire_unity(inputwire_bench)

inputwire_program(inputwire_instructions
  SOURCES instructions.cc
  LIBRARIES inputwire::consumer inputwire::dispatcher)

if(TARGET inputwire_devices)
  add_subdirectory(resampling)
endif()

if(TARGET inputwire_compositor AND INPUTWIRE_TESTS)
  inputwire_program(inputwire_wayland_cost
    SOURCES wayland_cost.cc LIBRARIES inputwire_compositor inputwire_test_wayland_client)
endif()
