#include "frontend/c/lowering/floating_point.hpp"

#include "core/support/containers.hpp"

#include <charconv>
#include <cmath>

namespace phasebound::frontend::c {
namespace {

/// Each rounding to `float`, or to anything more precise, changes a normal number by less than this share of it. It
/// leaves room for several in one operation, and for our own.
constexpr double roundingOfFloat = 0x1p-21;
constexpr double roundingOfDouble = 0x1p-48;
/// Numbers outside these may overflow, or be flushed to zero.
constexpr double smallestStep = 1e-30;
constexpr double largestEnd = 1e30;

bool isFloatingPoint(const Syntax& node) {
  return core::contains(std::array{"float", "double", "long double"}, node.facts.plainType);
}

/// Without parentheses, and the conversions to floating-point types of at least `size` bytes.
const Syntax& unconverted(const Syntax& node, std::int64_t size) {
  const bool keeps = node.is(Construct::transparent) && isFloatingPoint(node) && node.facts.size >= size;
  return keeps ? unconverted(node.children.at(0), size) : node;
}

std::optional<double> literalIn(const Syntax& expression, std::int64_t size) {
  const Syntax& node = unconverted(expression, size);
  if (node.is("UnaryOperator") && node.operation == "-" && isFloatingPoint(node)) {
    const auto number = literalIn(node.children.at(0), size);
    return number ? std::optional(-*number) : std::nullopt;
  }
  const std::string& text = node.is("FloatingLiteral") ? node.value : node.facts.constant;
  double number = 0;
  const bool isRead = std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc();
  return isRead ? std::optional(number) : std::nullopt;
}

} // namespace

std::optional<core::Rational> floatingPointLimit(const Syntax& loop, const Unit& unit) {
  if (!loop.is(Construct::forLoop))
    return std::nullopt;
  const Syntax& start = loop.children.at(0).children.size() == 1 && loop.children[0].is(Construct::block)
                            ? loop.children[0].children[0]
                            : loop.children[0];
  const Syntax& test = objectOf(loop.children.at(2));
  const Syntax& step = objectOf(loop.children.at(3));
  const Syntax& counter = start.is(Construct::assignment) ? objectOf(start.children[0]) : start;
  const Syntax* first = start.is(Construct::assignment) ? &start.children[1]
                        : start.is(Construct::variable) ? initialiserOf(start)
                                                        : nullptr;
  const std::int64_t size = counter.facts.size;
  const auto isCounter = [&](const Syntax& node) {
    return unconverted(node, size).is(Construct::variableName) && unconverted(node, size).id == counter.id;
  };
  const bool isUpdate = step.is(Construct::update) && (step.operation == "+=" || step.operation == "-=");
  if (first == nullptr || !isFloatingPoint(counter) || counter.has(Mark::isStatic) || counter.has(Mark::isVolatile) ||
      unit.isExposed(counter.id) || !test.is(Construct::comparison) || !isCounter(test.children[0]) ||
      !(isUpdate || step.is(Construct::increment)) || !isCounter(step.children[0]))
    return std::nullopt;
  bool isDisturbed = false;
  loop.children.at(4).forEach([&](const Syntax& node) {
    using enum Construct;
    const auto namesCounter = [&] {
      bool isNamed = false;
      node.children.at(0).forEach([&](const Syntax& part) { isNamed = isNamed || part.id == counter.id; });
      return isNamed;
    };
    isDisturbed = isDisturbed || node.is(label) || node.is(caseLabel) || node.is(defaultLabel) || node.is(assembly) ||
                  ((node.is(assignment) || node.is(update) || node.is(increment)) && namesCounter());
  });
  const auto from = literalIn(*first, size);
  const auto to = literalIn(test.children[1], size);
  const auto by = isUpdate ? literalIn(step.children[1], size) : 1.0;
  if (isDisturbed || !from || !to || !by || !(test.operation.starts_with('<') || test.operation.starts_with('>')))
    return std::nullopt;
  const double direction = test.operation.starts_with('<') ? 1 : -1;
  const double largest = std::abs(*from) + std::abs(*to) + std::abs(*by);
  const double error = largest * (size < std::int64_t{sizeof(double)} ? roundingOfFloat : roundingOfDouble);
  const double progress = direction * (step.operation.starts_with('+') ? *by : -*by) - error;
  if (!(progress > smallestStep && progress > error && largest < largestEnd))
    return std::nullopt;
  return core::Rational(static_cast<std::int64_t>(std::max(0.0, (direction * (*to - *from) + error) / progress + 1)));
}

} // namespace phasebound::frontend::c
