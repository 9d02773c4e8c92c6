// The search for proofs alone. It is given the claim, and no hint from an analysis.
#include "certify/search.hpp"
#include "checker/check.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"
#include "upperbound/bound/parse.hpp"

namespace phasebound::tests {

BOOST_AUTO_TEST_SUITE(proof_search_test)

namespace {

/// Whether a proof is found. The test fails if the checker does not accept it. Without `bound`, it is of termination.
bool isProved(const std::string& rules, const std::string& bound = "") {
  const checker::Programs programs = checker::programsIn({"program", koatFile(rules)}, "koat", {});
  const certify::Subject subject{programs("", false), {Guard()}};
  const Names inputs = subject.program.system.inputs();
  checker::Certificate certificate{{.status = bound.empty() ? "terminates" : "bounded", .variables = inputs}};
  if (bound.empty()) {
    certificate.termination = findTerminationProof(subject);
  } else if (const auto found = findBoundProof(subject, {upperbound::parseBound(bound, inputs), inputs}, {})) {
    certificate.claim.bound = {bound, found->bound.growth().toString(), found->bound.growth().polynomialDegree()};
    certificate.bound = found->proof;
  }
  const bool isFound = certificate.termination || certificate.bound;
  BOOST_TEST((!isFound || rejectionOf(certificate, certificateText(certificate).size(), programs).empty()), rules);
  return isFound;
}

} // namespace

BOOST_AUTO_TEST_CASE(the_exact_bound_has_a_proof_and_a_lower_one_has_none) {
  for (const auto& [rules, exact, lower] : std::vector<std::array<std::string, 3>>{
           {"start(n) -> start(n - 1) :|: n > 0", "nat(n)", "nat(n - 1)"},
           {"start(n, i) -{3}> start(n, i + 1) :|: i < n", "3*nat(n - i)", "3*nat(n)"},
           {"start(n) -{n}> start(n - 1) :|: n > 0", "nat(n)^2/2 + nat(n)/2", "nat(n)^2/2"}}) {
    BOOST_TEST(isProved(rules, exact), exact);
    BOOST_TEST(!isProved(rules, lower), lower);
  }
}

BOOST_AUTO_TEST_CASE(a_rank_is_found_only_where_every_run_ends) {
  BOOST_TEST(isProved("start(x, y) -> start(x - 1, z) :|: x > 0\nstart(x, y) -> start(x, y - 1) :|: y > 0"));
  BOOST_TEST(isProved("start(x, y) -> start(x + y, y - 1) :|: x > 0"));
  BOOST_TEST(!isProved("start(x, y) -> start(x + y, y) :|: x > 0"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
