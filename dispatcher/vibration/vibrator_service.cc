#include "inputwire/vibrator_service.h"

#include <algorithm>
#include <map>

#include "dispatcher/dispatcher_core.h"
#include "dispatcher/loop/allowance.h"
#include "dispatcher/vibration/vibration_pattern.h"

namespace inputwire {
namespace {

using std::chrono::milliseconds;
using Standing = internal::Owners::Standing;

// A longer step is run in overlapping pieces, so that a killed host leaves a motor on no longer.
constexpr milliseconds kLongestCommand{1000};
constexpr milliseconds kRenewal = kLongestCommand / 2;

// A client with no input to finish could otherwise hang unnoticed while its pattern repeats.
constexpr milliseconds kPingInterval{1000};

// Enough for a game that sets its rumble in every frame, at 240 a second. Each motor takes so many
// new requests, and each client may make so many that replace all of its others.
constexpr std::int64_t kRequestBurst = 32;
constexpr milliseconds kRequestInterval{4};

// An input device, or none for the built-in motor.
using MotorId = std::optional<DeviceId>;

}  // namespace

// Requests lie in order of arrival, and each motor follows the newest that is meant for it.
class VibratorService::Impl final : public internal::VibrationHandler {
 public:
  Impl(internal::DispatcherCore& core, VibratorServiceOptions options)
      : core_(core),
        permit_(std::move(options.permit)),
        use_input_devices_(options.use_input_devices),
        timer_(core.context.looper().AddTimer([this] { Update(); })),
        ping_timer_(core.context.looper().AddTimer([this] { Ping(); })) {
    core_.vibration = this;
    SetMotor(std::nullopt, std::move(options.built_in));
  }

  // NOLINTNEXTLINE(bugprone-exception-escape): each variant on the way holds what is asked of it.
  ~Impl() {
    core_.vibration = nullptr;
    const internal::Context::Turn turn(core_.context);
    for (const auto& [id, slot] : motors_) {
      slot.motor->Stop();
      if (id) core_.roster.SetHasMotor(*id, false);
    }
  }

  void SetMotor(MotorId id, std::shared_ptr<Motor> motor) {
    const internal::Context::Turn turn(core_.context);
    if (id) core_.roster.SetHasMotor(*id, motor != nullptr);
    if (const auto old = motors_.extract(id)) old.mapped().motor->Stop();
    if (motor) {
      motor->Stop();
      motors_[id].motor = std::move(motor);
    } else if (id) {
      std::erase_if(requests_, [&](const Request& request) { return request.device == id; });
    }
    Update();
  }

  void SetUseInputDevices(bool use) {
    use_input_devices_ = use;
    Update();
  }

  void SetSuspended(bool suspended) {
    suspended_ = suspended;
    if (suspended) requests_.clear();
    Update();
  }

  VibrationResult OnRequest(Token token, const VibrationRequest& request) override {
    if (request.command == VibrationCommand::kCancel) {
      End(token, request.vibration.device);
      return VibrationResult::kAccepted;
    }
    if (request.command == VibrationCommand::kQuery) {
      return HasMotorFor(request.vibration.device) ? VibrationResult::kAccepted
                                                   : VibrationResult::kNoVibrator;
    }
    return Play(token, request.vibration);
  }

  void OnLostStanding(Token token) override {
    End(token);
    if (core_.connections.Find(token) == nullptr) allowances_.erase(token);
  }

  void OnOwnersChanged() override {
    if (!requests_.empty()) Update();
  }

 private:
  struct Request {
    Token token;
    std::uint64_t number;
    MotorId device;  // As the client named it, so none is the host's choice.
    Amplitude amplitude;
    internal::VibrationPattern pattern;
    Standing standing = Standing::kNone;  // Its client's, when that was last looked at.
  };

  struct Slot {
    std::shared_ptr<Motor> motor;
    std::uint64_t running = 0;  // The request's number.
    Timestamp next_command{};
    std::uint64_t begun = 0;  // The last request that the allowance has let through.
    internal::Allowance allowance{kRequestBurst, kRequestInterval};
  };

  VibrationResult Play(Token token, const Vibration& vibration) {
    const Timestamp now = core_.context.now();
    if (!vibration.keep_others && !allowances_.try_emplace(token, kRequestBurst, kRequestInterval)
                                       .first->second.TrySpend(now)) {
      return VibrationResult::kTooManyRequests;
    }
    if (const VibrationResult result = internal::CheckVibration(vibration);
        result != VibrationResult::kAccepted) {
      return result;
    }
    if (!HasMotorFor(vibration.device)) return VibrationResult::kNoVibrator;
    if (suspended_) return VibrationResult::kSuspended;
    if (!core_.connections.Find(token)->responding() ||
        !(permit_ ? permit_(token) : MayByDefault(token, vibration.device))) {
      return VibrationResult::kNotPermitted;
    }
    Request request{token, ++last_number_, vibration.device, vibration.amplitude, {vibration, now}};
    if (IsOutlasted(request)) return VibrationResult::kOutlasted;
    std::erase_if(requests_, [&](const Request& earlier) {
      return earlier.token == token && (!vibration.keep_others || earlier.device == request.device);
    });
    requests_.push_back(request);
    if (ping_timer_->deadline() == kNever) ping_timer_->Set(now + kPingInterval);
    Update(now);
    return VibrationResult::kAccepted;
  }

