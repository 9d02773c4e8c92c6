// Numbers and polynomials for core/support/wire.hpp.
#pragma once

#include "core/arithmetic/polynomial.hpp"
#include "core/support/containers.hpp"
#include "core/support/wire.hpp"

namespace phasebound::core {

template <class Wire>
void listFields(Fields<Wire>& fields, Rational& number) {
  std::string text = number.toString();
  fields.of(text);
  const Names parts = split(text, '/');
  number = Rational::parse(parts[0]).value_or(0) / (parts.size() > 1 ? Rational::parse(parts[1]).value_or(1) : 1);
}

template <class Wire>
void listFields(Fields<Wire>& fields, Polynomial& value) {
  std::vector<std::pair<std::vector<std::pair<Var, std::size_t>>, Rational>> terms;
  for (const auto& [monomial, coefficient] : value.terms())
    terms.emplace_back(std::vector<std::pair<Var, std::size_t>>(monomial.begin(), monomial.end()), coefficient);
  fields.of(terms);
  value = 0;
  for (const auto& [factors, coefficient] : terms)
    value += Polynomial(Monomial(factors.begin(), factors.end()), coefficient);
}

} // namespace phasebound::core
