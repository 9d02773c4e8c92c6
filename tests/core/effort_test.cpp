// Budgets, their scale, what stages cost, and the bytes in which processes hand that on.
#include "core/support/effort.hpp"
#include "core/support/stages.hpp"
#include "core/support/wire.hpp"

#include <boost/test/unit_test.hpp>

namespace phasebound::core {

BOOST_AUTO_TEST_SUITE(effort_test)

namespace {

bool fits(Work work, Work budget) {
  return attempt(budget, [&] { return spend(work), true; }).has_value();
}

struct Form {
  std::string flaw;
};

std::string flawIn(const Form& form) {
  return form.flaw;
}

std::string listingOf(const Form& /*form*/) {
  spend(1000);
  return "its text";
}

} // namespace

BOOST_AUTO_TEST_CASE(effort_scales_a_row_while_it_is_in_scope) {
  constexpr effort::Row row{100};
  BOOST_TEST((fits(100, row) && !fits(101, row)));
  {
    const effort::Scale more(2.5);
    BOOST_TEST((fits(250, row) && !fits(251, row)));
    const effort::Scale endless(1e300);
    BOOST_TEST(fits(1'000'000'000'000, row));
  }
  BOOST_TEST(!fits(101, row));
}

BOOST_AUTO_TEST_CASE(a_technique_that_does_not_apply_has_spent_no_budget) {
  const std::size_t before = effort::budgetsSpent();
  BOOST_TEST(!attempt(100, []() -> bool { throw NotApplicable(); }));
  BOOST_TEST(effort::budgetsSpent() == before);
  BOOST_TEST(!fits(101, 100));
  BOOST_TEST(effort::budgetsSpent() > before);
}

BOOST_AUTO_TEST_CASE(an_allowance_ends_the_work_as_a_deadline_does) {
  const Allowance allowance(100);
  BOOST_TEST(inTime([] { return spend(100), true; }).has_value());
  {
    const Unmetered free;
    spend(1'000'000);
  }
  BOOST_TEST(!allowance.isSpent());
  BOOST_TEST(!inTime([] { return fits(1, 1000); }).has_value());
  BOOST_TEST(allowance.isSpent());
}

BOOST_AUTO_TEST_CASE(a_stage_costs_its_own_work_without_that_of_inner_ones) {
  const Inspection inspection({});
  inStage("outer", [] {
    spend(5);
    for (int i = 0; i < 3; ++i)
      inStage("inner", [] { spend(7); });
  });
  Inspection::addCosts(fromBytes<StageCosts>(toBytes(StageCosts{{"inner", {1, 1ULL << 40U, 0.5}}})));
  const StageCosts costs = Inspection::takeCosts();
  BOOST_TEST((costs.at("outer").runs == 1 && costs.at("outer").work == 5));
  BOOST_TEST((costs.at("inner").runs == 4 && costs.at("inner").work == 21 + (1ULL << 40U) &&
              costs.at("inner").seconds >= 0.5));
}

BOOST_AUTO_TEST_CASE(a_trace_is_free_and_a_broken_form_is_a_fault) {
  std::string trace;
  const Inspection inspection([&](const std::string& stage, const std::string& text) { trace += stage + ": " + text; });
  BOOST_TEST(attempt(10, [] { return inspect("first", Form()), true; }).has_value());
  BOOST_TEST(trace == "first: its text");
  BOOST_CHECK_THROW(inspect("second", Form{"it is broken"}), Fault);
}

BOOST_AUTO_TEST_CASE(a_message_arrives_whole_or_not_at_all) {
  using Message = std::map<std::string, std::vector<std::optional<std::int64_t>>>;
  const Message message{{std::string("a\0b", 3), {-1, std::nullopt, INT64_MIN, 128}}, {"", {}}};
  const std::string bytes = toBytes(message);
  BOOST_TEST((fromBytes<Message>(bytes) == message));
  for (std::size_t length = 0; length < bytes.size(); ++length)
    BOOST_CHECK_THROW((void)fromBytes<Message>(bytes.substr(0, length)), Fault);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::core
