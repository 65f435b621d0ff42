inputwire_test(dispatcher_test
  SOURCES
    random_session_test.cc
    delivery/backlog_test.cc
    delivery/delivery_test.cc
    delivery/fault_test.cc
    delivery/shared_channel_test.cc
    loop/looper_test.cc
    routing/handover_test.cc
    routing/key_test.cc
    routing/owner_test.cc
    routing/pointer_test.cc
    routing/taken_press_test.cc
    seat/cursor_bounds_test.cc
    seat/cursor_test.cc
    seat/desk_test.cc
    seat/devices_test.cc
    seat/injected_pads_test.cc
    seat/injection_test.cc
    seat/keyboard_test.cc
    seat/sensor_test.cc
    seat/starting_game_test.cc
    seat/time_test.cc
    server/channel_server_test.cc
    vibration/vibration_test.cc
  LIBRARIES PkgConfig::inputwire_libevent_core)

# Apart, because it replaces operator new.
inputwire_test(allocation_test SOURCES allocation_test.cc)

# The core and the random session once more, without the short ways.
inputwire_program(long_ways SOURCES long_ways.cc)
target_compile_definitions(long_ways PRIVATE INPUTWIRE_NO_SHORT_WAYS)
add_dependencies(dispatcher_test long_ways)
foreach(part transport consumer dispatcher test_model)
  get_target_property(folder inputwire_${part} SOURCE_DIR)
  get_target_property(sources inputwire_${part} SOURCES)
  list(TRANSFORM sources PREPEND ${folder}/)
  add_library(long_ways_${part} OBJECT ${sources})
  inputwire_configure(long_ways_${part})
  inputwire_unity(long_ways_${part})
  target_compile_definitions(long_ways_${part} PRIVATE INPUTWIRE_NO_SHORT_WAYS)
  target_compile_options(long_ways_${part} PRIVATE -O0)
  target_include_directories(long_ways_${part} PUBLIC
    $<TARGET_PROPERTY:inputwire_test_model,INCLUDE_DIRECTORIES>)
  target_link_libraries(long_ways_${part} PUBLIC
    absl::cleanup absl::flat_hash_map absl::flat_hash_set absl::statusor absl::str_format absl::strings
    PkgConfig::inputwire_libevent_core)
  # scripts/lint has seen these sources.
  set_target_properties(long_ways_${part} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  target_link_libraries(long_ways PRIVATE long_ways_${part})
endforeach()
