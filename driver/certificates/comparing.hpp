// The proof that a bound is at most a formula, by cases on the functions of both.
#pragma once

#include "checker/certificate.hpp"
#include "driver/answers/formula.hpp"
#include "driver/input/input.hpp"
#include "upperbound/bound/bound.hpp"

namespace phasebound::driver {

/// For the checker. `bound` and `formula` are texts. Nothing if none is found, or one has a function without rules.
[[nodiscard]] std::optional<checker::Steps> stepsForAtMost(const std::string& bound, const std::string& formula,
                                                           const Names& names, const std::vector<Guard>& cases);

/// True only if that is so wherever one of `cases` holds. The formula may also round.
[[nodiscard]] bool isWithin(const upperbound::Bound& bound, const Formula& formula, Names names,
                            const std::vector<Guard>& cases);

/// The precondition, where the unsigned inputs of C are not negative.
[[nodiscard]] std::vector<Guard> inputsInTypes(const Input& input);

} // namespace phasebound::driver
