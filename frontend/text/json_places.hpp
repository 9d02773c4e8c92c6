// Where in its text a fault of a JSON document lies. The library keeps no positions, so they are found afterwards.
#pragma once

#include "frontend/text/source.hpp"

#include <nlohmann/json.hpp>

namespace phasebound::frontend {

/// The offset of the value that `pointer` names, as in "/edges/2/guard", or of the nearest one around it that exists.
/// `text` must be JSON.
[[nodiscard]] std::size_t offsetOfPointer(std::string_view text, const std::string& pointer);

/// The same for a part of `root`, which was parsed from `text`.
[[nodiscard]] std::size_t offsetOfValue(std::string_view text, const nlohmann::ordered_json& root,
                                        const nlohmann::ordered_json& value);

struct JsonFault {
  std::size_t offset = 0;
  std::string cause;
};

/// What went wrong in parsing `text`, or in reading a value of its document.
[[nodiscard]] JsonFault faultIn(std::string_view text, const nlohmann::json::exception& error);

} // namespace phasebound::frontend
