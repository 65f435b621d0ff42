#pragma once

// What every subcommand is made of.

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"

namespace inputwire::cli {

struct Option {
  std::string_view name;   // Without its dashes.
  std::string_view value;  // What the help calls its value; empty for a switch.
  std::string_view help;
};

// A subcommand's words, checked against its options. Getters that parse keep the first mistake in
// status(), so that a command can read them all and then look once.
class Arguments {
 public:
  Arguments(const std::vector<Option>& options, const std::vector<std::string>& words);

  const std::vector<std::string>& operands() const { return operands_; }
  bool Has(std::string_view name) const;
  std::vector<std::string> All(std::string_view name) const;
  std::string Text(std::string_view name, std::string_view fallback = {}) const;
  double Number(std::string_view name, double fallback, double min, double max);
  int Integer(std::string_view name, int fallback, int min, int max);

  // One of `choices`; by default the first.
  std::string Choice(std::string_view name, const std::vector<std::string_view>& choices);

  // Notes a mistake in usage, unless there is one already, and returns status().
  const absl::Status& Reject(std::string_view message);
  const absl::Status& status() const { return status_; }

 private:
  std::vector<std::string> operands_;
  std::multimap<std::string, std::string, std::less<>> values_;
  absl::Status status_;
};

struct Command {
  std::string_view name;
  std::string_view operands;  // For the usage line.
  std::string_view summary;
  std::vector<Option> options;
  std::vector<std::string_view> examples;
  // An error is printed as one line. The exit status is 2 if the arguments hold a mistake, else 1.
  std::function<absl::Status(Arguments&)> run;
};

}  // namespace inputwire::cli
