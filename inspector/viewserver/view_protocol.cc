#include "inspector/viewserver/view_protocol.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <ranges>

#include "absl/strings/ascii.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "inspector/protocol/text.h"
#include "transport/os/safe_text.h"

namespace inputwire::internal {
namespace {

using Verb = ViewRequest::Verb;

constexpr std::array<std::string_view, 6> kVerbs = {"PROTOCOL",  "SERVER",   "LIST",
                                                    "GET_FOCUS", "AUTOLIST", "DUMP"};
constexpr std::size_t kMaxDumpDepth = 256;
constexpr std::size_t kMaxDumpSize = 4 << 20;

// Some tools stop reading at "DONE" wherever it stands.
std::string WireText(std::string_view text) {
  return absl::StrReplaceAll(SafeText(text), {{"DONE", "DON\\u0045"}});
}

// A class or a property's name, which has no length before it to protect it.
std::string WireName(std::string_view text) {
  std::string name(text.empty() ? "_" : text);
  const auto plain = [](char c) {
    return absl::ascii_isalnum(c) || std::string_view("_.:$()").find(c) != std::string_view::npos;
  };
  std::ranges::replace_if(name, std::not_fn(plain), '_');
  return absl::StrReplaceAll(name, {{"DONE", "Done"}});
}

std::string Pixels(float value) {
  return std::to_string(std::isnan(value) ? 0 : std::lround(std::clamp(value, -1e9F, 1e9F)));
}

std::string Truth(bool value) { return value ? "true" : "false"; }

std::string WindowLine(const DebugWindow& info) {
  return absl::StrFormat("%x %s\n", static_cast<std::uint32_t>(info.id),
                         WireText(info.window.title));
}

ViewNode RegionTree(const DebugWindow& info) {
  const Window& window = info.window;
  ViewNode root{.type = "Window",
                .id = "window",
                .bounds = window.bounds,
                .text = window.title,
                .visible = window.visible,
                .focused = info.focused};
  if (!window.touchable) return root;
  const Rect whole{0, 0, window.bounds.width, window.bounds.height};
  for (const Rect& rect : window.touchable_region.value_or(std::vector{whole})) {
    root.children.push_back({.type = "Region", .bounds = rect, .visible = window.visible});
  }
  return root;
}

class TreeWriter {
 public:
  std::string Write(const ViewNode& root) && {
    AddNode(root, 0);
    return std::move(text_) + "DONE.\n";
  }

 private:
  void AddNode(const ViewNode& node, std::size_t depth) {
    if (depth == kMaxDumpDepth || text_.size() > kMaxDumpSize) return;
    text_.append(depth, ' ');
    absl::StrAppendFormat(&text_, "%s@%x ", WireName(node.type), ++count_);
    Add("mID", node.id.empty() ? "NO_ID" : "id/" + node.id);
    Add("layout:mLeft", Pixels(node.bounds.x));
    Add("layout:mTop", Pixels(node.bounds.y));
    Add("layout:getWidth()", Pixels(node.bounds.width));
    Add("layout:getHeight()", Pixels(node.bounds.height));
    Add("getVisibility()", node.visible ? "VISIBLE" : "INVISIBLE");
    Add("focus:hasFocus()", Truth(node.focused));
    Add("focus:isFocused()", Truth(node.focused));
    for (const auto& [name, value] : node.properties) Add(WireName(name), value);
    if (!node.text.empty()) Add("text:mText", node.text);
    // hierarchyviewer trims each line, and drops the dump if that shortens the last value.
    if (text_.ends_with("  ")) Add("text:endsInSpace()", Truth(true));
    text_ += '\n';
    for (const ViewNode& child : node.children) AddNode(child, depth + 1);
  }

  void Add(const std::string& name, std::string_view raw) {
    std::string value = WireText(raw);
    // Some tools split at spaces, and make an exception for this one property.
    if (name != "text:mText") std::ranges::replace(value, ' ', '_');
    absl::StrAppendFormat(&text_, "%s=%d,%s ", name, Utf16Length(value), value);
  }

  std::string text_;
  std::uint32_t count_ = 0;
};

}  // namespace

std::optional<ViewRequest> ParseViewRequest(std::string_view line) {
  const std::string word = absl::AsciiStrToUpper(std::string(PopWord(line)));
  const auto* known = std::ranges::find(kVerbs, word);
  if (known == kVerbs.end()) return std::nullopt;
  const auto verb = static_cast<Verb>(known - kVerbs.begin());
  if (verb != Verb::kDump) return ViewRequest{verb};
  const std::string_view id = PopWord(line);
  if (id == "-1") return ViewRequest{verb, kFocusedWindow};
  const std::optional<std::uint32_t> number = ParseNumber<std::uint32_t>(id, 16);
  if (!number) return std::nullopt;
  return ViewRequest{verb, DebugWindowId{*number}};
}

std::string FormatViewRequest(const ViewRequest& request) {
  std::string line(kVerbs[static_cast<std::size_t>(request.verb)]);
  if (request.verb == Verb::kDump) {
    absl::StrAppendFormat(&line, " %x", static_cast<std::uint32_t>(request.window));
  }
  return line;
}

std::string ViewReply(const ViewRequest& request, const DebugSnapshot& snapshot,
                      const std::optional<ViewNode>& tree) {
  switch (request.verb) {
    case Verb::kProtocol:
    case Verb::kServer:
      return "4\n";
    case Verb::kList: {
      std::string text;
      for (const DebugWindow& info : std::views::reverse(snapshot.windows))
        text += WindowLine(info);
      return text + "DONE.\n";
    }
    case Verb::kGetFocus: {
      const DebugWindow* info = snapshot.Focused();
      return info != nullptr ? WindowLine(*info) : "\n";
    }
    case Verb::kDump: {
      const DebugWindow* info = FindWindow(snapshot, request.window);
      if (info == nullptr) return "";
      return tree ? TreeWriter().Write(*tree) : TreeWriter().Write(RegionTree(*info));
    }
    case Verb::kAutolist:
      break;
  }
  return "";
}

}  // namespace inputwire::internal
