#include "integrations/outbox/queue.h"

#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>

namespace inputwire::outbox {
namespace {

using Part = Meaning::Part;

// A list's links, and the allocator's headers.
constexpr std::size_t kOverhead = 48;

// A longer frame does not merge, which bounds the search within it.
constexpr std::size_t kMaxSamplesInFrame = 128;

template <typename Frame>
unsigned FamiliesOf(const Frame& frame) {
  unsigned families = 0;
  for (const auto& message : frame) {
    if (message->meaning.sample != nullptr) families |= message->meaning.sample->family;
  }
  // A locked pointer's frames are empty, since its relative motion is another object's.
  return families == 0 && frame.back()->meaning.is_of_mouse ? unsigned{kMove} : families;
}

bool StandsFor(const Message& newer, const Message& older) {
  const Sample* sample = older.meaning.sample;
  return newer.meaning.sample == sample && newer.object() == older.object() &&
         (sample == nullptr || sample->key < 0 ||
          newer.Argument(sample->key) == older.Argument(sample->key));
}

// Returns false if the two cannot be one, and `newer` is then of no use.
bool AddInto(Message& newer, const Message& older) {
  const Sample* sample = older.meaning.sample;
  if (sample == nullptr) return true;
  if (sample->unchanged_from >= 0) {
    const std::size_t from = Message::OffsetOf(sample->unchanged_from);
    if (newer.bytes.compare(from, std::string::npos, older.bytes, from) != 0) return false;
  }
  for (unsigned sums = sample->sums; sums != 0; sums &= sums - 1) {
    const int index = std::countr_zero(sums);
    const std::int32_t a = older.Argument(index);
    const std::int32_t b = newer.Argument(index);
    std::int32_t sum = 0;
    // Scrolls that cancelled out would make a step of zero, which wl_pointer forbids.
    const bool turns = sample->family == kScroll && std::int64_t{a} * b < 0;
    if (turns || __builtin_add_overflow(a, b, &sum)) return false;
    newer.SetArgument(index, sum);
  }
  return true;
}

// Such as a scroll's source, which a frame cannot take on from another.
template <typename Frame>
bool HasLabel(const Frame& frame) {
  return std::ranges::any_of(frame, [](const auto& message) {
    const Sample* sample = message->meaning.sample;
    return sample != nullptr && sample->unchanged_from == 0;
  });
}

}  // namespace

void Queue::Push(Message message, bool behind) {
  const auto added = messages_.insert(messages_.end(), std::move(message));
  Charge(*added, true);
  const Meaning& meaning = added->meaning;
  const bool is_move = meaning.sample != nullptr && meaning.sample->family == kMove;
  const bool is_fixed = meaning.part <= Part::kChange || !added->fds.empty();
  has_move_ |= is_move;
  has_urgent_ |= is_fixed || !(is_move || (meaning.part == Part::kFrame && meaning.is_of_mouse));
  if (is_fixed) ++run_;
  if (meaning.part == Part::kOutsider) return;
  if (meaning.is_whole_frame) {
    if (!is_fixed) EndFrame({added}, behind);
    return;
  }

  Track& track = TrackOf(*added, meaning.is_of_window);
  if (track.begun.empty()) track.begun_in = run_;
  if (is_fixed || track.begun_in != run_ || track.begun.size() == kMaxSamplesInFrame) {
    track.begun_may_merge = false;
  }
  if (track.begun_may_merge) track.begun.push_back(added);
  if (meaning.part != Part::kFrame) return;
  Frame frame = std::exchange(track.begun, {});
  if (std::exchange(track.begun_may_merge, true)) return EndFrame(std::move(frame), behind);
  ++run_;
  has_urgent_ = true;
}

// No object has the id 0.
Queue::Track& Queue::TrackOf(const Message& message, bool is_shared) {
  Track& track = tracks_[is_shared ? 0 : message.object()];
  track.is_of_mouse = message.meaning.is_of_mouse;
  return track;
}

void Queue::EndFrame(Frame frame, bool behind) {
  Track& track = TrackOf(*frame.back(), false);
  const bool is_move = FamiliesOf(frame) == kMove;
  has_move_ |= is_move;  // An empty frame too, as of a mouse that is pushed against an edge.
  if (track.last_in == run_ && !((behind || is_move) && Merge(track.last, frame))) {
    // Other objects' frames that have begun lie beyond this border already.
    for (auto& [object, other] : tracks_) other.last_in = 0;
  }
  track.last = std::move(frame);
  track.last_in = run_;
}

bool Queue::Merge(const Frame& older, Frame& newer) {
  if (FamiliesOf(older) != FamiliesOf(newer) || HasLabel(older) != HasLabel(newer)) return false;
  std::vector<Message> merged;
  merged.reserve(newer.size());
  for (const auto& message : newer) merged.push_back({message->bytes, message->meaning});
  Frame kept;
  for (const auto& message : older) {
    const auto heir = std::ranges::find_if(
        merged, [&](const Message& each) { return StandsFor(each, *message); });
    if (heir == merged.end()) {
      kept.push_back(message);
    } else if (!AddInto(*heir, *message)) {
      return false;
    }
  }
  if (kept.size() + newer.size() > kMaxSamplesInFrame) return false;

  for (std::size_t i = 0; i < newer.size(); ++i) newer[i]->bytes.swap(merged[i].bytes);
  for (const auto& message : older) {
    std::ranges::count(kept, message) != 0 ? messages_.splice(newer[0], messages_, message)
                                           : Erase(message);
  }
  newer.insert(newer.begin(), kept.begin(), kept.end());
  return true;
}

void Queue::ForgetFrames(bool but_the_mouses) {
  std::erase_if(tracks_,
                [&](const auto& entry) { return !(but_the_mouses && entry.second.is_of_mouse); });
}

int Queue::SendSome(int socket, std::size_t& fds_sent) {
  std::array<char, kMaxBytesAtOnce> bytes;
  iovec io{bytes.data(), 0};
  for (const Message& message : messages_) {
    if (io.iov_len == bytes.size() || (io.iov_len != 0 && !message.fds.empty())) break;
    io.iov_len += message.bytes.copy(&bytes[io.iov_len], bytes.size() - io.iov_len);
  }
  msghdr header{};
  header.msg_iov = &io;
  header.msg_iovlen = 1;
  Message& first = messages_.front();
  alignas(cmsghdr) std::array<char, CMSG_SPACE(kMaxFdsAtOnce * sizeof(int))> control{};
  if (!first.fds.empty()) {
    const std::size_t size = first.fds.size() * sizeof(int);
    header.msg_control = control.data();
    header.msg_controllen = CMSG_SPACE(size);
    auto& rights = *reinterpret_cast<cmsghdr*>(control.data());
    rights.cmsg_len = CMSG_LEN(size);
    rights.cmsg_level = SOL_SOCKET;
    rights.cmsg_type = SCM_RIGHTS;
    std::ranges::transform(first.fds, reinterpret_cast<int*>(CMSG_DATA(&rights)), &Fd::get);
  }
  const ssize_t sent = sendmsg(socket, &header, MSG_DONTWAIT | MSG_NOSIGNAL);
  if (sent < 0) return errno;

  ++run_;
  fds_sent += first.fds.size();
  for (auto left = static_cast<std::size_t>(sent); left > 0;) {
    Message& front = messages_.front();
    const std::size_t part = std::min(left, front.bytes.size());
    left -= part;
    if (part == front.bytes.size()) {
      Erase(messages_.begin());
      continue;
    }
    Charge(front, false);
    front.bytes.erase(0, part);
    front.fds.clear();
    Charge(front, true);
  }
  if (empty()) has_move_ = has_urgent_ = false;
  return 0;
}

void Queue::Clear() {
  while (!empty()) Erase(messages_.begin());
  tracks_.clear();
  has_move_ = has_urgent_ = false;
}

void Queue::Erase(Messages::iterator message) {
  Charge(*message, false);
  messages_.erase(message);
}

void Queue::Charge(const Message& message, bool add) {
  const std::size_t bytes = sizeof message + kOverhead + message.bytes.size();
  for (Usage* usage : {&usage_, &total_}) {
    usage->bytes += add ? bytes : -bytes;
    usage->fds += add ? message.fds.size() : -message.fds.size();
  }
}

}  // namespace inputwire::outbox
