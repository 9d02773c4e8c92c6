// Evidence that the worst cost is high: a family of runs, or one run that never ends.
#pragma once

#include "frontend/run/divergence.hpp"
#include "lowerbound/family.hpp"

namespace phasebound::lowerbound {

struct Witness {
  enum class Kind : std::uint8_t { polynomial, exponential, unbounded, infinite };

  Kind kind = Kind::polynomial;
  std::shared_ptr<const Course> course;
  /// From the entry, all of whose parameters it keeps.
  Path path;
  /// Values for the variables of `path`. For an endless run they are constant.
  Family family;

  // Of an endless run.
  /// It can be repeated for ever after `path`, whose last variables are its chosen ones.
  std::shared_ptr<const Path> cycle;
  LocationId head;
  /// Over the variables of `cycle`.
  Guard recurrentSet;

  /// Of a tree of calls: the two cycles through `head` that each of its nodes takes, and what they cost together.
  std::vector<std::shared_ptr<const Path>> branches;
  Rational costOfNode;

  /// Whether the system of `course` has been derived in a way that no certificate follows.
  bool isDerived = false;
  /// What the arrays of the input hold, as in `a[i] = i`.
  Names contents;

  /// The greatest k with the cost in Omega(n^k), for a polynomial.
  [[nodiscard]] std::size_t degree() const {
    return static_cast<std::size_t>(family.growth().first.floor().toInt().value_or(0));
  }
  /// The logarithms that are further factors.
  [[nodiscard]] std::size_t logs() const { return family.growth().second; }

  /// Orders witnesses by what they show.
  struct Strength {
    Kind kind = Kind::infinite;
    Rational degree;
    std::size_t logs = 0;
    friend auto operator<=>(const Strength&, const Strength&) = default;
  };
  [[nodiscard]] Strength strength() const {
    return kind == Kind::polynomial ? Strength{kind, family.growth().first, logs()} : Strength{kind};
  }
  [[nodiscard]] Point inputsAt(const Rational& n) const;
  [[nodiscard]] Divergence asDivergence() const;
  /// Holds of the inputs of this run and of others like it. It may hold of more.
  [[nodiscard]] Conjunction shadowOnInputs() const;

  /// Takes the run for `n` edge by edge in the system as it was given, for at most `mostSteps`. Nothing if an edge
  /// cannot be taken, or a whole run has another cost than was claimed.
  [[nodiscard]] std::optional<Run> replay(const Rational& n, std::size_t mostSteps) const;
};

} // namespace phasebound::lowerbound
