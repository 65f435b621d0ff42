#include "inputwire/sdl_gamepads.h"
#include "integrations/sdl/client/pad_set.h"

namespace inputwire {

class SdlGamepads::Impl : public sdl::PadSet {
 public:
  Impl(ReceiverOptions game, const SdlGamepadsOptions& options)
      : PadSet(EndingWithTheChannel(std::move(game), this), options) {}

 private:
  static ReceiverOptions EndingWithTheChannel(ReceiverOptions game, Impl* pads) {
    game.on_disconnect = [pads, tell = std::move(game.on_disconnect)](const absl::Status& reason) {
      pads->RemoveAll();
      if (tell) tell(reason);
    };
    return game;
  }
};

absl::StatusOr<SdlGamepads> SdlGamepads::Create(InputChannel client_end, ReceiverOptions options) {
  return CreateWith({}, std::move(client_end), std::move(options));
}

absl::StatusOr<SdlGamepads> SdlGamepads::CreateWith(const SdlGamepadsOptions& pads,
                                                    InputChannel client_end,
                                                    ReceiverOptions options) {
  if (!sdl::JoysticksAreUp()) {
    return absl::FailedPreconditionError("start SDL's game controllers with SDL_Init first");
  }
  sdl::AllowBackgroundEvents();
  auto impl = std::make_unique<Impl>(std::move(options), pads);
  if (absl::Status status = impl->Open(std::move(client_end)); !status.ok()) return status;
  return SdlGamepads(std::move(impl));
}

SdlGamepads::SdlGamepads(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
SdlGamepads::SdlGamepads(SdlGamepads&&) noexcept = default;
SdlGamepads& SdlGamepads::operator=(SdlGamepads&&) noexcept = default;
SdlGamepads::~SdlGamepads() = default;

bool SdlGamepads::Update() { return impl_->Update(); }

InputReceiver& SdlGamepads::receiver() { return impl_->receiver(); }

}  // namespace inputwire
