#include "inputwire/view_server.h"

#include <limits>

#include "tests/inspector/debug_host.h"

namespace inputwire::test {
namespace {

class ViewServerTest : public DebugHost {
 protected:
  ViewServerTest() { Must(view_.Start()); }

  std::string Ask(std::string_view request) { return AskPort(view_.port(), request); }

  ViewTreeCallback tree_;
  ViewServer view_{dispatcher_, {.port = std::nullopt, .view_tree = [this](const Window& window) {
                                   return tree_ ? tree_(window) : std::nullopt;
                                 }}};
};

TEST_F(ViewServerTest, VersionsListAndFocus) {
  EXPECT_EQ(Ask("PROTOCOL\n"), "4\n");
  EXPECT_EQ(Ask("server\r\n"), "4\n");
  EXPECT_EQ(Ask("list\r\n"), "2 Right side\n1 Left\nDONE.\n");
  EXPECT_EQ(Ask("GET_FOCUS\n"), "1 Left\n");
  Must(dispatcher_.SetWindows({}));
  EXPECT_EQ(Ask("LIST\n"), "DONE.\n");
  EXPECT_EQ(Ask("GET_FOCUS\n"), "\n");
  EXPECT_EQ(Ask("DUMP -1\n"), "");
}

TEST_F(ViewServerTest, AClientThatClosesItsHalfStillGetsItsReply) {
  Wire wire = DialPort(view_.port());
  wire.Write("GET_FOCUS\n");
  wire.CloseWriting();
  EXPECT_EQ(wire.Rest(), "1 Left\n");
}

TEST_F(ViewServerTest, AnythingElseIsClosedWithoutAReply) {
  for (const char* request : {"\n", "CAPTURE 1 x\n", "PROFILE 1\n", "DUMP\n", "DUMP 99\n",
                              "DUMP 0x1\n", "DUMP 100000001\n", "GET / HTTP/1.1\r\n"}) {
    EXPECT_EQ(Ask(request), "") << request;
  }
  EXPECT_EQ(Ask("LIST " + std::string(1024, 'x') + "\n"), "");
}

TEST_F(ViewServerTest, DumpGivesTheWindowAndItsRegions) {
  windows_[0].touchable_region = {{5, 6, 70, 80}};
  Must(dispatcher_.SetWindows(windows_));
  const std::string dump =
      "Window@1 mID=9,id/window layout:mLeft=1,0 layout:mTop=1,0 layout:getWidth()=3,100 "
      "layout:getHeight()=3,200 getVisibility()=7,VISIBLE focus:hasFocus()=4,true "
      "focus:isFocused()=4,true text:mText=4,Left \n"
      " Region@2 mID=5,NO_ID layout:mLeft=1,5 layout:mTop=1,6 layout:getWidth()=2,70 "
      "layout:getHeight()=2,80 getVisibility()=7,VISIBLE focus:hasFocus()=5,false "
      "focus:isFocused()=5,false \n"
      "DONE.\n";
  for (const char* request : {"DUMP 1\n", "dump -1\r\n", "DUMP ffffffff\n", "DUMP FFFFFFFF\n"}) {
    EXPECT_EQ(Ask(request), dump) << request;
  }
}

TEST_F(ViewServerTest, DumpGivesTheHostsTreeWithLengthsInUtf16Units) {
  tree_ = [this](const Window& window) {
    EXPECT_EQ(window.token, right_.token);
    return ViewNode{.type = "My Button@",
                    .id = "o k",
                    .bounds = {-3, std::numeric_limits<float>::quiet_NaN(), 1e30F, 2.5},
                    .text = "\xc3\xa9 \xf0\x9f\x99\x82\n",
                    .visible = false,
                    .properties = {{"drawing:a=b", "c d"}}};
  };
  EXPECT_EQ(Ask("DUMP 2\n"),
            "My_Button_@1 mID=6,id/o_k layout:mLeft=2,-3 layout:mTop=1,0 "
            "layout:getWidth()=10,1000000000 layout:getHeight()=1,3 getVisibility()=9,INVISIBLE "
            "focus:hasFocus()=5,false focus:isFocused()=5,false drawing:a_b=3,c_d "
            "text:mText=6,\xc3\xa9 \xf0\x9f\x99\x82\\n \nDONE.\n");
}

TEST_F(ViewServerTest, TrimmingALineLeavesItsTextWhole) {
  windows_[0].title = "Left ";
  Must(dispatcher_.SetWindows(windows_));
  EXPECT_THAT(Ask("DUMP 1\n"), HasSubstr("text:mText=5,Left  text:endsInSpace()=4,true \n"));
}

TEST_F(ViewServerTest, TitlesStayText) {
  windows_[0].title = "x\r\nDONE.\n9 fake\x1b[0m\xe2\x80\xa8\xc0";
  windows_[1].token = {};
  Must(dispatcher_.SetWindows(windows_));
  const std::string line = "1 x\\r\\nDON\\u0045.\\n9 fake\\u001b[0m\\u2028\xef\xbf\xbd\n";
  EXPECT_EQ(Ask("LIST\n"), "40000000 Right side\n" + line + "DONE.\n");
  EXPECT_EQ(Ask("GET_FOCUS\n"), line);
}

TEST_F(ViewServerTest, AutolistIsSilentUntilAChangeAndCoalescesBursts) {
  Wire wire = DialPort(view_.port());
  wire.Write("AUTOLIST\n");
  // AUTOLIST has no reply, but it has taken effect once a later request is answered.
  EXPECT_EQ(Ask("GET_FOCUS\n"), "1 Left\n");
  EXPECT_FALSE(wire.HasLine());
  dispatcher_.SetFocus(right_.token);
  EXPECT_EQ(wire.Line(), "FOCUS UPDATE");
  constexpr int kChanges = 1000;
  for (int change = 0; change < kChanges; ++change) {
    windows_[0].title = std::to_string(change);
    Must(dispatcher_.SetWindows(windows_));
  }
  dispatcher_.SetFocus(left_.token);
  int updates = 0;
  std::string line;
  while ((line = wire.Line()) == "LIST UPDATE") ++updates;
  EXPECT_EQ(line, "FOCUS UPDATE");
  EXPECT_GE(updates, 1);
  EXPECT_LT(updates, kChanges);
}

TEST_F(ViewServerTest, TenConnectionsAtMostAndSilentOnesExpire) {
  std::vector<Wire> silent;
  while (silent.size() < 9) silent.push_back(DialPort(view_.port()));
  EXPECT_EQ(Ask("SERVER\n"), "4\n");
  silent.push_back(DialPort(view_.port()));
  EXPECT_EQ(Ask("SERVER\n"), "");
  for (Wire& wire : silent) {
    AgeUntilLine(wire);
    EXPECT_EQ(wire.Rest(), "");
  }
  EXPECT_EQ(Ask("SERVER\n"), "4\n");
}

TEST_F(ViewServerTest, StartsAndStops) {
  const std::uint16_t port = view_.port();
  EXPECT_TRUE(view_.running());
  EXPECT_TRUE(absl::IsFailedPrecondition(view_.Start()));
  EXPECT_THAT(Message(ViewServer(dispatcher_, {.port = port}).Start()), HasSubstr("in use"));
  EXPECT_TRUE(absl::IsInvalidArgument(ViewServer(dispatcher_, {.port = 1023}).Start()));
  EXPECT_EQ(ViewServerOptions().port, 4939);

  tree_ = [this](const Window&) {
    view_.Stop();
    return ViewNode{};
  };
  EXPECT_EQ(Ask("DUMP 1\n"), "");
  EXPECT_FALSE(view_.running());
  EXPECT_EQ(view_.port(), 0);
  Must(view_.Start());
  EXPECT_EQ(Ask("SERVER\n"), "4\n");
}

TEST_F(ViewServerTest, ListensOnLoopbackOnly) {
  int listeners = 0;
  for (const auto& entry : std::filesystem::directory_iterator("/proc/self/fd")) {
    sockaddr_in address{};
    socklen_t size = sizeof address;
    getsockname(std::stoi(entry.path().filename()), reinterpret_cast<sockaddr*>(&address), &size);
    if (address.sin_family != AF_INET || ntohs(address.sin_port) != view_.port()) continue;
    ++listeners;
    EXPECT_EQ(ntohl(address.sin_addr.s_addr), INADDR_LOOPBACK);
  }
  EXPECT_EQ(listeners, 1);
}

}  // namespace
}  // namespace inputwire::test
