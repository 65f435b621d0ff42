#include "inspector/protocol/json_text.h"

#include <nlohmann/json.hpp>

namespace inputwire::internal {

JsonText AsJson(std::string_view text, JsonCharset charset) {
  return {nlohmann::json(text).dump(-1, ' ', charset == JsonCharset::kAscii,
                                    nlohmann::json::error_handler_t::replace)};
}

}  // namespace inputwire::internal
