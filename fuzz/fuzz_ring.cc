// A peer rewrites the shared memory between our steps. We stay inside it, what we have read stays
// as it was, and until the peer first cheats the ring is a faithful queue that loses no wake-up.

#include <deque>
#include <utility>
#include <vector>

#include "tests/support/choices.h"
#include "transport/channel/ring.h"

namespace inputwire::internal {
namespace {

using test::Require;

constexpr int kSize = 128;

class RingTrial {
 public:
  explicit RingTrial(std::span<const std::uint8_t> bytes) : choose_(bytes) {}

  void Run() {
    while (!choose_.spent()) {
      if (choose_.OneIn(16)) {
        Scribble();
      } else {
        choose_.OneIn(2) ? Write() : Read();
      }
    }
  }

 private:
  void Write() {
    const std::vector<std::byte> packet(choose_.As<std::size_t>(kSize / 2) + 1,
                                        choose_.As<std::byte>(256));
    const RingStep step = writer_.Write(packet);
    if (!honest_) return;
    Require(step.result != IoResult::kBadMessage, "an honest reader is not blamed");
    writer_waits_ = step.result == IoResult::kWouldBlock;
    Require(!writer_waits_ || !queue_.empty(), "an empty ring has room");
    if (writer_waits_) return;
    Require(step.wake_peer == std::exchange(reader_sleeps_, false),
            "just a sleeping reader is woken");
    queue_.insert(queue_.end(), packet.begin(), packet.end());
  }

  void Read() {
    const auto waiting = choose_.As<Waiting>(2);
    reader_sleeps_ |= waiting == Waiting::kSleep;
    const RingStep step = reader_.Read(inbox_.data(), waiting);
    Require(step.size <= inbox_.size(), "no more is read than the ring holds");
    if (!honest_) return;
    Require(step.result != IoResult::kBadMessage, "an honest writer is not blamed");
    Require(step.size == queue_.size() && std::equal(queue_.begin(), queue_.end(), inbox_.begin()),
            "what was written is read");
    Require(!std::exchange(writer_waits_, false) || step.wake_peer, "a blocked writer is woken");
    queue_.clear();
  }

  void Scribble() {
    honest_ = false;
    const std::vector<std::byte> read_before = inbox_;
    std::atomic<std::uint32_t>* const words[] = {&control_.written, &control_.read,
                                                 &control_.reader_sleeps, &control_.writer_waits};
    std::atomic<std::uint32_t>& word = *words[choose_.Below(4)];
    const auto change = static_cast<std::uint32_t>(choose_.Below(256) - 128);
    word += change << (8 * choose_.Below(4));
    std::fill(data_.begin(), data_.end(), choose_.As<std::byte>(256));
    Require(inbox_ == read_before, "what was read is private");
  }

  test::Choices choose_;
  RingControl control_{};
  // On the heap and no larger than the ring, so that a step outside either is caught.
  std::vector<std::byte> data_ = std::vector<std::byte>(kSize);
  std::vector<std::byte> inbox_ = std::vector<std::byte>(kSize);
  RingWriter writer_{control_, data_};
  RingReader reader_{control_, data_};
  std::deque<std::byte> queue_;
  bool honest_ = true;
  bool reader_sleeps_ = false;
  bool writer_waits_ = false;
};

}  // namespace
}  // namespace inputwire::internal

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  inputwire::internal::RingTrial({data, size}).Run();
  return 0;
}
