#include "tests/outbox/session.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <limits>
#include <sstream>

#include "tests/outbox/rig.h"
#include "tests/support/choices.h"

namespace inputwire::test {
namespace {

// What a client makes of its events. It shares no code with the outbox's own rules.
class Digest {
 public:
  explicit Digest(const WaylandEvents& events) {
    for (const WaylandEvent& event : events) Add(event);
    Conclude();
  }

  // Each event that must not merge, after a line for all that came between it and the one before.
  std::vector<std::string> lines;

 private:
  struct Rule {
    int key = -1;
    std::vector<std::size_t> sums{};
  };

  void Add(const WaylandEvent& event) {
    static const std::map<std::string, Rule> kSamples{{"motion", {}},
                                                      {"relative_motion", {.sums = {2, 3, 4, 5}}},
                                                      {"axis", {1, {2}}},
                                                      {"axis_value120", {0, {1}}},
                                                      {"axis_source", {}},
                                                      {"pressure", {}},
                                                      {"update", {.sums = {1, 2}}},
                                                      {"configure", {}},
                                                      {"frame", {}}};
    std::ostringstream text;
    text << event;
    const auto found = kSamples.find(event.name);
    auto& [frame, is_kept] = frames_[event.object];
    frame += text.str() + ";";
    is_kept |= found == kSamples.end();
    if (found == kSamples.end()) {
      Conclude();
      return lines.push_back(text.str());
    }
    const int key = event.object == "touch" && event.name == "motion" ? 1 : found->second.key;
    std::string slot = event.object + "." + event.name;
    if (key >= 0) slot += std::to_string(event.arguments[static_cast<std::size_t>(key)]);
    if (event.name == "axis") slot += " from " + std::to_string(source_[event.object]);
    if (event.name == "axis_source") source_[event.object] = event.arguments[0];
    if (event.object == "toplevel") slot += " in " + std::to_string(event.arguments[2]);
    std::vector<std::int64_t> values(event.arguments.begin(), event.arguments.end());
    for (const std::size_t i : found->second.sums)
      values[i] += newest_[slot].empty() ? 0 : newest_[slot][i];
    newest_[slot] = values;
    if (event.name != "frame") return;
    if (std::exchange(is_kept, false)) kept_frames_ += frame;
    frame.clear();
  }

  void Conclude() {
    std::string& line = lines.emplace_back(std::exchange(kept_frames_, {}));
    for (const auto& [slot, values] : std::exchange(newest_, {})) {
      line += " " + slot;
      for (const std::int64_t value : values) line += "," + std::to_string(value);
    }
  }

  std::map<std::string, std::vector<std::int64_t>> newest_;
  std::map<std::string, int> source_;
  std::map<std::string, std::pair<std::string, bool>>
      frames_;  // With whether it has a change in it.
  std::string kept_frames_;
};

class OutboxSession {
 public:
  explicit OutboxSession(std::span<const std::uint8_t> bytes) : choose_(bytes) {}

  OutboxOutcome Run() {
    for (Client& client : clients_) client.app = &rig_.Connect();
    while (!choose_.spent()) Step(clients_[choose_.As<std::size_t>(kClients)]);
    for (Client& client : clients_) Check(client);
    return outcome_;
  }

 private:
  struct Client {
    OutboxApp* app = nullptr;
    WaylandEvents sent;
    WaylandEvents received;
    bool was_destroyed = false;
  };

  inputwire_outbox_options AnyOptions() {
    inputwire_outbox_options options{};
    options.pace = std::array<std::int64_t, 3>{0, 1, 3'600'000'000'000}[choose_.As<std::size_t>(3)];
    is_tight_ = choose_.OneIn(4);
    options.total_bytes = is_tight_ ? 100'000 : std::numeric_limits<std::size_t>::max();
    options.client_bytes = is_tight_ ? 80'000 : options.total_bytes;
    options.client_fds = options.total_fds = is_tight_ ? 8 : 2 * kMaxFiles;
    return options;
  }

  void Step(Client& client) {
    OutboxApp& app = *client.app;
    const int what = choose_.Below(16);
    if (what == 0) {
      const WaylandEvents events = app.Read(choose_.OneIn(2) ? 1000 : choose_.Below(8));
      client.received.insert(client.received.end(), events.begin(), events.end());
    } else if (what == 1 && app.client() != nullptr) {
      inputwire_outbox_set_exempt(rig_.outbox(), app.client(), choose_.OneIn(2));
      client.was_destroyed = choose_.OneIn(64);
      if (client.was_destroyed) wl_client_destroy(app.client());
    } else if (what == 2) {
      // A run long enough to fill a socket.
      const int kind = choose_.Below(kKinds);
      const bool turns = choose_.OneIn(2);
      for (int i = choose_.Below(100); i > 0; --i) {
        Emit(client, kind, ++count_ % 7 - 2);
        if (turns) rig_.Turn();
      }
    } else if (what < 6) {
      choose_.OneIn(4) ? wl_display_flush_clients(rig_.display()) : rig_.Turn();
    } else {
      const int kind = choose_.Below(kKinds);
      Emit(client, kind, choose_.OneIn(32) ? 1 << 30 : choose_.Below(9) - 4);
    }
  }

