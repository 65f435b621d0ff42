inputwire_library(transport
  DESCRIPTION "Input events, their wire format, and the channels that carry them"
  SOURCES
    channel.cc clock.cc connect.cc decode.cc encode.cc event_factory.cc held_input.cc hello.cc
    message_port.cc motion_batch.cc names.cc os.cc publisher.cc ring_lane.cc socket_lane.cc
    token.cc unique_fd.cc usb_keys.cc validate.cc
  PUBLIC absl::status absl::statusor
  PRIVATE absl::strings
  REQUIRES absl_status absl_statusor)
