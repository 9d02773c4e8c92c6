// The answer from bounding a program part by part (see relative/parts.hpp), beside that of the search on the whole.
#pragma once

#include "driver/analysis/answering.hpp"
#include "driver/relative/parts.hpp"

namespace phasebound::driver {

/// For a bound that has no symbols.
[[nodiscard]] upperbound::Analysis analysisByParts(const RelativeBound& closed,
                                                   const std::string& technique = partsName);

/// Whether the question allows it.
[[nodiscard]] bool usesParts(const Question& question);

/// For a transition system or cost relations without a bound.
void addBoundByParts(Answered& answered, const Question& question);

struct FunctionParts {
  std::shared_ptr<const c::Model> model;
  PartsAnswer answer;
  Names assumptions;
  Names uncounted;
};

/// Nothing if the function cannot be translated within the budget, or has an obstacle.
[[nodiscard]] std::optional<FunctionParts> partsOf(const File& file, const std::string& function,
                                                   const Question& question, bool isForCallers);

/// See boundFrames. It is empty where `partsOf` gives nothing.
[[nodiscard]] FrameParts framePartsOf(const File& file, const std::string& function, const Names& heads,
                                      const Names& growing, const Question& question);

/// Whether it has a bound of which a person can make use.
[[nodiscard]] bool hasUsefulBound(const Answered& answered, const Question& question);

/// Gives `answered` the bound of `parts` where that is the better one, or else as its relative bound. That also takes
/// the place of a bound which is only the range of a type. True if the bound is now that of `parts`.
bool mergeParts(Answered& answered, const FunctionParts& parts, const RelativeBound& bound, const Question& question);

} // namespace phasebound::driver
