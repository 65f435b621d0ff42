inputwire_test(consumer_test
  SOURCES
    bell_test.cc
    callback_test.cc
    consumer_test.cc
    later_host_test.cc
    quiet_moves_test.cc
    resampling/continuity_test.cc
    resampling/predictive_test.cc
    resampling/resampling_test.cc
    resampling/velocity_tracker_test.cc
    ticks/player_test.cc
    ticks/saved_input_test.cc
    ticks/tick_test.cc)
add_dependencies(consumer_test inputwire_conformance)
