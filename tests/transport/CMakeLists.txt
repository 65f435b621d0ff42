inputwire_test(transport_test SOURCES channel_test.cc codec_test.cc)