  void Emit(Client& client, int kind, int value) {
    const auto post = [&](const char* object, const char* name, std::vector<int> arguments = {}) {
      client.app->Post(client.sent.emplace_back(WaylandEvent{object, name, std::move(arguments)}),
                       kind != 14);
    };
    const int time = ++count_;
    const bool odd = value % 2 != 0;
    switch (kind) {
      case 0:
      case 1:
      case 2:
        post("relative", "relative_motion", {0, time, value, 1, -value, 2});
        for (const char* pointer : {"pointer", "pointer2", "old_pointer"}) {
          if (kind != 2) post(pointer, "motion", {time, time, value});
        }
        break;
      case 3:
        if (value == 3) post("pointer", "motion", {time, time, value});
        post("pointer", "button", {time, time, 272, odd ? 1 : 0});
        if (value == 2) post("pointer", "motion", {time, time, value});
        break;
      case 4:
        post("pointer", "axis_source", {value == 4 ? 1 : 0});
        post("pointer", "axis_value120", {odd ? 1 : 0, value});
        post("pointer", "axis", {time, odd ? 1 : 0, value});
        if (value == -4) post("pointer", "axis_stop", {time, 1});
        break;
      case 5:
        post("touch", "motion", {time, odd ? 1 : 0, time, value});
        if (value == 0) post("touch", "up", {time, time, 2});
        return post("touch", "frame");
      case 6:
        odd ? post("pen", "motion", {time, value}) : post("pen", "pressure", {time});
        if (value == 3) post("pen", "down", {time});
        return post("pen", "frame", {time});
      case 7:
        return post("swipe", "update", {time, value, 1});
      case 8:
        return post("drag", "motion", {time, time, value});
      case 9:
        post("toplevel", "configure", {time, value, value == 4 ? 1 : 0});
        return post("window", "configure", {time});
      case 10:
        return post("lock", odd ? "locked" : "unlocked");
      case 11:
        return post("stranger", "text", {time % 8 * 570});
      case 12:
        return ++files_ <= kMaxFiles ? post("stranger", "file", {time}) : void();
      default:
        return post("stranger", "number", {time});
    }
    post("pointer", "frame");
    if (kind < 3) post("pointer2", "frame");
  }

  void Check(Client& client) {
    Emit(client, kKinds - 2, 0);  // It brings paced moves along.
    const WaylandEvents rest = rig_.CatchUp(*client.app);
    client.received.insert(client.received.end(), rest.begin(), rest.end());
    outcome_.sent += client.sent.size();
    outcome_.received += client.received.size();
    std::vector<std::string> expected = Digest(client.sent).lines;
    std::vector<std::string> got = Digest(client.received).lines;
    if (client.app->client() == nullptr) {
      if (!client.was_destroyed) ++outcome_.disconnections;
      if (!client.was_destroyed && !is_tight_) outcome_.fault = "a client was disconnected";
      got.pop_back();  // What it got is to be right as far as it goes.
      expected.resize(got.size());
    }
    const auto [want, have] = std::ranges::mismatch(expected, got);
    if (want == expected.end() && have == got.end()) return;
    outcome_.fault = "expected " + (want != expected.end() ? *want : "") + "\n but got " +
                     (have != got.end() ? *have : "");
  }

  static constexpr int kClients = 3;
  static constexpr int kKinds = 15;
  static constexpr std::size_t kMaxFiles = 200;

  Choices choose_;
  bool is_tight_ = false;
  OutboxRig rig_{AnyOptions()};
  std::array<Client, kClients> clients_;
  int count_ = 0;
  std::size_t files_ = 0;
  OutboxOutcome outcome_;
};

auto CountOpenFds() {
  return std::ranges::distance(std::filesystem::directory_iterator("/proc/self/fd"));
}

}  // namespace

OutboxOutcome RunOutboxSession(std::span<const std::uint8_t> bytes) {
  const auto open_before = CountOpenFds();
  OutboxOutcome outcome = OutboxSession(bytes).Run();
  if (CountOpenFds() != open_before) outcome.fault = "a descriptor was left open";
  return outcome;
}

}  // namespace inputwire::test
