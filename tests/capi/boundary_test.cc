// What only C++ can see of the C interface: exceptions, allocations, and the objects behind it.

#include <linux/input-event-codes.h>

#include <cstdlib>
#include <new>
#include <stdexcept>

#include "inputwire/c_host.h"
#include "tests/support/fixture.h"

#ifdef INPUTWIRE_LIBINPUT
#include "inputwire/libinput_c.h"
#endif
#ifdef INPUTWIRE_WAYLAND
#include <wayland-server-core.h>

#include "inputwire/wayland.h"
#endif

namespace {

std::size_t allocations = 0;
std::size_t frees = 0;
bool out_of_memory = false;

}  // namespace

// The sanitizers' runtimes define these themselves.
#ifndef __has_feature
#define __has_feature(name) 0  // NOLINT(bugprone-reserved-identifier)
#endif
#if !__has_feature(thread_sanitizer) && !__has_feature(address_sanitizer)
void* operator new(std::size_t size) {
  if (out_of_memory) throw std::bad_alloc();
  ++allocations;
  return std::malloc(size);
}
void operator delete(void* memory) noexcept {
  ++frees;
  std::free(memory);
}
void operator delete(void* memory, std::size_t /*size*/) noexcept { operator delete(memory); }
#endif

namespace inputwire::test {
namespace {

class CBoundaryTest : public Fixture {
 protected:
  ~CBoundaryTest() override {
    inputwire_client_destroy(client_);
    inputwire_host_destroy(host_);
  }

  void Open(inputwire_host_options options = {}) {
    options.size = sizeof options;
    options.run_motor = [](void*, uint32_t, float, float) {};
    int fd = -1;
    ASSERT_EQ(inputwire_host_create(&options, &host_), 0);
    ASSERT_EQ(inputwire_host_create_channel(host_, "", INPUTWIRE_LANE_RING, &channel_, &fd), 0);
    ASSERT_EQ(inputwire_client_create(fd, nullptr, &client_), 0);
    Dispatcher& dispatcher = DispatcherOf(*host_);
    Must(dispatcher.SetWindows({{.token = TokenOf(*host_, channel_), .bounds = {0, 0, 99, 99}}}));
    inputwire_host_set_focus(host_, channel_);
  }

  int Frame() {
    inputwire_host_dispatch(host_, 0);
    inputwire_client_frame(client_, inputwire_now());
    int count = 0;
    for (inputwire_event* event = nullptr; inputwire_client_next(client_, &event) == 1; ++count)
      inputwire_client_finish(client_, event, true);
    return count;
  }

