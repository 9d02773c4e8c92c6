#include "phasebound/upperbound/bound/growth.hpp"

#include <algorithm>

namespace phasebound::upperbound {

std::optional<std::size_t> Growth::polynomialDegree() const {
  return isExponential ? std::nullopt : std::optional(degree + (logs > 0 ? 1 : 0));
}

std::string Growth::toString() const {
  if (isExponential)
    return "EXP";
  std::string text;
  for (const auto& [factor, exponent] : {std::pair("n", degree), std::pair("log(n)", logs)})
    if (exponent > 0)
      text += std::string(text.empty() ? "" : "*") + factor + (exponent > 1 ? "^" + std::to_string(exponent) : "");
  return "O(" + (text.empty() ? "1" : text) + ")";
}

Growth operator*(const Growth& a, const Growth& b) {
  return a.isExponential || b.isExponential ? std::max(a, b) : Growth{false, a.degree + b.degree, a.logs + b.logs};
}

} // namespace phasebound::upperbound
