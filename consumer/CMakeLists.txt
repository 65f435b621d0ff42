inputwire_library(consumer
  DESCRIPTION "The client's side of inputwire: batching, resampling and vibration"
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
    waiting/waiter.cc
  PUBLIC inputwire::transport
  REQUIRES inputwire-transport)