  inputwire_host* host_ = nullptr;
  inputwire_client* client_ = nullptr;
  inputwire_channel channel_ = 0;
};

class CMemoryTest : public CBoundaryTest {
  void SetUp() override {
    if (allocations == 0) GTEST_SKIP() << "a sanitizer owns operator new in this build";
    Open();
  }
};

TEST_F(CBoundaryTest, ACallbackThatThrowsHasReturnedFalse) {
  inputwire_host_options options{};
  options.intercept_key = [](void*, const inputwire_event*) -> bool {
    throw std::runtime_error("oops");
  };
  Open(options);
  EXPECT_EQ(inputwire_host_key(host_, 0, KEY_A, true, 0), INPUTWIRE_SENT_ROUTED);
  EXPECT_THAT(inputwire_error_message(), HasSubstr("oops"));
  inputwire_client_query_vibrator(
      client_, [](void*, inputwire_vibration_result) { throw 1; }, nullptr);
  EXPECT_EQ(Frame(), 2);
}

TEST_F(CBoundaryTest, ATokenFromCppGetsANumber) {
  Open();
  const Token menu =
      Must(DispatcherOf(*host_).ShareChannel(TokenOf(*host_, channel_), WindowId{1}));
  EXPECT_EQ(ChannelOf(*host_, menu), 0);
  const inputwire_channel number = AdoptToken(*host_, menu);
  EXPECT_EQ(AdoptToken(*host_, menu), number);
  EXPECT_EQ(TokenOf(*host_, number), menu);
  EXPECT_EQ(inputwire_host_remove_channel(host_, channel_), 0);
  EXPECT_EQ(TokenOf(*host_, number), Token());
}

TEST_F(CMemoryTest, ALackOfMemoryIsAnError) {
  inputwire_host* another = nullptr;
  out_of_memory = true;
  const int created = inputwire_host_create(nullptr, &another);
  const int sent = inputwire_host_touch_down(host_, 1, 0, 1, 1, 0);
  out_of_memory = false;
  EXPECT_EQ(created, INPUTWIRE_ERROR_SYSTEM);
  EXPECT_EQ(sent, INPUTWIRE_ERROR_SYSTEM);
  EXPECT_STREQ(inputwire_error_message(), "out of memory");
  EXPECT_EQ(inputwire_host_touch_down(host_, 1, 0, 1, 1, 0), INPUTWIRE_SENT_ROUTED);
}

#ifdef INPUTWIRE_LIBINPUT
TEST_F(CMemoryTest, ALackOfMemoryIsAnErrorForLibinput) {
  inputwire_libinput* input = nullptr;
  out_of_memory = true;
  const int created = inputwire_libinput_create(host_, nullptr, &input);
  out_of_memory = false;
  EXPECT_EQ(created, INPUTWIRE_ERROR_SYSTEM);
  EXPECT_STREQ(inputwire_error_message(), "out of memory");
}
#endif

#ifdef INPUTWIRE_WAYLAND
TEST_F(CMemoryTest, ALackOfMemoryIsAnErrorForWayland) {
  wl_display* display = wl_display_create();
  inputwire_wayland* bridge = nullptr;
  out_of_memory = true;
  const int created = inputwire_wayland_create(host_, display, nullptr, &bridge);
  out_of_memory = false;
  wl_display_destroy(display);
  EXPECT_EQ(created, INPUTWIRE_ERROR_SYSTEM);
  EXPECT_STREQ(inputwire_error_message(), "out of memory");
}
#endif

TEST_F(CMemoryTest, RumbleAndInputInEachFrameAllocateNothing) {
  const std::array<int32_t, 2> pattern{0, 100};
  inputwire_vibration rumble{};
  rumble.size = sizeof rumble;
  rumble.pattern = pattern.data();
  rumble.pattern_count = pattern.size();
  int answers = 0;
  const auto count = [](void* data, inputwire_vibration_result) { ++*static_cast<int*>(data); };
  std::size_t before = 0;
  for (int frame = 0; frame < 400; ++frame) {
    if (frame == 200) before = allocations;
    inputwire_client_vibrate(client_, &rumble, count, &answers);
    inputwire_host_mouse_move(host_, 1, static_cast<float>(frame % 50), 1, 0, 0, 0);
    inputwire_host_key(host_, 0, KEY_A, frame % 2 == 0, 0);
    Frame();
  }
  EXPECT_EQ(allocations, before);
  EXPECT_EQ(answers, 400);
}

TEST_F(CMemoryTest, DevicesThatAreResetOrRemovedAreFreed) {
  // A client keeps a bounded number of streams, which would blur the count.
  ASSERT_EQ(inputwire_host_remove_channel(host_, channel_), 0);
  std::size_t before = 0;
  for (int32_t device = 0; device < 600; ++device) {
    if (device == 300) before = allocations - frees;
    inputwire_host_touch_down(host_, device, 0, 1, 1, 0);
    inputwire_host_mouse_move(host_, device, 1, 1, 0, 0, 0);
    if (device % 2 == 0) inputwire_host_set_device_display(host_, device, 0);
    (device % 2 == 0 ? inputwire_host_remove_device : inputwire_host_reset_device)(host_, device);
  }
  EXPECT_LE(allocations - frees, before);
}

}  // namespace
}  // namespace inputwire::test
