#pragma once

#include "inputwire/events.h"
#include "inputwire/extra_events.h"

namespace inputwire {

class Cursor;

namespace internal {
class CursorCore;
}

/// What became of an event that the host sent.
enum class SendResult : std::uint8_t {
  kRouted,    ///< It was written or queued for at least one window.
  kNoTarget,  ///< It was valid, but no window is there to get it.
  /// It was kept from clients on purpose: the host's policy took it, or its press had been
  /// cancelled; or it is a device's own key repeat, or a button that another mouse of the same
  /// cursor has down.
  kTaken,
  kStale,    ///< It was too old: see `DeliveryOptions::stale_after`.
  kRefused,  ///< It was out of range, or did not follow from the events before it.
};

/// Where devices send their events. `Dispatcher` is the usual one.
class EventSink {
 public:
  /// While a `Batch` exists, events are gathered so that they share packets and wake-ups. They are
  /// all sent or queued by the time the outermost `Batch` is destroyed. Put a `Batch` around events
  /// that are ready together, and never block inside it.
  class Batch {
   public:
    explicit Batch(EventSink& sink) : sink_(sink) { sink_.BeginBatch(); }
    Batch(const Batch&) = delete;
    Batch& operator=(const Batch&) = delete;
    ~Batch() { sink_.EndBatch(); }

   private:
    EventSink& sink_;
  };

  virtual ~EventSink() = default;

  virtual SendResult SendKey(const KeyEvent& event) = 0;
  virtual SendResult SendMotion(const MotionEvent& event) = 0;

  /// Call this when a device is gone, or its state is unknown. It cancels every key, button, touch
  /// and hover of the device. The device may then send again, starting with nothing down.
  virtual void ResetDevice(DeviceId device) = 0;

  /// For these events, `kNoTarget` can also mean that the client has not asked for their kind.
  /// \since 0.2
  /// @{
  virtual SendResult SendGesture(const GestureEvent& /*event*/) { return SendResult::kNoTarget; }
  virtual SendResult SendText(const TextEvent& /*event*/) { return SendResult::kNoTarget; }
  /// @}

  /// `kNoTarget` can also mean that the client has not asked for sensors. \since 0.3
  virtual SendResult SendSensor(const SensorEvent& /*event*/) { return SendResult::kNoTarget; }

  /// Announces a device, or a change to a device, to the clients that ask for `Extra::kDevices`. A
  /// device can send input without being announced. \since 0.2
  virtual void AddDevice(DeviceId /*device*/, const DeviceInfo& /*info*/) {}

  /// Resets the device, and tells the clients that knew of it that it has gone. \since 0.2
  virtual void RemoveDevice(DeviceId device) { ResetDevice(device); }

  /// The cursor that `mouse` moves, which the sink owns. Ask again for each event, since the answer
  /// can change. If it is null, the caller has to keep a `Cursor` for the mouse. \since 0.2
  virtual Cursor* CursorFor(DeviceId /*mouse*/) { return nullptr; }

 private:
  friend class internal::CursorCore;

  virtual void BeginBatch() {}
  virtual void EndBatch() {}

  // If not, a negative one is refused, and a cursor must not come to lend it to other mice.
  virtual bool TakesAnyDeviceId() const { return true; }

  // Tells the host of earlier clicks while the cursor is between steps. The host may tie the mouse,
  // so this returns the cursor that is to make the press.
  virtual Cursor& BeforePress(Cursor& cursor, DeviceId /*mouse*/) { return cursor; }

  // Comes before the cursor changes for a press, and may do anything. Returns whether the host
  // takes the press, whose events then go through SendOffered.
  virtual bool OfferPress(const MotionEvent& /*press*/) { return false; }
  virtual SendResult SendOffered(const MotionEvent& press, bool /*taken*/) {
    return SendMotion(press);
  }

  // For a move that a cursor has made of numbers that it has checked. The sink may alter it. The
  // cursor's next move overwrites it, so a sink that might call the cursor gets a copy.
  virtual SendResult SendCursorMove(MotionEvent& move) { return SendMotion(MotionEvent(move)); }
};

}  // namespace inputwire
