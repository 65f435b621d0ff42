#include "integrations/outbox/outbox.h"

#include <sys/timerfd.h>

#include <algorithm>

#include "integrations/outbox/guard.h"

using inputwire::outbox::HasMemoryFor;
using inputwire::outbox::kNever;
using inputwire::outbox::Usage;

namespace {

constexpr const char* kNoMemory = "the compositor has no memory for its events";
constexpr const char* kNoDescriptor = "the compositor has no descriptor to spare for its events";

}  // namespace

inputwire_outbox::Member::Member(inputwire_outbox& its_outbox, wl_client* served)
    : outbox(its_outbox),
      client(served, outbox.usage_, outbox.in_flight_,
             std::chrono::nanoseconds(outbox.options_.pace)),
      destroyed(*this, OnClientDestroyed),
      socket(wl_event_loop_add_fd(outbox.loop_, wl_client_get_fd(served), WL_EVENT_READABLE,
                                  OnSocket, this)) {
  wl_client_add_destroy_listener(served, &destroyed);
}

inputwire_outbox::inputwire_outbox(wl_display* display, const inputwire_outbox_options& options)
    : display_(display),
      loop_(wl_display_get_event_loop(display)),
      options_(options),
      in_flight_{.plenty = options.total_fds / 2},
      client_created_(*this, [](wl_listener* listener, void* client) {
        Hook<inputwire_outbox>::OwnerOf(listener).Add(static_cast<wl_client*>(client));
      }) {}

inputwire_outbox::~inputwire_outbox() {
  while (!members_.empty()) Remove(members_.front());
}

bool inputwire_outbox::Open() {
  timer_ = inputwire::outbox::Fd(timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK));
  if (!timer_ || !diversion_.Open() || !room_watch_.Open()) return false;
  const auto on_timer = [](int /*fd*/, std::uint32_t /*mask*/, void* self) {
    static_cast<inputwire_outbox*>(self)->OnTimer();
    return 0;
  };
  timer_source_.reset(wl_event_loop_add_fd(loop_, timer_.get(), WL_EVENT_READABLE, on_timer, this));

  // A compositor with a loop of its own runs idle work only when something wakes libwayland's.
  const auto on_written = [](int /*fd*/, std::uint32_t /*mask*/, void* self) {
    static_cast<inputwire_outbox*>(self)->Settle();
    return 0;
  };
  diversion_source_.reset(
      wl_event_loop_add_fd(loop_, diversion_.fd(), WL_EVENT_READABLE, on_written, this));

  const auto on_room = [](int /*fd*/, std::uint32_t /*mask*/, void* self) {
    auto& outbox = *static_cast<inputwire_outbox*>(self);
    outbox.room_watch_.ForSomeWithRoom([&](Member& member) { outbox.MarkUnsettled(member); });
    return 0;
  };
  room_source_.reset(
      wl_event_loop_add_fd(loop_, room_watch_.fd(), WL_EVENT_READABLE, on_room, this));
  logger_.reset(wl_display_add_protocol_logger(display_, OnMessage, this));
  if (!timer_source_ || !diversion_source_ || !room_source_ || !logger_) return false;

  // Moved from last to first, so that the compositor's listeners find a new client in the outbox.
  wl_display_add_client_created_listener(display_, &client_created_);
  wl_list* listeners = client_created_.link.next;
  wl_list_remove(&client_created_.link);
  wl_list_insert(listeners, &client_created_.link);

  wl_list* clients = wl_display_get_client_list(display_);
  for (wl_list* link = clients->next; link != clients; link = link->next)
    Add(wl_client_from_link(link));
  return true;
}

// A client that cannot be given an outbox is served as libwayland would serve it.
void inputwire_outbox::Add(wl_client* client) {
  if (HasMemoryFor([&] { members_.emplace_back(*this, client); }) && !members_.back().socket) {
    members_.pop_back();
  }
}

void inputwire_outbox::OnClientDestroyed(wl_listener* listener, void* /*client*/) {
  Member& member = Hook<Member>::OwnerOf(listener);
  member.outbox.Remove(member);
}

