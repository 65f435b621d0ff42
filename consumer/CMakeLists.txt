inputwire_library(consumer
  DESCRIPTION "The client's side of inputwire: batching, resampling and vibration"
  SOURCES
    batcher.cc consumer.cc linear_resampler.cc null_resampler.cc predictive_resampler.cc
    receiver.cc return_path.cc
  PUBLIC inputwire::transport
  REQUIRES inputwire-transport)
