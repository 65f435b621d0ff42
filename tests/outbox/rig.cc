#include "tests/outbox/rig.h"

#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wayland-server-protocol.h>

#include <array>
#include <cctype>
#include <cstring>

#include "pointer-constraints-unstable-v1-protocol.h"
#include "pointer-gestures-unstable-v1-protocol.h"
#include "relative-pointer-unstable-v1-protocol.h"
#include "tablet-unstable-v2-protocol.h"
#include "tests/support/choices.h"
#include "xdg-shell-protocol.h"

namespace inputwire::test {
namespace {

const wl_interface* no_types[1] = {};
const std::array<wl_message, 3> kStrangersEvents{
    {{"number", "u", no_types}, {"text", "s", no_types}, {"file", "h", no_types}}};
const wl_interface kStranger{
    "stranger", 1, 0, nullptr, kStrangersEvents.size(), kStrangersEvents.data()};

struct Object {
  const char* name;
  const wl_interface* interface;
  int version = 0;  // The newest.
};

// By id. The server makes all but the first two and the last.
const std::vector<Object> kObjects{{"", nullptr},
                                   {"display", &wl_display_interface},
                                   {"surface", &wl_surface_interface},
                                   {"pointer", &wl_pointer_interface},
                                   {"pointer2", &wl_pointer_interface},
                                   {"old_pointer", &wl_pointer_interface, 4},
                                   {"relative", &zwp_relative_pointer_v1_interface},
                                   {"lock", &zwp_locked_pointer_v1_interface},
                                   {"keyboard", &wl_keyboard_interface},
                                   {"touch", &wl_touch_interface},
                                   {"pen", &zwp_tablet_tool_v2_interface},
                                   {"swipe", &zwp_pointer_gesture_swipe_v1_interface},
                                   {"pinch", &zwp_pointer_gesture_pinch_v1_interface},
                                   {"drag", &wl_data_device_interface},
                                   {"toplevel", &xdg_toplevel_interface},
                                   {"window", &xdg_surface_interface},
                                   {"callback", &wl_callback_interface},
                                   {"stranger", &kStranger},
                                   {"sync", &wl_callback_interface}};

std::string TypesOf(const wl_message& message) {
  std::string types = message.signature;
  std::erase_if(types, [](char c) { return std::isalpha(c) == 0; });
  return types;
}

}  // namespace

std::ostream& operator<<(std::ostream& out, const WaylandEvent& event) {
  out << event.object << '.' << event.name;
  for (const int argument : event.arguments) out << ' ' << argument;
  return out;
}

OutboxApp::OutboxApp(wl_display* display) {
  std::array<int, 2> ends{};
  Require(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0, "a socket");
  socket_.Reset(ends[1]);
  watch_.client = wl_client_create(display, ends[0]);
  watch_.notify = [](wl_listener* self, void* /*client*/) {
    static_cast<Watch*>(self)->client = nullptr;
  };
  wl_client_add_destroy_listener(client(), &watch_);
  for (std::uint32_t id = 2; id + 1 < kObjects.size(); ++id) {
    const auto [name, interface, version] = kObjects[id];
    resources_[name] =
        wl_resource_create(client(), interface, version != 0 ? version : interface->version, id);
  }
}

OutboxApp::~OutboxApp() {
  if (client() != nullptr) wl_client_destroy(client());
}

void OutboxApp::Post(const WaylandEvent& event, bool flushes) {
  if (client() == nullptr) return;
  wl_resource* to = resource(event.object);
  const wl_interface& interface = *kObjects[wl_resource_get_id(to)].interface;
  std::uint32_t opcode = 0;
  while (event.name != interface.events[opcode].name) ++opcode;
  const std::string types = TypesOf(interface.events[opcode]);
  Require(types.size() == event.arguments.size(), "a test's event has all of its arguments");
  std::vector<wl_argument> arguments(types.size());
  std::string text;
  int word = 0;
  wl_array array{sizeof word, 0, &word};
  UniqueFd file;
  for (std::size_t i = 0; i < types.size(); ++i) {
    const int value = arguments[i].i = event.arguments[i];
    if (types[i] == 'o') arguments[i].o = reinterpret_cast<wl_object*>(resource("surface"));
    if (types[i] == 's') arguments[i].s = text.assign(static_cast<std::size_t>(value), 'x').c_str();
    if (types[i] == 'a') word = value, arguments[i].a = &array;
    if (types[i] != 'h') continue;
    file.Reset(memfd_create("file", MFD_CLOEXEC));
    Require(ftruncate(file.get(), value) == 0, "a file");
    arguments[i].h = file.get();
  }
  (flushes ? wl_resource_post_event_array : wl_resource_queue_event_array)(to, opcode,
                                                                           arguments.data());
}

// With no more room than libwayland's own client has.
WaylandEvents OutboxApp::Read(int reads) {
  WaylandEvents events;
  for (; reads > 0; --reads) {
    std::array<char, 4096> bytes{};
    alignas(cmsghdr) std::array<char, CMSG_SPACE(28 * sizeof(int))> control{};
    iovec io{bytes.data(), bytes.size()};
    msghdr header{nullptr, 0, &io, 1, control.data(), control.size(), 0};
    const ssize_t size = recvmsg(socket(), &header, MSG_DONTWAIT | MSG_CMSG_CLOEXEC);
    has_ended_ |= size == 0;
    if (size <= 0) break;
    if (const cmsghdr* rights = CMSG_FIRSTHDR(&header)) {
      const auto* numbers = reinterpret_cast<const int*>(CMSG_DATA(rights));
      for (const int fd : std::span(numbers, (rights->cmsg_len - CMSG_LEN(0)) / sizeof(int)))
        fds_.emplace_back(fd);
    }
    unparsed_.append(bytes.data(), static_cast<std::size_t>(size));
    for (std::array<std::uint32_t, 1024> words{}; unparsed_.size() >= 8;) {
      std::memcpy(words.data(), unparsed_.data(), 8);
      const std::size_t length = words[1] >> 16;
      Require(length >= 8 && length <= sizeof words, "an event has a length");
      if (length > unparsed_.size()) break;
      std::memcpy(words.data(), unparsed_.data(), length);
      unparsed_.erase(0, length);
      events.push_back(Parse(words.data()));
    }
  }
  return events;
}

WaylandEvent OutboxApp::Parse(const std::uint32_t* words) {
  const Object& object = kObjects.at(words[0]);
  const wl_message& message = object.interface->events[words[1] & 0xffff];
  WaylandEvent event{object.name, message.name};
  words += 2;
  for (const char type : TypesOf(message)) {
    if (type == 'h') {
      struct stat file{};
      event.arguments.push_back(!fds_.empty() && fstat(fds_.front().get(), &file) == 0
                                    ? static_cast<int>(file.st_size)
                                    : -1);
      if (!fds_.empty()) fds_.pop_front();
      continue;
    }
    const std::uint32_t word = *words++;
    event.arguments.push_back(static_cast<int>(type == 'o'   ? 0
                                               : type == 's' ? word - 1
                                               : type == 'a' ? *words
                                                             : word));
    if (type == 's' || type == 'a') words += (word + 3) / 4;
  }
  return event;
}

void OutboxApp::Sync() {
  const std::array<std::uint32_t, 3> request{1, 12 << 16,
                                             static_cast<std::uint32_t>(kObjects.size() - 1)};
  send(socket(), request.data(), sizeof request, MSG_NOSIGNAL);
}

OutboxRig::OutboxRig(inputwire_outbox_options options, wl_listener* on_client) {
  if (on_client != nullptr) wl_display_add_client_created_listener(display_, on_client);
  options.size = sizeof options;
  options.data = this;
  options.behind = [](void* self, wl_client* client, bool behind) {
    static_cast<OutboxRig*>(self)->told[client].emplace_back(behind ? "behind" : "caught up");
  };
  options.disconnecting = [](void* self, wl_client* client, const char* reason) {
    static_cast<OutboxRig*>(self)->told[client].emplace_back(reason);
  };
  outbox_ = inputwire_outbox_attach(display_, &options);
  Require(outbox_ != nullptr, "an outbox");
}

OutboxRig::~OutboxRig() {
  apps_.clear();
  wl_display_destroy(display_);
}

void OutboxRig::Turn(int timeout_ms) {
  wl_event_loop_dispatch(wl_display_get_event_loop(display_), timeout_ms);
  wl_display_flush_clients(display_);
}

WaylandEvents OutboxRig::CatchUp(OutboxApp& app) {
  WaylandEvents all;
  for (bool was_behind = true; was_behind;) {
    Turn();
    const std::vector<std::string>& news = told[app.client()];
    was_behind = !news.empty() && news.back() == "behind";
    const WaylandEvents events = app.Read();
    all.insert(all.end(), events.begin(), events.end());
    if (was_behind) Turn(-1);
  }
  return all;
}

}  // namespace inputwire::test
