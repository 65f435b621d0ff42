#pragma once

#include "capi/channel_numbers.h"
#include "capi/common.h"
#include "inputwire/motor.h"
#include "inputwire/policy.h"

namespace inputwire::capi {

// The policy that calls a C host's functions.
class Callbacks final : public DispatcherPolicy {
 public:
  Callbacks(const inputwire_host_options& options, ChannelNumbers& channels)
      : options_(options), channels_(channels) {}

  const inputwire_host_options& options() const { return options_; }

  // Whether one of the user's functions is running.
  bool calling() const { return depth_ > 0; }

  // For a host that is being destroyed, whose callbacks might otherwise call into its remains.
  void Silence() { silent_ = true; }

  template <typename Result, typename... Parameters, typename... Arguments>
  Result CallWith(void* data, Result (*callback)(Parameters...), Arguments... arguments) {
    const Calling calling(depth_);
    return CallBack(silent_ ? nullptr : callback, data, arguments...);
  }

  template <typename Callback, typename... Arguments>
  auto Call(Callback callback, Arguments... arguments) {
    return CallWith(options_.data, callback, arguments...);
  }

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
  std::optional<KeyboardState> UpdateKeyboard(const KeyEvent& event) override;
  bool RepeatTakenKey(const KeyEvent& event) override;
  bool InterceptPress(const MotionEvent& press) override;
  void OnTakenMotion(const MotionEvent& event) override;

 private:
  class Calling {
   public:
    explicit Calling(int& depth) : depth_(++depth) {}
    ~Calling() { --depth_; }

   private:
    int& depth_;
  };

  template <typename Event, typename Callback, typename... Arguments>
  auto CallAbout(const Event& event, Callback callback, Arguments... arguments);

  const inputwire_host_options options_;
  ChannelNumbers& channels_;
  int depth_ = 0;
  bool silent_ = false;
};

class CallbackMotor final : public Motor {
 public:
  CallbackMotor(inputwire_run_motor run, void* data) : run_(run), data_(data) {}

  void Run(std::chrono::milliseconds length, Amplitude amplitude) override {
    CallBack(run_, data_, static_cast<uint32_t>(length.count()), amplitude.strong, amplitude.weak);
  }
  void Stop() override { CallBack(run_, data_, 0U, 0.F, 0.F); }

 private:
  inputwire_run_motor run_;
  void* data_;
};

}  // namespace inputwire::capi
