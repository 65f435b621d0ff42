#pragma once

#include <list>
#include <map>
#include <optional>

#include "capi/common.h"
#include "inputwire/channel_server.h"
#include "inputwire/dispatcher.h"
#include "inputwire/epoll_looper.h"
#include "inputwire/vibrator_service.h"
#include "inputwire/virtual_devices.h"

namespace inputwire::capi {

// The numbers by which C knows channels, and the policy that speaks in them.
class Callbacks final : public DispatcherPolicy {
 public:
  explicit Callbacks(const inputwire_host_options& options) : options_(options) {}

  const inputwire_host_options& options() const { return options_; }
  inputwire_channel Add(Token token);
  void Remove(Token token);
  inputwire_channel ChannelOf(Token token) const;
  Token TokenOf(inputwire_channel channel) const;

  bool InterceptKey(const KeyEvent& event) override;
  void OnUnhandledKey(Token token, const KeyEvent& event) override;
  void OnUnfocusedDown(Token token) override;
  bool AllowPointerCapture(Token token) override;
  void OnPointerCaptureChanged(Token holder) override;
  void OnDragEnded(Token target, Point position) override;
  void OnNotResponding(Token token, const OverdueEvent& event) override;
  void OnResponding(Token token) override;
  void OnDisconnected(Token token, const absl::Status& reason) override;
  void OnDiagnostic(const Diagnostic& diagnostic) override;

  // The last diagnostic that blamed the host.
  std::string last_mistake;

  // Set as the host is destroyed, whose callbacks might otherwise call into its remains.
  void Silence() { options_ = {}; }

 private:
  template <typename Callback, typename... Arguments>
  void Call(Callback callback, Arguments... arguments) const {
    if (callback != nullptr) callback(options_.data, arguments...);
  }

  inputwire_host_options options_;
  inputwire_channel last_channel_ = 0;
  std::map<Token, inputwire_channel> channels_;
  std::map<inputwire_channel, Token> tokens_;
};

struct Device {
  DisplayId display = kFocusedDisplay;
  std::optional<VirtualMouse> mouse;
  std::optional<VirtualTouchscreen> touchscreen;
};

}  // namespace inputwire::capi

struct inputwire_host {
  inputwire_host(std::unique_ptr<inputwire::EpollLooper> own_looper,
                 const inputwire_host_options& options);

  inputwire::capi::Callbacks callbacks;
  std::unique_ptr<inputwire::EpollLooper> looper;
  inputwire::Dispatcher dispatcher;
  inputwire::VibratorService vibration;
  std::list<inputwire::ChannelServer> servers;
  std::map<inputwire::DeviceId, inputwire::capi::Device> devices;
  std::optional<inputwire::EventSink::Batch> batch;
  int batch_depth = 0;
};
