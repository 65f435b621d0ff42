#include "tests/wayland/model/listening_client.h"

#include <unistd.h>

#include <cctype>
#include <span>
#include <sstream>
#include <utility>

namespace inputwire::test {
namespace {

// How many serials and times each event begins with.
int StampsOf(const std::string& event) {
  static const std::map<std::string, int> kStamps = {
      {"pointer.enter", 1},  {"pointer.leave", 1},      {"pointer.motion", 1},
      {"pointer.button", 2}, {"pointer.axis", 1},       {"pointer.axis_stop", 1},
      {"keyboard.enter", 1}, {"keyboard.leave", 1},     {"keyboard.key", 2},
      {"touch.down", 2},     {"keyboard.modifiers", 1}, {"touch.up", 2},
      {"touch.motion", 1},   {"pinch.begin", 2},        {"pinch.update", 1},
      {"pinch.end", 2},      {"tool.proximity_in", 2},  {"tool.down", 1},
      {"tool.button", 1},    {"tool.frame", 1},         {"relative.relative_motion", 2}};
  const auto found = kStamps.find(event);
  return found != kStamps.end() ? found->second : 0;
}

std::string NameOf(void* proxy) {
  return proxy != nullptr
             ? static_cast<const char*>(wl_proxy_get_user_data(static_cast<wl_proxy*>(proxy)))
             : "gone";
}

}  // namespace

ListeningClient::ListeningClient(wl_display* display)
    : display_(display), registry_(Keep(wl_display_get_registry(display))) {
  static constexpr wl_registry_listener kListener = {
      [](void* self, wl_registry*, std::uint32_t name, const char* interface,
         std::uint32_t newest) {
        static_cast<ListeningClient*>(self)->globals_[interface] = {name, newest};
      },
      [](void*, wl_registry*, std::uint32_t) {}};
  wl_registry_add_listener(registry_, &kListener, this);
}

ListeningClient::~ListeningClient() {
  for (wl_proxy* proxy : proxies_) wl_proxy_destroy(proxy);
  wl_display_disconnect(display_);
  if (last_fd >= 0) close(last_fd);
}

int ListeningClient::Dispatch(const void* self, void* proxy, std::uint32_t /*opcode*/,
                              const wl_message* message, wl_argument* arguments) {
  auto& client = *static_cast<ListeningClient*>(const_cast<void*>(self));
  std::string line = NameOf(proxy) + "." + message->name;
  int stamps = StampsOf(line);
  for (const char* type = message->signature; *type != 0; ++type) {
    if (std::isalpha(*type) == 0) continue;
    const wl_argument& argument = *arguments++;
    if (stamps-- <= 0) line += client.Describe(*type, argument);
  }
  client.lines.push_back(line);
  return 0;
}

std::string ListeningClient::Describe(char type, const wl_argument& argument) {
  std::ostringstream text;
  if (type == 'i') text << ' ' << argument.i;
  if (type == 'u') text << ' ' << argument.u;
  if (type == 'f') text << ' ' << wl_fixed_to_double(argument.f);
  if (type == 's') text << ' ' << argument.s;
  if (type == 'o') text << ' ' << NameOf(argument.o);
  if (type == 'a') {
    for (const auto value :
         std::span(static_cast<std::uint32_t*>(argument.a->data), argument.a->size / 4)) {
      text << ' ' << value;
    }
  }
  if (type == 'h' && last_fd >= 0) close(last_fd);
  if (type == 'h') last_fd = argument.h;
  if (type == 'n') {
    auto* made = reinterpret_cast<wl_proxy*>(argument.o);
    Listen(made, std::string(wl_proxy_get_class(made)) == "zwp_tablet_v2" ? "tablet" : "tool");
  }
  return text.str();
}

}  // namespace inputwire::test
