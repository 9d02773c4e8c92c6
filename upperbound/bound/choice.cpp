#include "upperbound/bound/choice.hpp"

#include "core/support/containers.hpp"
#include "upperbound/bound/estimate.hpp"
#include "upperbound/bound/shorten.hpp"
#include "upperbound/bound/text.hpp"

#include <cmath>

namespace phasebound::upperbound {
namespace {

constexpr long double largeInput = 1e60L;
constexpr long double largeExponent = 300;
constexpr long double smallInput = 12;
constexpr std::size_t shortText = 32;
constexpr std::size_t longText = 64;

std::size_t dimensionOf(const Bound& bound) {
  const std::vector<Var> variables = variablesOf(bound);
  return variables.empty() ? 0 : variables.back() + 1;
}

std::vector<Sample> largeSamplesFor(const Bound& a, const Bound& b) {
  const bool isExponential = a.growth().isExponential || b.growth().isExponential;
  return samplesOf(dimensionOf(a + b), isExponential ? largeExponent : largeInput);
}

/// From -1, where `a` is nothing beside `b`, to 1.
long double excessOf(const Bound& a, const Bound& b, const std::vector<Sample>& samples, long double offset) {
  long double sum = 0;
  for (const Sample& sample : samples) {
    const long double first = std::floor(estimateAt(a, sample) + 1e-9L);
    const long double second = std::floor(estimateAt(b, sample) + 1e-9L);
    sum += (first - second) / (first + second + offset);
  }
  return sum / static_cast<long double>(samples.size());
}

/// Whether `better`, which is smaller on large inputs, is that only by a little, and pays for it with a long text and
/// with larger values on small inputs.
bool gainsTooLittle(const Bound& better, const Bound& other) {
  constexpr long double smallGain = 1.0L / 3;
  constexpr long double loss = 0.02L;
  const std::size_t length = textLengthOf(better);
  return better.growth() == other.growth() && length > longText && 2 * length > 3 * textLengthOf(other) &&
         excessOf(other, better, largeSamplesFor(better, other), 1e9L) < smallGain &&
         excessOf(better, other, samplesOf(dimensionOf(better + other), smallInput), 1) > loss;
}

} // namespace

std::size_t textLengthOf(const Bound& bound) {
  return toString(bound, Names(dimensionOf(bound), "x")).size();
}

double typicalRatio(const Bound& a, const Bound& b, double size) {
  const std::vector<Sample> samples = samplesOf(dimensionOf(a + b), size);
  long double sum = 0;
  for (const Sample& sample : samples)
    sum += std::log((estimateAt(a, sample) + 1) / (estimateAt(b, sample) + 1));
  return static_cast<double>(std::exp(std::min(sum / static_cast<long double>(samples.size()), 500.0L)));
}

int compareOnLargeInputs(const Bound& a, const Bound& b) {
  constexpr long double noticeable = 0.004L;
  if (a.growth() != b.growth())
    return a.growth() < b.growth() ? -1 : 1;
  // The offset keeps inputs on which both are small from counting.
  const long double excess = excessOf(a, b, largeSamplesFor(a, b), a.growth() > Growth{false, 0, 99} ? 1e9L : 1);
  return int{excess > noticeable} - int{excess < -noticeable};
}

bool isPreferred(const Bound& a, const Bound& b) {
  if (a.isConstant() && b.isConstant())
    return a.constant() < b.constant();
  if (const int order = compareOnLargeInputs(a, b); order != 0)
    return order < 0 ? !gainsTooLittle(a, b) : gainsTooLittle(b, a);
  const std::size_t first = textLengthOf(a);
  const std::size_t second = textLengthOf(b);
  if (std::max(first, second) > longText && 2 * std::max(first, second) > 3 * std::min(first, second))
    return first < second;
  const long double excess = excessOf(a, b, samplesOf(dimensionOf(a + b), smallInput), 1);
  return std::abs(excess) > 1e-6L ? excess < 0 : first < second;
}

bool complementEachOther(const Bound& a, const Bound& b) {
  if (a.growth() == Growth() || b.growth() == Growth() || textLengthOf(a) > shortText || textLengthOf(b) > shortText)
    return false;
  std::vector<Sample> samples = largeSamplesFor(a, b);
  std::erase_if(samples, [](const Sample& sample) { return any(sample, [](long double x) { return x < 0; }); });
  const auto wins = [&](const Bound& own, const Bound& other) {
    return any(samples, [&](const Sample& sample) {
      const long double value = estimateAt(own, sample);
      return value > smallInput && 3 * value < 2 * estimateAt(other, sample);
    });
  };
  return wins(a, b) && wins(b, a);
}

} // namespace phasebound::upperbound