void inputwire_outbox::Remove(Member& member) {
  last_found_ = &member;  // For a nudge, since libwayland has forgotten the member's listener.
  if (diverted_ == &member) Restore();
  member.client.SendLastWords();
  if (member.wait.for_room) room_watch_.Remove(member.client.socket());
  diversion_.Forget(member.client.get());
  last_found_ = nullptr;
  if (in_callback_ == &member) in_callback_ = nullptr;
  members_.remove_if([&](const Member& each) { return &each == &member; });
}

inputwire_outbox::Member* inputwire_outbox::Find(wl_client* client) {
  if (last_found_ != nullptr && last_found_->client.get() == client) return last_found_;
  wl_listener* listener = wl_client_get_destroy_listener(client, OnClientDestroyed);
  return last_found_ = listener != nullptr ? &Hook<Member>::OwnerOf(listener) : nullptr;
}

void inputwire_outbox::SetExempt(wl_client* client, bool exempt) {
  Member* member = Find(client);
  if (member == nullptr || &member->outbox != this) return;
  member->client.pace().set_exempt(exempt);
  MarkUnsettled(*member);
}

void inputwire_outbox::Undivert(wl_client* client) {
  wl_listener* listener = wl_client_get_destroy_listener(client, OnClientDestroyed);
  if (listener == nullptr) return;
  Member& member = Hook<Member>::OwnerOf(listener);
  if (member.outbox.diverted_ == &member) member.outbox.Restore();
}

void inputwire_outbox::OnMessage(void* self, wl_protocol_logger_type type,
                                 const wl_protocol_logger_message* message) {
  auto& outbox = *static_cast<inputwire_outbox*>(self);
  if (type != WL_PROTOCOL_LOGGER_EVENT) {
    // The request's handler may ask the client's socket who is at its other end.
    if (outbox.diverted_ != nullptr) outbox.Restore();
    return;
  }
  Member* member = outbox.Find(wl_resource_get_client(message->resource));
  if (member == nullptr) return;
  const bool had_memory = HasMemoryFor([&] {
    Client& client = member->client;
    if (client.pace().is_watching()) client.pace().Watch(*message);
    if (member == outbox.diverted_ || !client.LetsPass(*message)) outbox.Divert(*member, *message);
  });
  if (!had_memory) outbox.Doom(*member, kNoMemory);
}

// libwayland reads requests from the descriptor that is diverted. If a fast mouse diverted it early
// in every turn, they would never be read. This source was added to the socket after libwayland's,
// so epoll reports it just before, provided that both wait for the same thing.
int inputwire_outbox::OnSocket(int /*fd*/, std::uint32_t /*mask*/, void* member) {
  auto& woken = *static_cast<Member*>(member);
  if (woken.outbox.diverted_ == &woken) woken.outbox.Restore();
  // A client that writes has probably read, so its descriptors need not wait for the timer.
  if (woken.client.state() == Client::State::kBehind && !woken.wait.for_room)
    woken.outbox.MarkUnsettled(woken);
  return 0;
}

void inputwire_outbox::Divert(Member& member, const wl_protocol_logger_message& event) {
  if (diverted_ != &member) {
    Restore();
    MarkUnsettled(member);
    if (!diversion_.Begin(member.client.get())) return Doom(member, kNoDescriptor);
    diverted_ = &member;
    if (member.client.TakeHasPassed() && !diversion_.CollectLeftovers(member.client))
      Doom(member, kNoDescriptor);
  } else if (diversion_.is_filling()) {
    Collect();
  }
  diversion_.Expect(event, inputwire::outbox::MeaningOf(event));
}

void inputwire_outbox::Collect() {
  Member& member = *diverted_;
  bool whole = false;
  if (!HasMemoryFor([&] { whole = diversion_.Collect(member.client); })) Doom(member, kNoMemory);
  if (!whole) Doom(member, kNoDescriptor);
  KeepToLimits(member);
}

