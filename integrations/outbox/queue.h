#pragma once

#include <cstddef>
#include <list>
#include <map>
#include <vector>

#include "integrations/outbox/message.h"

namespace inputwire::outbox {

struct Usage {
  std::size_t bytes = 0;
  std::size_t fds = 0;
};

// One client's waiting events, in order.
//
// They merge a whole frame at a time. As a frame ends, it takes in the one before it of the same
// object, if both have only samples and nothing but other samples has come since:
//
//   motion(1) frame  motion(2) frame  button frame  motion(3) frame  motion(4) frame
//                    motion(2) frame  button frame                   motion(4) frame
class Queue {
 public:
  // `total` is all clients' usage, and must outlive it.
  explicit Queue(Usage& total) : total_(total) {}
  Queue(const Queue&) = delete;
  Queue& operator=(const Queue&) = delete;
  ~Queue() { Clear(); }

  bool empty() const { return messages_.empty(); }
  Usage usage() const { return usage_; }

  // Since it was last empty: whether it has had a mouse's move, and whether anything else.
  bool has_move() const { return has_move_; }
  bool has_urgent() const { return has_urgent_; }

  bool starts_with_fds() const { return !messages_.front().fds.empty(); }

  // Only a mouse's moves merge, unless the client is `behind`.
  void Push(Message message, bool behind);

  // Events have gone past the queue, so the next frame may have begun with any of them. The mouse's
  // may have been spared that.
  void ForgetFrames(bool but_the_mouses);

  // Writes once, and adds the descriptors to `fds_sent`. Returns an errno, or 0.
  int SendSome(int socket, std::size_t& fds_sent);

  void Clear();

 private:
  using Messages = std::list<Message>;
  using Frame = std::vector<Messages::iterator>;

  // The frames of one object.
  struct Track {
    Frame begun;  // The samples so far of the frame that has yet to end.
    std::uint64_t begun_in = 0;
    bool begun_may_merge = false;
    Frame last;  // With its end.
    std::uint64_t last_in = 0;
    bool is_of_mouse = false;
  };

  Track& TrackOf(const Message& message, bool is_shared);
  void EndFrame(Frame frame, bool behind);
  bool Merge(const Frame& older, Frame& newer);
  void Erase(Messages::iterator message);
  void Charge(const Message& message, bool add);

  Usage& total_;
  Usage usage_;
  Messages messages_;
  std::map<std::uint32_t, Track> tracks_;
  // Nothing merges from one run into another. A frame of an earlier run may have been sent, so its
  // iterators are not to be used.
  std::uint64_t run_ = 1;
  bool has_move_ = false;
  bool has_urgent_ = false;
};

}  // namespace inputwire::outbox
