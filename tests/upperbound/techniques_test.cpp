// Each technique on a family of programs that needs it: it must win there, and its bounds must hold on real runs.
#include "support/programs.hpp"
#include "upperbound/bound/choice.hpp"
#include "upperbound/bound/value.hpp"
#include "upperbound/sums/rules.hpp"
#include "upperbound/sums/unfolding.hpp"

namespace phasebound::tests {

BOOST_AUTO_TEST_SUITE(techniques_test)

namespace {

/// The techniques `alike` are switched off on both sides, since they could stand in.
void checkTechnique(const std::string& name, const std::string& pattern, const std::set<std::string>& alike = {}) {
  std::set<std::string> others = alike;
  if (!contains(upperbound::sums::rule::all, name) && name != upperbound::sums::unfoldingName)
    others.insert({upperbound::sums::rule::summation, upperbound::sums::unfoldingName});
  std::size_t wins = 0;
  for (const std::size_t seed : seeds(8)) {
    Random random(seed);
    const std::string rules = filledIn(pattern, random);
    BOOST_TEST_INFO_SCOPE(rules);
    const auto boundWithout = [&](const std::set<std::string>& disabled) {
      return upperbound::analyse(koat(rules), {.disabled = disabled}, {.disabled = disabled}).solution.bound;
    };
    others.erase(name);
    const auto with = boundWithout(others);
    others.insert(name);
    const auto without = boundWithout(others);
    if (!with)
      continue;
    checkBound(koat(rules), *with, random);
    wins += !without || isTighter(*with, *without) || isPreferred(*with, *without) ? 1U : 0U;
  }
  BOOST_TEST(wins > 0);
}

const std::set<std::string>& refinements() {
  static const std::set<std::string> names{"partial-evaluation", "congruences", "unrolling", "chaining"};
  return names;
}

} // namespace

BOOST_AUTO_TEST_CASE(linear_ranking) {
  checkTechnique("linear-ranking",
                 "start(x,y) -> f(x,y)  f(x,y) -{«1|3»}> f(x - «1|2|3», y + «0|1») [x > y + «0|-4|2»]");
}

BOOST_AUTO_TEST_CASE(amortisation) {
  checkTechnique("amortisation",
                 "start(x,y) -> f(x,«0|y»)  f(x,y) -> g(x - 1, y + «1|2») [x > 0]  g(x,y) -> g(x, y - «1|2») [y > "
                 "«0|-3»]  g(x,y) -> f(x,y)",
                 refinements());
}

BOOST_AUTO_TEST_CASE(geometric_ranking) {
  checkTechnique("geometric-ranking", "start(x,y) -> f(x,y)  «f(x,y) -> f(«2|3»*x + «0|1», y) [x > 0 && x < y]|f(x,y) "
                                      "-> f(h, y) [x > «0|2» && «2|3»*h <= x && h >= 0]»");
}

BOOST_AUTO_TEST_CASE(multiphase_ranking) {
  checkTechnique("multiphase-ranking", "start(x,y,z) -> f(x,y,z)  f(x,y,z) -> f(x + «1|2»*y + r, y + «z|-1», z - "
                                       "«1|2») [x > «0|-3» && r >= 0 && r <= 1]");
}

BOOST_AUTO_TEST_CASE(closed_form) {
  checkTechnique("closed-form", "start(x,y,z) -> f(x,y,z) [z > 0]  f(x,y,z) -> f(«-2|2|-3»*x, «2|3»*y - "
                                "«0|1|2»*z^«2|3», z) [x^2 «+|-» z < y && x != 0]");
}

BOOST_AUTO_TEST_CASE(potential_size) {
  checkTechnique("potential-size",
                 "start(x,y,z) -> f(x,y,z) [y >= 0]  f(x,y,z) -> f(x + y, «0|1», z - 1) [z > 0]  f(x,y,z) -> f(x - 1, "
                 "y + 1, z - «1|2») [z > 0]"
                 "  f(x,y,z) -> g(x*x)  f(x,y,z) -> g(x)  g(x) -> g(x - 1) [x > 0]",
                 refinements());
}

BOOST_AUTO_TEST_CASE(closed_form_size) {
  checkTechnique("closed-form-size",
                 "start(x,y,z) -> f(x,y,z)  f(x,y,z) -> f(3*x + 2*y + «0|1», -5*x - 3*y, z - «1|2») [z > 0]  f(x,y,z) "
                 "-> g(«x|y|x + y»)  g(x) -> g(x - 1) [x > 0]",
                 {"potential-size", "partial-evaluation", "unrolling"});
}

BOOST_AUTO_TEST_CASE(exponential_size) {
  checkTechnique("exponential-size",
                 "start(x,y,z) -> f(x,y,z)  f(x,y,z) -> f(«x + y|2*x|x - 2*y», x + «0|3», z - 1) [z > 0]  f(x,y,z) -> "
                 "f(«3|-2»*x, y, z - 1) [z > 0]  f(x,y,z) -> g(x)  g(x) -> g(x - 1) [x > 0]");
}

BOOST_AUTO_TEST_CASE(shared_potential) {
  checkTechnique("shared-potential", "start(x,y) -> f(x,y)  f(x,y) -> f(x - 1, y) [x > «0|2»]  f(x,y) -> g(x,y)  "
                                     "g(x,y) -{«1|2»}> g(x - «1|2», y) [x > 0]");
}

BOOST_AUTO_TEST_CASE(summation) {
  checkTechnique("summation", "start(x,y) -> f(x,y)  f(x,y) -> g(x - «1|2», y, «0|y») [x > «0|y»]  g(x,y,z) -> g(x, y, "
                              "z + «1|3») [z < x]  g(x,y,z) -> f(x,y)");
}

BOOST_AUTO_TEST_CASE(geometric_sum) {
  checkTechnique("geometric-sum", "start(x) -> f(x,«1|2»)  f(x,y) -> g(x, «2|3»*y + «0|1», «y|y - 3|x») [y < x]  "
                                  "g(x,y,z) -> g(x, y, z - «1|y») [z > 0]  g(x,y,z) -> f(x,y)");
}

BOOST_AUTO_TEST_CASE(amortised_sum) {
  checkTechnique("amortised-sum",
                 "start(x,y,z) -> o(x,y,z)  o(x,y,z) -> f(x,y,z,x) [z > 0]  f(x,y,z,w) -> f(x, y, z, w - «1|2») [w > "
                 "0]  f(x,y,z,w) -> g(x,y,z,w)"
                 "  g(x,y,z,w) -> g(x, y, z, w - 1) [w > «0|y»]  g(x,y,z,w) -> o(x, y, z - 1)",
                 {"shared-potential", "amortisation"});
}

BOOST_AUTO_TEST_CASE(counter_sum) {
  checkTechnique("counter-sum", "start(x,y) -> f(x,«0|y»)  f(x,y) -> f(x - 1, y + «x|2*x») [x > 0]  f(x,y) -> f(x - 1, "
                                "y «+|-» 1) [x > 0]  f(x,y) -> g(y) [x <= 0]  g(y) -> g(y - «1|2») [y > 0]");
}

BOOST_AUTO_TEST_CASE(untangling) {
  checkTechnique(
      "untangling",
      "start(x) -> f(x,«x|0»)  f(x,y) -> f(x, y - «1|2») [y > 0]  f(x,y) -> f(x - «1|2», x) [y <= 0 && x > 0]",
      refinements());
}

BOOST_AUTO_TEST_CASE(divide_and_conquer) {
  checkTechnique("divide-and-conquer",
                 "start(x) -> f(x)  f(x) -{«1|x|x*x»}> Com_3(f(h), f(h), «f|g»(h)) [x > «1|2» && «2*h <= x && x <= 2*h "
                 "+ 1|3*h <= x && x <= 3*h + 2»]  g(x) -> g(x - 1) [x > 0]");
}

BOOST_AUTO_TEST_CASE(split_sum) {
  checkTechnique("split-sum",
                 "start(x) -> f(x)  f(x) -{«x|x + 2|x*x»}> Com_2(f(h), f(x - h - «1|2»)) [h >= 0 && h < x]");
}

BOOST_AUTO_TEST_CASE(tree_sum) {
  checkTechnique("tree-sum", "start(x,y) -> f(x,y)  f(x,y) -{«1|x|x*x»}> Com_2(f(x - «1|2», y), f(x - «1|2|3», y)) [x "
                             "> «0|2»]  f(x,y) -{«0|3|y*y»}> g(x) [x <= 0]");
}

BOOST_AUTO_TEST_CASE(unfolding) {
  checkTechnique("unfolding", "start(x) -> f(«2|3»)  f(x) -> f(x*x + «0|1») [x < «100|40000»]");
}

BOOST_AUTO_TEST_CASE(partial_evaluation) {
  checkTechnique("partial-evaluation",
                 "start(x,y,z) -> f(x,y,z) [x >= 0 && x < z && y >= 0 && y < z]  f(x,y,z) -{«1|2»}> f(x + 1, y, z) [x "
                 "!= y && x < z - «0|1»]  f(x,y,z) -> f(0, y, z) [x != y && x >= z - 1]");
}

BOOST_AUTO_TEST_CASE(context) {
  checkTechnique("context",
                 "start(x,y,z) -> f(x,1,z)  start(x,y,z) -> f(x,-1,z) [z > 0]  f(x,y,z) -> f(x, y, z - 1) [z > 0 && y "
                 "> 0]  f(x,y,z) -> f(x, y, z - 1) [z > 0 && y < 0]"
                 "  f(x,y,z) -> g(x,y,z) [z <= 0]  g(x,y,z) -> g(x + y, y, z) [x > -«3|5» && x < «4|9»]",
                 {"sign-split", "closed-form"});
}

BOOST_AUTO_TEST_CASE(phase_split) {
  checkTechnique("phase-split", "start(x,y) -> f(x,y)  f(x,y) -> f(x + «1|2»*y, y - «1|2») [x > «0|3»]",
                 {"multiphase-ranking", "closed-form", "sign-split"});
}

BOOST_AUTO_TEST_CASE(sign_split) {
  checkTechnique("sign-split", "start(x,y) -> f(x,y)  f(x,y) -> f(x - «1|2»*y, y + «1|2») [x > «0|-4»]",
                 {"closed-form", "multiphase-ranking", "phase-split"});
}

BOOST_AUTO_TEST_CASE(congruences) {
  checkTechnique("congruences", "start(x) -> f(«2|4»*x) [x >= 0]  f(x) -{«1|2»}> f(x - 2) [x != 0]");
}

BOOST_AUTO_TEST_CASE(unrolling) {
  checkTechnique("unrolling", "start(x,y) -> f(x,y)  f(x,y) -> f(«y|y + 1», x - «2|3») [x > 0]",
                 {"closed-form", "partial-evaluation", "multiphase-ranking"});
}

BOOST_AUTO_TEST_CASE(stable_products) {
  checkTechnique("stable-products", "start(x,y,z) -> f(x,y,z)  f(x,y,z) -> g(x + «1|2», y, y) [x < «y*y|y^3|2*y*y - y»]"
                                    "  g(x,y,z) -> g(x, y, z - 1) [z > 0]  g(x,y,z) -> f(x,y,z)");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
