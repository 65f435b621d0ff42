#include "integrations/outbox/self_test.h"

#include <sys/socket.h>
#include <wayland-server-protocol.h>

#include <array>
#include <cerrno>

#include "integrations/outbox/diversion.h"

namespace inputwire::outbox {
namespace {

constexpr std::uint32_t kCallback = 2;
constexpr std::size_t kEventSize = Message::OffsetOf(1);

struct Trial final : Diversion::Taker {
  void Take(Message message) override {
    caught += message.bytes.size() == kEventSize && message.object() == kCallback &&
                      message.Argument(0) == 1
                  ? 1
                  : 2;
  }

  static void OnMessage(void* self, wl_protocol_logger_type /*type*/,
                        const wl_protocol_logger_message* event) {
    auto& trial = *static_cast<Trial*>(self);
    if (event->message_opcode != WL_CALLBACK_DONE || event->arguments[0].u != 1) return;
    // If the event is written already, it now reaches the client.
    wl_client* client = wl_resource_get_client(event->resource);
    wl_client_flush(client);
    trial.began = trial.diversion.Begin(client);
    if (trial.began) trial.diversion.Expect(*event, {});
  }

  Diversion diversion;
  bool began = false;
  int caught = 0;
};

}  // namespace

// Of two events, the first has to be caught, and the second has to reach the client alone.
int TestLibwayland() {
  Trial trial;
  std::array<int, 2> ends{};
  if (!trial.diversion.Open() ||
      socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) < 0)
    return errno;
  const Fd peer(ends[1]);
  const std::unique_ptr<wl_display, Destroyer<wl_display_destroy>> display(wl_display_create());
  const std::unique_ptr<wl_client, Destroyer<wl_client_destroy>> client(
      display ? wl_client_create(display.get(), ends[0]) : nullptr);
  if (!client) {
    const int error = errno;
    close(ends[0]);
    return error != 0 ? error : ENOMEM;
  }
  const std::unique_ptr<wl_protocol_logger, Destroyer<wl_protocol_logger_destroy>> logger(
      wl_display_add_protocol_logger(display.get(), Trial::OnMessage, &trial));
  wl_resource* callback = wl_resource_create(client.get(), &wl_callback_interface, 1, kCallback);
  if (!logger || callback == nullptr) return ENOMEM;

  wl_callback_send_done(callback, 1);
  if (!trial.began || !trial.diversion.Collect(trial) || !trial.diversion.End(false))
    return ENOTSUP;
  wl_callback_send_done(callback, 2);
  wl_client_flush(client.get());
  Message arrived{std::string(2 * kEventSize, '\0')};
  const ssize_t size = recv(peer.get(), arrived.bytes.data(), arrived.bytes.size(), MSG_DONTWAIT);
  return trial.caught == 1 && size == kEventSize && arrived.Argument(0) == 2 ? 0 : ENOTSUP;
}

}  // namespace inputwire::outbox
