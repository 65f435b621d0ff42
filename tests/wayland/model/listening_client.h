#pragma once

#include <wayland-client.h>

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace inputwire::test {

// A Wayland client that writes down each event of the objects that it listens to, as a line such
// as "pointer.motion 10 20". Serials and times are left out, and a surface is given by its name.
class ListeningClient {
 public:
  explicit ListeningClient(wl_display* display);
  ListeningClient(const ListeningClient&) = delete;
  ListeningClient& operator=(const ListeningClient&) = delete;
  ~ListeningClient();

  wl_display* display() const { return display_; }

  template <typename Proxy>
  Proxy* Bind(const wl_interface& interface) {
    const auto [name, version] = globals_.at(interface.name);
    return Keep(static_cast<Proxy*>(wl_registry_bind(registry_, name, &interface, version)));
  }

  // It is freed with the client.
  template <typename Proxy>
  Proxy* Keep(Proxy* proxy) {
    proxies_.push_back(reinterpret_cast<wl_proxy*>(proxy));
    return proxy;
  }

  template <typename Proxy>
  Proxy* Listen(Proxy* proxy, const char* name) {
    wl_proxy_add_dispatcher(reinterpret_cast<wl_proxy*>(Keep(proxy)), Dispatch, this,
                            const_cast<char*>(name));
    return proxy;
  }

  // Before its `destroy` request.
  void Disown(void* proxy) { std::erase(proxies_, proxy); }

  std::vector<std::string> lines;
  int last_fd = -1;  // The newest that an event brought. The client owns it.

 private:
  static int Dispatch(const void* self, void* proxy, std::uint32_t opcode,
                      const wl_message* message, wl_argument* arguments);
  std::string Describe(char type, const wl_argument& argument);

  wl_display* display_;
  std::vector<wl_proxy*> proxies_;
  wl_registry* registry_;
  std::map<std::string, std::pair<std::uint32_t, std::uint32_t>> globals_;
};

}  // namespace inputwire::test
