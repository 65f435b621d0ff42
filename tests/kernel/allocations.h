#pragma once

#include <cstddef>

namespace inputwire::test {

// How often this process has called operator new; 0 in a build that cannot count.
std::size_t Allocations();

}  // namespace inputwire::test
