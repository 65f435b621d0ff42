inputwire_library(transport
  DESCRIPTION "Input events, their wire format, and the channels that carry them"
  SOURCES
    channel/bell.cc
    channel/channel.cc
    channel/connect.cc
    channel/hello.cc
    channel/message_port.cc
    channel/publisher.cc
    channel/ring_lane.cc
    channel/socket_lane.cc
    channel/token.cc
    events/event_factory.cc
    events/held_input.cc
    events/motion_batch.cc
    events/names.cc
    events/usb_keys.cc
    kinds/motion.cc
    kinds/replies.cc
    os/clock.cc
    os/os.cc
    os/safe_text.cc
    os/unique_fd.cc
    wire/message.cc
  PUBLIC absl::status absl::statusor
  PRIVATE absl::strings
  REQUIRES absl_status absl_statusor)
