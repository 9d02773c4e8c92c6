#include "checker/check.hpp"

#include "checker/classes.hpp"
#include "checker/entailment.hpp"
#include "checker/rules.hpp"
#include "core/support/budget.hpp"
#include "core/support/unicode.hpp"
#include "frontend/text/scope.hpp"

#include <set>

namespace phasebound::checker {
namespace {

constexpr Work workForAny = 40'000'000;
constexpr Work workForByte = 100;
constexpr Work workAtMost = 200'000'000;

Polynomial boundIn(const ClaimedBound& bound, const Names& variables, Terms& terms) {
  Polynomial term = terms.read(bound.text, variables);
  if (!isOfItsClass(bound))
    throw Rejection("its text is not of the class that is claimed");
  return term;
}

/// Inputs go by position. They may have other names, but a reader must not take one for another.
void requireSameOrder(const Names& claimed, const Names& inputs) {
  if (claimed.size() != inputs.size())
    throw Rejection("the program has another number of inputs");
  const std::set known(inputs.begin(), inputs.end());
  for (std::size_t i = 0; i < claimed.size(); ++i) {
    if (claimed[i] == inputs[i])
      continue;
    if (known.contains(claimed[i]))
      throw Rejection("the program has its input '" + claimed[i] + "' at another position");
    if (any(claimed[i], [](char c) { return c <= ' ' || c > '~' || c == ','; }))
      throw Rejection("another name for the input '" + inputs[i] + "' must be one word in ASCII");
  }
}

void checkClaim(const Certificate& certificate, const Programs& programs, std::string& part) {
  const Claim& claim = certificate.claim;
  if (!contains(Names{"bounded", "terminates", "unknown"}, claim.status) ||
      (claim.status == "bounded") != claim.bound.has_value() || (claim.isInfinite && !claim.divergence) ||
      (claim.status == "unknown" && !claim.conditional && !claim.divergence && !claim.family) ||
      (claim.family && claim.divergence))
    throw InputError("its status does not go with the rest of its claim");
  if (claim.option("peak").value_or("true") != "true")
    throw InputError("its option 'peak' can only be 'true'");
  // The system of a peak has runs and costs that the program lacks.
  if (claim.option("peak") && (claim.status == "terminates" || claim.divergence || claim.family))
    throw Rejection("a claim about a peak can only have upper bounds");
  const std::string assumption = claim.option("assume").value_or("0 <= 0");
  const auto casesOf = [&](const std::string& text) {
    return frontend::parseFormula("the claim", text, claim.variables);
  };
  Terms terms;
  const auto programOf = [&](const auto& proof, const std::string& name, bool isLower) {
    part = "the proof of " + name + ": ";
    if (!proof)
      throw Rejection("it is missing");
    Program program = programs(proof->view, isLower);
    requireSameOrder(claim.variables, program.system.inputs());
    return program;
  };
  const auto check = [&](const std::optional<Proof>& proof, const char* name, const std::vector<Guard>& precondition,
                         const std::optional<ClaimedBound>& bound) {
    const Program program = programOf(proof, name, false);
    checkProof(program, proof.value(), precondition,
               bound ? std::optional(boundIn(*bound, claim.variables, terms)) : std::nullopt, terms);
  };
  const std::vector<Guard> assumed = casesOf(assumption);
  if (claim.bound)
    check(certificate.bound, "the bound", assumed, claim.bound);
  if (claim.atMost) {
    part = "the proof that the bound is at most the formula: ";
    if (!claim.bound || !certificate.atMost)
      throw Rejection("it is missing");
    const Polynomial rest = terms.read(*claim.atMost, claim.variables) - terms.read(claim.bound->text, claim.variables);
    Cursor cursor(*certificate.atMost, terms);
    cursor.checkAll("the comparison", [&] {
      for (const Guard& guard : assumed) {
        const Context::Scope scope(cursor.context);
        append(cursor.context.facts, factsOf(guard.constraints()));
        cursor.prove(rest, claim.variables.size(), "the formula is at least the bound");
      }
    });
  }
  if (claim.status == "terminates")
    check(certificate.termination, "termination", assumed, std::nullopt);
  if (claim.conditional)
    check(certificate.conditional, "the conditional bound", bothOf(assumed, casesOf(claim.conditional->first)),
          claim.conditional->second);
  if (const auto& inputs = claim.divergence) {
    const Program program = programOf(certificate.divergence, "the endless run", true);
    if (!any(assumed, [&](const Guard& guard) { return guard.holdsAt(*inputs); }))
      throw Rejection("its inputs do not meet the assumption");
    checkLasso(program, certificate.divergence.value(), *inputs, claim.isInfinite, terms);
  }
  if (claim.family) {
    const Program program = programOf(certificate.family, "the lower bound", true);
    checkFamily(program, certificate.family.value(), *claim.family, assumed, terms);
  }
}

} // namespace

std::vector<Guard> bothOf(const std::vector<Guard>& these, const std::vector<Guard>& those) {
  std::vector<Guard> cases;
  for (const Guard& one : these) {
    for (const Guard& other : those) {
      spend(50 * (1 + one.constraints().size() + other.constraints().size()));
      cases.emplace_back(one).add(other);
    }
  }
  return cases;
}

Programs programsIn(const frontend::Source& source, const std::string& format, const Claim& claim) {
  try {
    const Program plain = readProgram(source, format, claim);
    return [plain, peak = claim.option("peak") ? readProgram(source, format, claim, true)
                                               : plain](const std::string& view, bool isLower) {
      return isLower && !plain.isSequential ? Program(withExactEdges(plain.system)) : view == grossView ? plain : peak;
    };
  } catch (const Rejection& rejection) {
    return [cause = std::string(rejection.what())](const std::string&, bool) -> Program { throw Rejection(cause); };
  }
}

std::string rejectionOf(const Certificate& certificate, std::size_t size, const Programs& programs) {
  std::string part;
  try {
    const Budget budget(std::min(workForAny + workForByte * size, workAtMost));
    checkClaim(certificate, programs, part);
    return "";
  } catch (const Rejection& rejection) {
    return withoutControls(part + rejection.what());
  } catch (const OutOfBudget&) {
    throw InputError("the certificate is refused: " + part + "it takes more work than is allowed");
  } catch (const InputError& error) {
    throw InputError("the certificate is malformed: " + withoutControls(part + error.cause()));
  }
}

std::string verdictText(const Claim& claim, const std::string& rejection) {
  if (!rejection.empty())
    return "rejected\n" + rejection + "\n";
  std::string text = "accepted\ninputs, in order: " + joined(claim.variables, ", ") + "\n";
  if (claim.bound)
    text += "bound: " + claim.bound->text + "\n";
  if (claim.atMost)
    text += "so at most: " + *claim.atMost + "\n";
  if (claim.status == "terminates")
    text += "terminates\n";
  if (claim.conditional)
    text += "conditional bound: " + claim.conditional->second.text + " if " + claim.conditional->first + "\n";
  if (claim.divergence)
    text += "a run never ends from: " + joined(mapped(*claim.divergence, &Rational::toString), ", ") + "\n";
  if (const auto& family = claim.family)
    text += "lower bound: " + family->cost + " from: " + joined(family->inputs, ", ") + ", for " + family->parameter +
            " >= " + family->first.toString() + "\n";
  for (const auto& [name, values] : claim.options)
    text += "with --" + name + " " + joined(values, ", ") + "\n";
  for (const std::string& assumption : claim.assumptions)
    text += "assumes: " + withoutControls(assumption) + "\n";
  if (!claim.uncounted.empty())
    text += "leaves out the cost of: " + withoutControls(joined(claim.uncounted, ", ")) + "\n";
  return text;
}

} // namespace phasebound::checker
