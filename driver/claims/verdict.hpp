// Whether the cost stays within a formula or a class that the user claims.
#pragma once

#include "driver/analysis/answering.hpp"

namespace phasebound::driver {

/// Throws InputError for a claim about a function or an entry that gets no answer.
void requireSubjectsOfClaims(const File& file, const Question& question);

/// The verdict while nothing is known of the function or entry. Nothing if the question has no claim about it.
[[nodiscard]] std::optional<Verdict> openVerdict(const std::string& subject, const Question& question);

/// A formula that a potential of its own shape proves becomes the answer's bound.
void addVerdict(Answered& answered, const Question& question);

} // namespace phasebound::driver
