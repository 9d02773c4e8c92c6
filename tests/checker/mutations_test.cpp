// Whatever the checker still accepts, after a change to a certificate or to its program, is true.
#include "certify/language.hpp"
#include "certify/runs.hpp"
#include "certify/search.hpp"
#include "checker/check.hpp"
#include "crs/evaluation.hpp"
#include "crs/flattening.hpp"
#include "crs/formats/ces_reader.hpp"
#include "crs/formats/json.hpp"
#include "driver/answers/witness.hpp"
#include "lowerbound/search.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"
#include "upperbound/bound/parse.hpp"
#include "upperbound/bound/text.hpp"
#include "upperbound/bound/value.hpp"

namespace phasebound::tests {

BOOST_AUTO_TEST_SUITE(mutations_test)

namespace {

using namespace lowerbound;

constexpr std::size_t changesOfEach = 100;

/// Changes one digit, sign or comparison from `from` on, and before `to`.
std::string withOneChange(std::string text, std::size_t from, std::size_t to, Random& random) {
  const std::size_t at = text.find_first_of("0123456789+-<>xyz", from + random() % (to - from));
  if (at >= to)
    return text;
  for (const std::string_view kind : {"0123", "456789", "+-", "<>", "xyz"})
    if (const std::size_t own = kind.find(text[at]); own != std::string::npos) {
      text[at] = kind[(own + 1 + random() % (kind.size() - 1)) % kind.size()];
      break;
    }
  return text;
}

std::string withStepChanged(checker::Certificate certificate, Random& random) {
  checker::Proof& proof = certificate.bound ? *certificate.bound : certificate.termination.value();
  std::vector<checker::Steps*> trees{&proof.start};
  for (checker::ProofNode& node : proof.nodes)
    trees.push_back(&node.steps);
  for (checker::Summary& summary : proof.summaries)
    trees.push_back(&summary.steps);
  checker::Steps& steps = *trees[random() % trees.size()];
  const auto anyStep = [&] { return steps.begin() + static_cast<std::ptrdiff_t>(random() % steps.size()); };
  const checker::Step other = *anyStep();
  if (random() % 2 == 0)
    steps.erase(anyStep());
  else
    *anyStep() = other;
  return certificateText(certificate);
}

/// Rules, or cost relations.
struct Sample {
  std::string text;
  bool areRelations = false;
  /// The checker gets the relations as JSON that calls them flat, whatever they are.
  bool saysFlat = false;

