#include <sys/resource.h>
#include <sys/stat.h>

#include <csignal>
#include <list>

#include "tests/inspector/debug_host.h"
#include "tests/support/child_process.h"

namespace inputwire::test {
namespace {

class KeyFile : public Fixture {
 protected:
  static DebugKey KeyOf(int byte) {
    DebugKey key;
    key.bytes.fill(static_cast<std::uint8_t>(byte));
    return key;
  }

  void Put(std::string_view content) const {
    WriteFile(path_, content);
    chmod(path_.c_str(), 0600);
  }

  const std::string path_ = scratch() / "approved";
  const std::string version1_ =
      ReadFile(INPUTWIRE_SOURCE_DIR "/tests/inspector/data/approved-keys-v1");
  const std::vector<ApprovedKey> version1_keys_ = {
      {KeyOf(1), DebugRight::kInspect},
      {KeyOf(2), kAllRights, "synthetic caf\xc3\xa9 rig"},
      {KeyOf(0xab), DebugRight::kInject, "ci@build-7"}};
};

TEST_F(KeyFile, Version1IsReadAndWrittenAsItAlwaysWas) {
  for (const ApprovedKey& key : version1_keys_) Must(ApproveKey(path_, key));
  EXPECT_EQ(ReadFile(path_), version1_);
  EXPECT_EQ(Must(ListKeys(path_)), version1_keys_);
  EXPECT_EQ(static_cast<int>(std::filesystem::status(path_).permissions()), 0600);
  // From sha256sum and base64.
  EXPECT_EQ(Fingerprint(KeyOf(1)), "SHA256:cs1uhCLEB/ttCYaQ8RMLfe1+wvf14dML2dUh8BU2N5M");
}

TEST_F(KeyFile, WhatEditorsAddIsIgnored) {
  std::string edited = "\xef\xbb\xbf# A comment\r\n";
  for (const char next : version1_) edited += next == '\n' ? " \r\n\r\n\t" : std::string(1, next);
  Put(edited);
  EXPECT_EQ(Must(ListKeys(path_)), version1_keys_);
}

TEST_F(KeyFile, RightsAddUpAndKeysCanBeRemoved) {
  EXPECT_THAT(Must(ListKeys(path_)), IsEmpty());
  Must(ApproveKey(path_, {KeyOf(1), DebugRight::kInspect, "old"}));
  Must(ApproveKey(path_, {KeyOf(2), DebugRight::kMonitor}));
  Must(ApproveKey(path_, {KeyOf(1), DebugRight::kInject, "new"}));
  Must(RevokeKey(path_, KeyOf(2)));
  EXPECT_TRUE(absl::IsNotFound(RevokeKey(path_, KeyOf(2))));
  EXPECT_THAT(
      Must(ListKeys(path_)),
      ElementsAre(ApprovedKey{KeyOf(1), {DebugRight::kInspect, DebugRight::kInject}, "new"}));
  Must(ClearKeys(path_));
  EXPECT_EQ(ReadFile(path_), "inputwire-keys 1\n");
}

TEST_F(KeyFile, WhatCouldNotBeReadBackIsNotWritten) {
  EXPECT_TRUE(absl::IsInvalidArgument(ApproveKey(path_, {KeyOf(1), {}})));
  for (const std::string& label : {"x\n" + version1_.substr(17, 80), std::string(129, 'x'),
                                   std::string("\xff"), std::string(" x")}) {
    EXPECT_TRUE(absl::IsInvalidArgument(ApproveKey(path_, {KeyOf(3), kAllRights, label})));
  }
  EXPECT_FALSE(std::filesystem::exists(path_));
}

TEST_F(KeyFile, ADamagedFileNamesItsLineAndIsNeverOverwritten) {
  const std::string key = "ed25519:" + std::string(64, '7');
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", ":1: the file is empty"},
      {"inputwire-keys 1\r" + key + " inspect\r", ":1: a line ends in CR alone"},
      {"inputwire-keys\u00a01\n",
       R"(:1: expected "inputwire-keys 1", not "inputwire-keys\u00a01")"},
      {std::string(200, '\0'), ":1: the file is UTF-16 or binary"},
      {"inputwire-keys 2\n", ":1: the file is version 2"},
      {key + " inspect\n", ":1: expected \"inputwire-keys 1\""},
      {version1_ + key.substr(0, 40), ":5: expected \"ed25519:\""},
      {version1_ + key + "\n", ":5: expected rights"},
      {version1_ + key + " inspect,root\n", ":5: expected rights"},
      {version1_ + key + " inspect caf\xe9\n", ":5: expected a label"},
      {version1_ + key + " inspect\n" + key + " inject\n", ":6: this key is listed twice"}};
  for (const auto& [content, message] : cases) {
    SCOPED_TRACE(message);
    Put(content);
    EXPECT_THAT(Message(ListKeys(path_).status()), HasSubstr(path_ + message));
    EXPECT_TRUE(absl::IsDataLoss(ApproveKey(path_, {KeyOf(9), kAllRights})));
    EXPECT_TRUE(absl::IsDataLoss(RevokeKey(path_, KeyOf(1))));
    EXPECT_TRUE(absl::IsDataLoss(ClearKeys(path_)));
    EXPECT_EQ(ReadFile(path_), content);
  }
}

TEST_F(KeyFile, AFileThatOthersCouldHaveChangedIsRefused) {
  Put(version1_);
  const std::string link = scratch() / "link";
  std::filesystem::create_symlink(path_, link);
  EXPECT_THAT(Message(ListKeys(link).status()), HasSubstr("symbolic link"));
  chmod(path_.c_str(), 0620);
  EXPECT_THAT(Message(ListKeys(path_).status()), HasSubstr("chmod 600"));
}

TEST_F(KeyFile, ApprovalsSurviveADeathAtAnyPointOfAWrite) {
  Put(version1_);
  for (rlim_t size = 0; size <= version1_.size() + 60; size += 30) {
    ChildProcess writer([&] {
      // The kernel signals the write that passes this limit.
      const rlimit limit{size, size};
      setrlimit(RLIMIT_FSIZE, &limit);
      std::signal(SIGXFSZ, [](int) { raise(SIGKILL); });
      return ApproveKey(path_, {KeyOf(9), kAllRights}).ok() ? 0 : 1;
    });
    ASSERT_EQ(writer.Wait(), 128 + SIGKILL);
    EXPECT_EQ(Must(ListKeys(path_)), version1_keys_);
  }
  Must(ApproveKey(path_, {KeyOf(9), kAllRights}));
  EXPECT_EQ(Must(ListKeys(path_)).size(), 4U);
}

TEST_F(KeyFile, WritersInSeveralProcessesLoseNothing) {
  std::list<ChildProcess> writers;
  for (int writer = 0; writer < 4; ++writer) {
    writers.emplace_back([&] {
      for (int key = 0; key < 4; ++key)
        Must(ApproveKey(path_, {KeyOf(4 * writer + key), kAllRights}));
      return 0;
    });
  }
  for (ChildProcess& writer : writers) EXPECT_EQ(writer.Wait(), 0);
  EXPECT_EQ(Must(ListKeys(path_)).size(), 16U);
}

}  // namespace
}  // namespace inputwire::test
