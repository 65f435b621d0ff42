#pragma once

// Tells what people write around a log from a line of it that is damaged, in any format.

#include <string_view>

namespace inputwire::internal {

// Such as "me@box:~$ ls", "[me@box ~]#", "phone:/ $" or "C:\\>".
bool IsPrompt(std::string_view text);

// What people put for the lines that they leave out.
bool IsEllipsis(std::string_view text);

// It holds an event, or nearly all of it is numbers, the kernel's names and the words that tools
// put between them.
bool ResemblesData(std::string_view text);

// Most of it is other words. A short line may be neither.
bool ResemblesProse(std::string_view text);

}  // namespace inputwire::internal