  [[nodiscard]] crs::CostRelations relations() const { return crs::readCes({"program", text}); }
  [[nodiscard]] checker::Programs programs(const checker::Claim& claim) const {
    if (saysFlat) {
      crs::CostRelations misnamed = relations();
      misnamed.form = crs::Form::flat;
      return checker::programsIn({"program", writeRelationsJson(misnamed).text}, "json", claim);
    }
    return checker::programsIn({"program", areRelations ? text : koatFile(text)}, areRelations ? "ces" : "koat", claim);
  }
};

Sample sampleFor(std::size_t seed, Random& random) {
  if (seed % 5 == 1)
    return {randomRelations(random), true, seed % 10 == 6};
  if (seed % 10 == 2)
    return {filledIn("start(x, y) -> Com_1(f(x, «1|2|y»))\n", random) +
            pick(random, {"f(x, y) -> Com_1(f(x, 2*y)) :|: y >= 1 && y <= x\n",
                          "f(x, y) -> Com_1(f(z, y)) :|: z >= 1 && 3*z <= x\n",
                          "f(x, y) -> Com_1(f(x + y, y - 1)) :|: x >= 1\n",
                          "f(x, y) -> Com_1(f(x, y + 1)) :|: y >= 0 && y*y <= x\n",
                          "f(x, y) -> Com_2(f(x - 1, y), f(x - 2, y)) :|: x >= 1\n"})};
  return {randomRules(random, {.hasProducts = seed % 5 == 0})};
}

std::optional<checker::Certificate> certificateFor(const Sample& sample, bool isOfTermination, bool sums) {
  const certify::Subject subject{sample.programs({})("", false), {Guard()}};
  const Names inputs = subject.program.system.inputs();
  checker::Certificate certificate{{.status = isOfTermination ? "terminates" : "bounded", .variables = inputs}};
  if (isOfTermination)
    return (certificate.termination = findTerminationProof(subject)) ? std::optional(certificate) : std::nullopt;
  const TransitionSystem system = sample.areRelations ? crs::flattened(sample.relations()) : subject.program.system;
  // Without summation, the potentials are of the other kind.
  const upperbound::SolverOptions options{.disabled = {sums ? "" : "summation"}};
  const upperbound::Analysis analysis = upperbound::analyse(system, {.schemes = {.automatic = false}}, options);
  const auto& bound = analysis.solution.bound;
  const auto found =
      bound && certify::hasRules(*bound) ? findBoundProof(subject, {*bound, inputs}, analysis) : std::nullopt;
  if (!found)
    return std::nullopt;
  certificate.claim.bound = {toString(*bound, inputs), bound->growth().toString(), bound->growth().polynomialDegree()};
  certificate.bound = found->proof;
  return certificate;
}

void checkEvaluations(const crs::CostRelations& relations, const upperbound::Bound& bound) {
  for (const int x : {0, 1, 2, 4})
    for (const int y : {-1, 0, 3})
      if (const auto value = valueAt(bound, {x, y, 0});
          value && crs::evaluated(relations, {x, y, 0}, 2, 1500).cost > *value)
        BOOST_ERROR("an evaluation from " << x << ", " << y << " costs more");
}

/// False if it is not accepted.
bool holdsIfAccepted(const Sample& sample, const std::string& text, Random& random) {
  try {
    const checker::Certificate certificate = checker::readCertificate({"proof", text});
    const checker::Claim& claim = certificate.claim;
    if (!rejectionOf(certificate, text.size(), sample.programs(claim)).empty())
      return false;
    BOOST_TEST_CONTEXT(sample.text << text) {
      if (!claim.bound)
        BOOST_TEST(!findDivergence(koat(sample.text)));
      else if (sample.areRelations)
        checkEvaluations(sample.relations(), upperbound::parseBound(claim.bound->text, claim.variables));
      else
        checkBound(koat(sample.text), upperbound::parseBound(claim.bound->text, claim.variables), random);
    }
    return true;
  } catch (const InputError&) {
    return false;
  }
}

std::optional<checker::Certificate> familyFor(const Sample& sample) {
  const checker::Program program = sample.programs({})("", true);
  WitnessSearch search(program.system, WitnessSearch::Aim::growth);
  search.improve(300'000);
  const auto& witness = search.best();
  if (!witness || witness->kind != Witness::Kind::polynomial || witness->family.power ||
      !witness->path.powers.empty() || !witness->branches.empty())
    return std::nullopt;
  const driver::WitnessWords words(*witness);
  const checker::ClaimedFamily family{words.parameter, words.inputs, words.cost, witness->family.first,
                                      witness->degree()};
  return checker::Certificate{.claim = {.status = "unknown", .variables = program.system.inputs(), .family = family},
                              .family = certify::runsOf(*witness, program, {Guard()})};
}

/// False if it is not accepted.
bool hasRunsIfAccepted(const Sample& sample, const std::string& text) {
  try {
    const checker::Certificate certificate = checker::readCertificate({"proof", text});
    const checker::Claim& claim = certificate.claim;
    if (!rejectionOf(certificate, text.size(), sample.programs(claim)).empty())
      return false;
    const checker::ClaimedFamily& family = claim.family.value();
    checker::Terms terms;
    const auto valueOf = [&](const std::string& term, const Rational& n) {
      return terms.read(term, Names{family.parameter}).at({n});
    };
    const TransitionSystem system = koat(sample.text);
    for (const Rational& n : {family.first, family.first + 2}) {
      const Point inputs = mapped(family.inputs, [&](const std::string& input) { return valueOf(input, n); });
      if (const auto worst =
              attempt(40'000, [&] { return Interpreter(system).worstCost(inputs, 2000); }).value_or(std::nullopt))
        BOOST_TEST((valueOf(family.cost, n) <= *worst), sample.text << text);
    }
    return true;
  } catch (const InputError&) {
    return false;
  }
}

} // namespace

BOOST_AUTO_TEST_CASE(what_is_still_accepted_holds_against_all_runs) {
  std::size_t changes = 0;
  std::size_t accepted = 0;
  for (const std::size_t seed : seeds(60)) {
    Random random(seed);
    const Sample sample = sampleFor(seed, random);
    const bool isOfTermination = seed % 4 == 0 && !sample.areRelations;
    const auto certificate = attempt(1'500'000, [&] {
                               return certificateFor(sample, isOfTermination, seed % 3 != 0);
                             }).value_or(std::nullopt);
    if (!certificate)
      continue;
    const std::string text = certificateText(*certificate);
    BOOST_TEST(holdsIfAccepted(sample, text, random), sample.text << text);
    const std::size_t proofs = text.find("\"proofs\"");
    for (std::size_t i = 0; i < changesOfEach; ++i) {
      Sample other = sample;
      other.saysFlat = sample.areRelations && i % 3 == 0;
      if (i % 4 == 0)
        other.text = withOneChange(sample.text, 0, sample.text.size(), random);
      const std::string changed = i % 4 == 0   ? text
                                  : i % 4 == 1 ? withStepChanged(*certificate, random)
                                  : i % 8 == 2 ? withOneChange(text, 0, proofs, random)
                                               : withOneChange(text, proofs, text.size(), random);
      if (changed == text && other.text == sample.text)
        continue;
      ++changes;
      accepted += holdsIfAccepted(other, changed, random) ? 1U : 0U;
    }
  }
  BOOST_TEST_MESSAGE("changes: " << changes << ", accepted: " << accepted);
  BOOST_TEST(accepted > 0);
  BOOST_TEST(accepted < changes / 2);
}

BOOST_AUTO_TEST_CASE(a_family_that_is_still_accepted_has_its_runs) {
  std::size_t accepted = 0;
  for (const std::size_t seed : seeds(30)) {
    Random random(seed);
    const Sample sample{randomRules(random, {})};
    const auto certificate = attempt(1'500'000, [&] { return familyFor(sample); }).value_or(std::nullopt);
    const std::string text = certificate ? certificateText(*certificate) : "";
    BOOST_TEST((!certificate || hasRunsIfAccepted(sample, text)), sample.text << text);
    for (std::size_t i = 0; certificate && i < changesOfEach; ++i) {
      const Sample other{i % 3 == 0 ? withOneChange(sample.text, 0, sample.text.size(), random) : sample.text};
      accepted += hasRunsIfAccepted(other, i % 3 == 0 ? text : withOneChange(text, 0, text.size(), random)) ? 1U : 0U;
    }
  }
  BOOST_TEST(accepted > 0);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