  bool MayByDefault(Token token, MotorId device) const {
    const bool on_devices = device || ChoosesDevices();
    return core_.router.owners.StandingOf(token, device) >=
           (on_devices ? Standing::kAll : Standing::kBuiltInMotor);
  }

  // Whatever the host permits, a request ends as its client loses the focus or the device.
  bool HasLostItsClaim(Request& request) const {
    const Standing now = core_.router.owners.StandingOf(request.token, request.device);
    return now < std::exchange(request.standing, now) ||
           (!permit_ && !MayByDefault(request.token, request.device));
  }

  // For a request that names none.
  bool ChoosesDevices() const {
    return use_input_devices_ && !motors_.empty() && motors_.rbegin()->first.has_value();
  }

  // All of the client's requests, or those that name `device`.
  void End(Token token, std::optional<DeviceId> device = std::nullopt) {
    const auto ends = [&](const Request& request) {
      return request.token == token && (!device || request.device == device);
    };
    if (std::erase_if(requests_, ends) > 0) Update();
  }

  bool Reaches(MotorId named, MotorId motor) const {
    if (named) return motor == named;
    if (motor && core_.router.owners.TieOf(*motor)) return false;
    return motor.has_value() == ChoosesDevices();
  }

  bool HasMotorFor(MotorId named) const {
    return std::any_of(motors_.begin(), motors_.end(),
                       [&](const auto& entry) { return Reaches(named, entry.first); });
  }

  const Request* Newest(MotorId motor) const {
    const auto found =
        std::find_if(requests_.rbegin(), requests_.rend(),
                     [&](const Request& request) { return Reaches(request.device, motor); });
    return found != requests_.rend() ? &*found : nullptr;
  }

  bool IsOutlasted(const Request& request) const {
    return std::any_of(motors_.begin(), motors_.end(), [&](const auto& entry) {
      const Request* playing = Reaches(request.device, entry.first) ? Newest(entry.first) : nullptr;
      return playing != nullptr && playing->token != request.token &&
             playing->pattern.end() != kNever && playing->pattern.end() > request.pattern.end();
    });
  }

  void Update() { Update(core_.context.looper().Now()); }

  void Update(Timestamp now) {
    for (auto request = requests_.begin(); request != requests_.end();) {
      const bool ends = request->pattern.end() <= now || HasLostItsClaim(*request);
      request = ends ? requests_.erase(request) : request + 1;
    }
    Timestamp next = kNever;
    for (auto& [id, slot] : motors_) next = std::min(next, Drive(slot, Newest(id), now));
    timer_->Set(next);
  }

  // Returns when the motor next needs attention.
  static Timestamp Drive(Slot& slot, const Request* request, Timestamp now) {
    const auto step = request != nullptr ? request->pattern.At(now)
                                         : internal::VibrationPattern::Step{false, kNever};
    if (request == nullptr || !step.on) {
      if (std::exchange(slot.running, 0) != 0) slot.motor->Stop();
      return step.end;
    }
    // Whichever request is the newest by then is played.
    if (slot.begun != request->number && !slot.allowance.TrySpend(now))
      return now + kRequestInterval;
    slot.begun = request->number;
    if (slot.running != request->number || now >= slot.next_command) {
      const milliseconds left = std::chrono::ceil<milliseconds>(step.end - now);
      slot.motor->Run(std::min(left, kLongestCommand), request->amplitude);
      slot.running = request->number;
      slot.next_command = left > kLongestCommand ? now + kRenewal : step.end;
    }
    return slot.next_command;
  }

  void Ping() {
    const internal::Context::Turn turn(core_.context);
    for (const Request& request : requests_) core_.connections.Find(request.token)->Ping();
    if (!requests_.empty()) ping_timer_->Set(core_.context.now() + kPingInterval);
  }

  internal::DispatcherCore& core_;
  std::function<bool(Token)> permit_;
  bool use_input_devices_;
  bool suspended_ = false;
  std::map<MotorId, Slot> motors_;
  std::vector<Request> requests_;
  std::uint64_t last_number_ = 0;
  std::map<Token, internal::Allowance> allowances_;
  std::unique_ptr<Looper::Timer> timer_;
  std::unique_ptr<Looper::Timer> ping_timer_;
};

VibratorService::VibratorService(Dispatcher& dispatcher, VibratorServiceOptions options)
    : impl_(std::make_unique<Impl>(*dispatcher.core_, std::move(options))) {}

VibratorService::~VibratorService() = default;

void VibratorService::SetMotor(DeviceId device, std::shared_ptr<Motor> motor) {
  impl_->SetMotor(device, std::move(motor));
}

void VibratorService::SetUseInputDevices(bool use) { impl_->SetUseInputDevices(use); }

void VibratorService::SetSuspended(bool suspended) { impl_->SetSuspended(suspended); }

}  // namespace inputwire
