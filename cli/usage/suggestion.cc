#include "cli/usage/suggestion.h"

#include <algorithm>

#include "absl/strings/ascii.h"

namespace inputwire::cli {
namespace {

// How many letters must be added, removed, changed, or swapped with the next.
std::size_t Slips(std::string_view a, std::string_view b) {
  std::vector table(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      std::size_t& least = table[i][j] = i + j;
      if (i == 0 || j == 0) continue;
      least = std::min({table[i - 1][j] + 1, table[i][j - 1] + 1,
                        table[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        least = std::min(least, table[i - 2][j - 2] + 1);
      }
    }
  }
  return table[a.size()][b.size()];
}

std::string Bare(std::string_view word) {
  word.remove_prefix(std::min(word.find_first_not_of('-'), word.size()));
  return absl::AsciiStrToLower(std::string(word));
}

}  // namespace

std::string DidYouMean(std::string_view word, const std::vector<std::string>& names) {
  const std::string given = Bare(word.substr(0, 64));
  std::size_t fewest = (given.size() < 3 ? 0 : given.size() < 6 ? 1 : 2) + 1;
  std::string suggestion;
  for (const std::string& name : names) {
    const std::string bare = Bare(name);
    std::size_t slips = Slips(given, bare);
    if (given.size() >= 3 && bare.starts_with(given)) slips = std::min<std::size_t>(slips, 1);
    if (slips >= fewest) continue;
    fewest = slips;
    suggestion = "; did you mean " + name + "?";
  }
  return suggestion;
}

}  // namespace inputwire::cli
