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
  kRouted,    ///< At least one client will get it.
  kNoTarget,  ///< It was in order, but no client is there to get it.
  kTaken,     ///< The host took it or cancelled its press; or it is a device's own repeat, or a
              ///< button that another of the cursor's mice holds.
  kStale,     ///< It was too old to start anything.
  kRefused,   ///< It was out of range, or did not follow from the events before it.
};

/// Where devices send their events. `Dispatcher` is the usual one.
class EventSink {
 public:
  /// While one of these lives, events share packets and wake-ups; they are all on their way when
  /// it ends. Put one around events that are ready together, and never wait inside it.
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

  /// The device is gone, or its state is unknown: cancels all that it holds. It may start afresh.
  virtual void ResetDevice(DeviceId device) = 0;

  /// `kNoTarget` also means that the client has not asked for such events.
  /// \since 0.2
  /// @{
  virtual SendResult SendGesture(const GestureEvent& /*event*/) { return SendResult::kNoTarget; }
  virtual SendResult SendText(const TextEvent& /*event*/) { return SendResult::kNoTarget; }
  /// @}

  /// Likewise. \since 0.3
  virtual SendResult SendSensor(const SensorEvent& /*event*/) { return SendResult::kNoTarget; }

  /// Tells the clients that ask of a device, or of a change to one. Its input needs no such call.
  /// \since 0.2
  virtual void AddDevice(DeviceId /*device*/, const DeviceInfo& /*info*/) {}

  /// Resets the device, and tells those clients that it has gone. \since 0.2
  virtual void RemoveDevice(DeviceId device) { ResetDevice(device); }

  /// The cursor that this mouse moves, owned here. Ask for each event, since it can change. If it
  /// is null, the mouse keeps a cursor of its own. \since 0.2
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
