#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace inputwire::cli {

// "; did you mean NAME?" for the name that `word` is a slip or the start of, or else empty.
std::string DidYouMean(std::string_view word, const std::vector<std::string>& names);

}  // namespace inputwire::cli
