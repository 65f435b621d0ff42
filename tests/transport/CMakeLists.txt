inputwire_test(transport_test SOURCES channel/channel_test.cc channel/system_test.cc wire/codec_test.cc)
