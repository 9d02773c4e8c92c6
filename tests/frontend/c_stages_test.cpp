// The stages of the C front end, each by what it hands on.
#include "frontend/c/graph/listing.hpp"
#include "frontend/c/linking.hpp"
#include "frontend/c/memory/promotion.hpp"
#include "frontend/c/program.hpp"
#include "frontend/listing.hpp"
#include "support/programs.hpp"
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_AUTO_TEST_SUITE(c_stages_test)

namespace {

namespace op = c::op;

/// The function `f` of a text, lowered and linked.
struct Lowered {
  c::Program program;
  c::Knowledge knowledge;
  c::Code code;

  explicit Lowered(const std::string& text, c::CostModel::Kind cost = c::CostModel::Kind::steps)
      : program({"a.c", text}, {}), code(linked(program.unit(), "f", {cost}, knowledge, {})) {}

  [[nodiscard]] c::Code promoted() const { return c::Memory(code, program.unit(), knowledge.memory).promoted(); }
};

template <class Operation>
std::ptrdiff_t countOf(const c::Code& code) {
  return std::ranges::count_if(code.instructions, &c::Instruction::is<Operation>);
}

Names memoryInputsOf(const c::Code& code) {
  Names names;
  for (const c::Variable& variable : code.variables)
    if (variable.isMemory && variable.isInput)
      appendNew(names, variable.name);
  return names;
}

} // namespace

BOOST_AUTO_TEST_CASE(each_loop_and_backward_jump_counts_its_iterations) {
  const Lowered lowered("void f(int n) { while (n > 9) n--; again: if (n-- > 0) goto again; if (n) goto end; end:; }");
  BOOST_TEST(countOf<op::CountIteration>(lowered.code) == 2);
  BOOST_TEST(countOf<op::CountCall>(lowered.code) == 0);
}

BOOST_AUTO_TEST_CASE(a_short_circuit_is_a_branch_for_each_operand) {
  BOOST_TEST(countOf<op::Branch>(Lowered("void f(int a, int b) { if (a > 0 && (b > 0 || a > b)) a = 0; }").code) == 3);
}

BOOST_AUTO_TEST_CASE(a_callee_is_inlined_unless_it_is_recursive) {
  const Lowered plain("void g(int n) { while (n > 0) n--; } void f(int n) { g(n); g(2); }");
  BOOST_TEST((countOf<op::CountIteration>(plain.code) == 2 && countOf<op::Enter>(plain.code) == 0));
  const Lowered recursive("void g(int n) { if (n > 0) g(n - 1); } void f(int n) { g(n); }");
  BOOST_TEST((countOf<op::Enter>(recursive.code) == 2 && countOf<op::Call>(recursive.code) == 0));
}

BOOST_AUTO_TEST_CASE(the_library_works_only_under_the_model_work) {
  const std::string text = "#include <string.h>\nvoid f(char *p, size_t n) { memset(p, 0, n); }";
  BOOST_TEST(countOf<op::CountWork>(Lowered(text).code) == 0);
  BOOST_TEST(countOf<op::CountWork>(Lowered(text, c::CostModel::Kind::work).code) == 1);
}

BOOST_AUTO_TEST_CASE(printf_is_known_only_with_a_format_that_stores_nothing) {
  for (const auto& [format, isKnown] : std::vector<std::pair<std::string, bool>>{
           {"%d %5.2s", true}, {"100%%n", true}, {"%n", false}, {"%%%hhn", false}, {"%1$p", false}, {"%!", false}}) {
    const Lowered lowered("#include <stdio.h>\nvoid f(int *p) { printf(\"" + format + "\", p, p); }");
    BOOST_TEST((countOf<op::Escape>(lowered.code) == 0) == isKnown, format);
  }
}

BOOST_AUTO_TEST_CASE(memory_becomes_variables_with_the_names_of_the_program) {
  const Lowered lowered(
      "struct v { int size, used; };\n"
      "void f(struct v *v, const char *s) { for (v->used = 0; v->used < v->size && *s; s++) v->used++; }");
  BOOST_TEST(countOf<op::Store>(lowered.code) == 2);
  const c::Code code = lowered.promoted();
  BOOST_TEST(countOf<op::Store>(code) == 0);
  BOOST_TEST((contains(memoryInputsOf(code), "v->size") && contains(memoryInputsOf(code), "length(s)")),
             joined(memoryInputsOf(code), " "));
  BOOST_TEST(!has(listingOf(code), "load("));
}

BOOST_AUTO_TEST_CASE(a_form_that_breaks_its_invariants_is_noticed) {
  c::Code code = Lowered("void f(int n) { while (n > 0) n--; }").code;
  BOOST_TEST(flawIn(code) == "");
  code.variables.clear();
  BOOST_TEST(flawIn(code) != "");
  BOOST_TEST(flawIn(c::FlowGraph{.nodes = {"entry"}, .actions = {{.target = 1}}}) != "");
  TransitionSystem system = koat("start(x) -> start(x - 1) :|: x > 0");
  BOOST_TEST(listingOf(system) == "start(x) = 1 + start(x - 1)   if x >= 1\n");
  BOOST_TEST(flawIn(system) == "");
  system.edges[0].cost = Polynomial::variable(1);
  BOOST_TEST(flawIn(system) == "edge 0 uses a variable that it does not have");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