void inputwire_outbox::Restore() {
  if (diverted_ == nullptr) return;
  Collect();
  if (diversion_.Nudge()) Collect();
  Member& member = *std::exchange(diverted_, nullptr);
  if (!diversion_.End(member.client.state() == Client::State::kDoomed)) Doom(member, kNoDescriptor);
}

void inputwire_outbox::KeepToLimits(Member& newest) {
  const auto keep = [&](std::size_t Usage::* what, std::size_t each, std::size_t all,
                        const char* over_its_own, const char* over_all) {
    const auto usage_of = [&](const Member& member) { return member.client.usage().*what; };
    if (usage_of(newest) > each) Doom(newest, over_its_own);
    while (usage_.*what > all) Doom(*std::ranges::max_element(members_, {}, usage_of), over_all);
  };
  keep(&Usage::bytes, options_.client_bytes, options_.total_bytes, "too many events wait for it",
       "too many events wait for all clients, and most for this one");
  keep(&Usage::fds, options_.client_fds, options_.total_fds, "too many descriptors wait for it",
       "too many descriptors wait for all clients, and most for this one");
}

void inputwire_outbox::Doom(Member& member, const char* reason) {
  member.client.Doom(reason);
  MarkUnsettled(member);
}

void inputwire_outbox::MarkUnsettled(Member& member) {
  member.is_unsettled = true;
  if (idle_) return;
  const auto on_idle = [](void* self) {
    auto& outbox = *static_cast<inputwire_outbox*>(self);
    outbox.Settle();
    std::ignore = outbox.idle_.release();  // The loop frees it.
  };
  idle_.reset(wl_event_loop_add_idle(loop_, on_idle, this));
}

void inputwire_outbox::OnTimer() {
  std::uint64_t expiries = 0;
  if (read(timer_.get(), &expiries, sizeof expiries) < 0) return;
  timer_set_for_ = kNever;
  const Clock::time_point now = Clock::now();
  for (Member& member : members_) {
    member.wait.until <= now ? MarkUnsettled(member) : WakeAt(member.wait.until);
  }
}

// A callback may add to the work, and remove any member.
void inputwire_outbox::Settle() {
  while (true) {
    Restore();
    const auto next = std::ranges::find(members_, true, &Member::is_unsettled);
    if (next == members_.end()) return;
    next->is_unsettled = false;
    Serve(*next);
  }
}

void inputwire_outbox::Serve(Member& member) {
  const Client::Wait wait = member.client.Send();
  if (std::exchange(member.wait, wait).for_room != wait.for_room) {
    if (!wait.for_room) {
      room_watch_.Remove(member.client.socket());
    } else if (!room_watch_.Add(member.client.socket(), member)) {
      member.client.Doom(kNoMemory);
    }
  }
  WakeAt(wait.until);

  wl_client* client = member.client.get();
  if (member.client.state() == Client::State::kDoomed) {
    FlushSoon();
    in_callback_ = &member;
    if (options_.disconnecting != nullptr && member.client.doom() != nullptr) {
      options_.disconnecting(options_.data, client, member.client.doom());
    }
    if (in_callback_ != nullptr) wl_client_destroy(client);
    return;
  }
  const bool behind = member.client.state() == Client::State::kBehind;
  if (std::exchange(member.told_behind, behind) != behind && options_.behind != nullptr) {
    FlushSoon();
    options_.behind(options_.data, client, behind);
  }
}

// For what the compositor is about to send. wl_display_run may be between its flush and its sleep.
void inputwire_outbox::FlushSoon() { WakeAt(Clock::now()); }

// A timer that is early is left to ring.
void inputwire_outbox::WakeAt(Clock::time_point time) {
  if (time >= timer_set_for_) return;
  timer_set_for_ = time;
  const auto seconds = std::chrono::floor<std::chrono::seconds>(time.time_since_epoch());
  itimerspec when{};
  when.it_value.tv_sec = static_cast<time_t>(seconds.count());
  when.it_value.tv_nsec =
      static_cast<long>(std::chrono::nanoseconds(time.time_since_epoch() - seconds).count());
  timerfd_settime(timer_.get(), TFD_TIMER_ABSTIME, &when, nullptr);
}
