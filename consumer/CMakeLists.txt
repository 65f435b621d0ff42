inputwire_library(consumer
  DESCRIPTION "The client's side of inputwire: batching, resampling, state by tick and vibration"
  SOURCES
    batcher.cc
    client_end.cc
    consumer.cc
    estimator.cc
    receiver.cc
    return_path.cc
    resampling/forecast.cc
    resampling/linear_resampler.cc
    resampling/null_resampler.cc
    resampling/predictive_resampler.cc
    resampling/trail.cc
    resampling/velocity_fit.cc
    resampling/velocity_tracker.cc
    saved/saved_channel.cc
    saved/saved_reader.cc
    saved/saved_writer.cc
    ticks/interpreter.cc
    ticks/player_pad.cc
    ticks/players.cc
    ticks/tick_builder.cc
    ticks/tick_input.cc
    ticks/ticker.cc
    ticks/touches.cc
    waiting/waiter.cc
  PUBLIC inputwire::transport
  REQUIRES inputwire-transport)
