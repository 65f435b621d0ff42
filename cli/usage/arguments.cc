#include <algorithm>
#include <cctype>

#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "cli/usage/command.h"
#include "cli/usage/suggestion.h"

namespace inputwire::cli {
namespace {

// A lone dash is standard input, and a negative number is an operand.
bool IsOption(const std::string& word) {
  return word.size() > 1 && word[0] == '-' && word[1] != '.' &&
         std::isdigit(static_cast<unsigned char>(word[1])) == 0;
}

}  // namespace

Arguments::Arguments(const std::vector<Option>& options, const std::vector<std::string>& words) {
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (*word == "--") {
      operands_.insert(operands_.end(), word + 1, words.end());
      return;
    }
    if (!IsOption(*word)) {
      operands_.push_back(*word);
      continue;
    }
    const std::size_t equals = word->find('=');
    const std::string flag = word->substr(0, equals);
    const auto option = std::find_if(options.begin(), options.end(), [&](const Option& each) {
      return flag == "--" + std::string(each.name);
    });
    if (option == options.end()) {
      std::vector<std::string> flags{"--help"};
      for (const Option& each : options) flags.push_back("--" + std::string(each.name));
      Reject("unknown option " + flag + DidYouMean(flag, flags));
    } else if (option->value.empty()) {
      if (equals != std::string::npos) Reject(flag + " takes no value");
      values_.emplace(option->name, "");
    } else if (equals != std::string::npos) {
      values_.emplace(option->name, word->substr(equals + 1));
    } else if (word + 1 != words.end()) {
      values_.emplace(option->name, *++word);
    } else {
      Reject(flag + " needs a value: " + std::string(option->value));
    }
  }
}

bool Arguments::Has(std::string_view name) const { return values_.find(name) != values_.end(); }

std::vector<std::string> Arguments::All(std::string_view name) const {
  std::vector<std::string> all;
  for (auto [each, end] = values_.equal_range(name); each != end; ++each)
    all.push_back(each->second);
  return all;
}

std::string Arguments::Text(std::string_view name, std::string_view fallback) const {
  return Has(name) ? All(name).back() : std::string(fallback);
}

double Arguments::Number(std::string_view name, double fallback, double min, double max) {
  double value = fallback;
  if (!Has(name) || (absl::SimpleAtod(Text(name), &value) && value >= min && value <= max))
    return value;
  Reject(absl::StrCat("--", std::string(name), " takes a number from ", min, " to ", max,
                      ", not \"", Text(name), "\""));
  return fallback;
}

int Arguments::Integer(std::string_view name, int fallback, int min, int max) {
  int value = fallback;
  if (!Has(name) || (absl::SimpleAtoi(Text(name), &value) && value >= min && value <= max))
    return value;
  Reject(absl::StrCat("--", std::string(name), " takes a whole number from ", min, " to ", max,
                      ", not \"", Text(name), "\""));
  return fallback;
}

std::string Arguments::Choice(std::string_view name, const std::vector<std::string_view>& choices) {
  std::string value = Text(name, choices.front());
  if (std::find(choices.begin(), choices.end(), value) != choices.end()) return value;
  std::string list;
  for (const std::string_view choice : choices)
    list.append(list.empty() ? "" : ", ").append(choice);
  Reject(absl::StrCat("--", std::string(name), " takes one of ", list, ", not \"", value, "\""));
  return std::string(choices.front());
}

const absl::Status& Arguments::Reject(std::string_view message) {
  status_.Update(absl::InvalidArgumentError(std::string(message)));
  return status_;
}

}  // namespace inputwire::cli
