// Every budget of the analyses, in units of work, of which a core does some tens of millions in a second. Where one
// runs out, the answer is weaker or unknown, and never wrong. `--effort` scales them all.
#pragma once

#include "core/support/budget.hpp"

namespace phasebound::core::effort {

/// Multiplies every row by `factor` while it is in scope.
class Scale {
public:
  explicit Scale(double factor);
  ~Scale();
  Scale(const Scale&) = delete;
  Scale& operator=(const Scale&) = delete;

private:
  double enclosing_;
};

struct Row {
  Work usual;

  operator Work() const;
};

/// How many budgets have run out so far. If that grows during a search that fails, more effort may help.
[[nodiscard]] std::size_t budgetsSpent();
/// For a search that stops by itself when its budget is used up.
void noteBudgetSpent();

// A function of C, with all its stages. A budget depends on the function and its callees alone.

/// A larger one that uses memory. What is not found early there is seldom found later.
inline constexpr Row function{16'000'000};
/// A small one, one over integers alone, whose exact model repays a longer search, and `main`.
inline constexpr Row integerFunction{60'000'000};
/// Abstract execution of a function whose bound is missing, or a constant.
inline constexpr Row executingFunction{300'000};
/// The same of a large `main`, which stands for a whole run of the program.
inline constexpr Row executingProgram{300'000'000};
/// The same of a small `main`, after the solver.
inline constexpr Row executingMain{16'000'000};
/// A second analysis, with more callees inlined or all tests kept.
inline constexpr Row closerLook{25'000'000};

// Bounding a program part by part, with a symbol for each part that has no bound.

/// Translating a C function for that. Past it, nothing of its callees is followed.
inline constexpr Row translatingParts{12'000'000};
/// One slice, for a loop, a recursion or a value.
inline constexpr Row slice{1'000'000};
/// All slices of a program. The parts that are left then get symbols.
inline constexpr Row slices{20'000'000};
/// The same for a transition system or cost relations, where the whole has had a long search.
inline constexpr Row slicesOfSystem{600'000};
/// All of it, with putting the formula together.
inline constexpr Row allParts{400'000'000};
/// The whole program once its symbols are known, which finds sums and amortised bounds.
inline constexpr Row wholeWithSymbols{1'500'000};
/// The search on a whole larger function, where a slice has shown that a part resists.
inline constexpr Row functionWithSymbols{2'000'000};

// Claims.

/// Showing by cases that a bound is at most a formula.
inline constexpr Row comparingFormulas{5'000'000};
/// One step in the check of a hint that is not linear.
inline constexpr Row checkingHint{2'000'000};
/// The runs on small inputs that are held against a formula.
inline constexpr Row counterexample{5'000'000};
/// Those on large inputs, where a formula may first be too low.
inline constexpr Row longCounterexample{100'000'000};

// Peaks.

/// Following one counter through a recursion, to see whether it limits the depth.
inline constexpr Row depthGuard{5'000'000};
/// All slices for the depths of one function's recursions, and for its arrays of variable length.
inline constexpr Row slicesOfFrames{6'000'000};
/// What a function may still hold of the heap when it returns.
inline constexpr Row heldAtReturn{6'000'000};

// Polyhedra, invariants and recurrences.

/// The fixpoint of one component, before it falls back to a coarser domain.
inline constexpr Row invariantsOfComponent{3'000'000};
/// What each step of the component adds to that.
inline constexpr Row invariantsPerStep{60'000};
/// A linear program that GLPK cannot take or whose solution did not check.
inline constexpr Row exactSimplex{1'000'000};
/// Showing that some guards cover all states. It is exponential at worst.
inline constexpr Row cover{400'000};
/// The closed form of one loop, and when its guard fails.
inline constexpr Row solvableLoop{4'000'000};

// The C front end.

/// The invariants that rule out wrap-around.
inline constexpr Row wrapProbe{30'000'000};
/// Guessing a condition on the inputs that rules it out.
inline constexpr Row wrapConditions{20'000'000};
/// The relation between a function's inputs and its result, for its summary.
inline constexpr Row resultOfFunction{1'500'000};
/// All of a summary.
inline constexpr Row summary{40'000'000};
/// Refuting the user's loop limits by invariants.
inline constexpr Row refutingByInvariants{20'000'000};
/// The same by abstract execution.
inline constexpr Row refutingByExecution{2'000'000};

// Refinement.

/// Refinement for the command `invariants`, which has nothing else to do.
inline constexpr Row provingAssertions{400'000'000};
/// The multiphase ranking function that a loop is split by.
inline constexpr Row phasesOfLoop{20'000'000};
/// Telling whether a loop needs refinement at all.
inline constexpr Row testingLoop{20'000'000};

// Summaries of cost relations.

/// The cases of what one component returns.
inline constexpr Row outcomesOfComponent{4'000'000};
/// A polynomial bound on one result.
inline constexpr Row sizeOfResult{2'000'000};
/// The relation between one component's inputs and outputs.
inline constexpr Row summaryOfComponent{30'000'000};
/// All of those together.
inline constexpr Row summarisingCalls{40'000'000};

// The search for an upper bound.

/// Solving before any refinement. Without it there is no answer at all.
inline constexpr Row firstSolution{300'000'000};
/// All recipes of refinement together.
inline constexpr Row refinementSearch{80'000'000};
/// The search stops when this much, and twice the work before it, has found no bound.
inline constexpr Row patienceWithoutBound{24'000'000};
/// The same, where it only tries to lower a class.
inline constexpr Row patienceWithBound{5'000'000};
/// A bound that is at most linear is worth only a short search.
inline constexpr Row polishing{600'000};
/// Visit bounds for all of one component.
inline constexpr Row visitsOfLoop{40'000'000};
/// Visit bounds of a lower class, once it has some.
inline constexpr Row lowerVisitsOfLoop{10'000'000};
/// One potential that pays for several equations.
inline constexpr Row sharedPotential{3'000'000};
/// The closed form of one expression.
inline constexpr Row closedFormOfSize{300'000};
/// Proving that one bound is at most another.
inline constexpr Row orderOfBounds{3'000'000};
/// One step of making a long formula shorter.
inline constexpr Row abridging{400'000};
/// All runs that an external solver's bound is held against.
inline constexpr Row refutingSolver{10'000'000};
/// One of them.
inline constexpr Row refutingRun{300'000};

// Summation, which gives exact constants.

/// One pass over a whole system.
inline constexpr Row summation{16'000'000};
/// Turning the pieces of a sum into a formula.
inline constexpr Row formulaOfSum{36'000'000};
/// Following all paths, where the bound is known to be a constant.
inline constexpr Row unfoldingConstant{3'000'000};
/// The same on the chance that all runs are short.
inline constexpr Row unfoldingOther{250'000};
/// The first rule that may sum a loop.
inline constexpr Row sumOfLoop{12'000'000};
/// A further rule, which can only make the sum smaller.
inline constexpr Row otherSumOfLoop{1'500'000};
/// Summing a loop together with the loops inside it.
inline constexpr Row amortisedSum{3'000'000};
/// One rule for a recursion with several calls.
inline constexpr Row sumOfTree{3'000'000};
/// The maximum of a cost over some variables, cell by cell.
inline constexpr Row maximisingCells{4'000'000};
/// The maximum of two costs. Past it their sum is taken.
inline constexpr Row maximumOfCosts{1'500'000};
/// One of the ways to write a sum as a formula.
inline constexpr Row formulaOption{3'000'000};
/// The linear program that fits a short formula above a sum.
inline constexpr Row fitting{30'000'000};
/// The same with other atoms, once one fits.
inline constexpr Row otherFitting{2'000'000};

// Lower bounds, runs that never end, and conditions.

/// Random runs that may show a loop to be endless before refinement is tried on it.
inline constexpr Row quickDivergence{1'500'000};
/// One step of the symbolic walk.
inline constexpr Row witnessStep{400'000};
/// One way to narrow a guard to a recurrent set.
inline constexpr Row recurrentSet{150'000};
/// The part of a C function that is modelled exactly.
inline constexpr Row exactSystem{6'000'000};
/// The walk before refinement, which may make that needless.
inline constexpr Row firstWitness{1'000'000};
/// The walk after it.
inline constexpr Row lastWitness{5'000'000};
/// The same for cost relations that have no upper bound, where no class ends the walk early.
inline constexpr Row lastWitnessOfRelations{1'500'000};
/// The walk on summarised calls, which only tells when to stop refining.
inline constexpr Row witnessOfSummaries{800'000};
/// The walk for the command `terminate`.
inline constexpr Row divergence{12'000'000};
/// All candidates for a condition under which there is a bound.
inline constexpr Row conditionSearch{4'000'000};
/// The run that defeats one candidate.
inline constexpr Row conditionWitness{120'000};
/// A first bound under one candidate.
inline constexpr Row conditionCandidate{1'200'000};
/// The bound under the condition that was chosen.
inline constexpr Row conditionalBound{60'000'000};

// Termination.

/// Ranking functions for one component.
inline constexpr Row rankingComponent{200'000'000};
/// One refinement that the user asked for.
inline constexpr Row terminationRecipe{150'000'000};
/// The search among recipes, for all components alone.
inline constexpr Row terminationOfParts{100'000'000};
/// The same for what is left, with all that leads to it.
inline constexpr Row terminationInContext{40'000'000};
/// One recipe in that search, so that an expensive one leaves work for the others.
inline constexpr Row terminationTrial{30'000'000};
/// One added variable or split, such as a maximum or a sum of squares.
inline constexpr Row terminationAid{40'000'000};

// Certificates. The checker's own limits belong to the format, and are not here.

/// Translating C again with all callees inlined.
inline constexpr Row translatingForProof{100'000'000};
/// The proof of a family of runs, or of one that never ends.
inline constexpr Row proofOfRuns{30'000'000};
/// Showing that a family meets one case of the assumption.
inline constexpr Row caseOfRuns{1'000'000};
/// All attempts at one kind of potential.
inline constexpr Row proofSearch{200'000'000};
/// Each approach on each refinement, before any gets more.
inline constexpr Row firstProofAttempt{6'000'000};
/// The likeliest approach has at least this for each edge, so that a long program needs no second try.
inline constexpr Row proofPerEdge{20'000};
/// The nodes of a proof and their invariants.
inline constexpr Row nodesOfProof{40'000'000};
/// The same where loops are unrolled.
inline constexpr Row unrolledNodes{8'000'000};
/// The pieces that potentials may be made of.
inline constexpr Row basisOfProof{25'000'000};
/// The linear program for their weights, and the steps that follow from it.
inline constexpr Row weightsOfProof{40'000'000};
/// The proof of a constant bound by its longest path.
inline constexpr Row proofByUnfolding{120'000'000};
/// Summation from one node on.
inline constexpr Row sumForProof{6'000'000};
/// The solver's ranking functions on the nodes of a proof.
inline constexpr Row rankingsForProof{12'000'000};
/// The summaries of all relations.
inline constexpr Row hullsForProof{15'000'000};
/// The outcomes of one component, and their proof.
inline constexpr Row summaryForProof{3'000'000};
/// Telling whether one fact holds at a leaf.
inline constexpr Row entailmentAtLeaf{6'000'000};
/// Telling whether a root counts a loop's iterations.
inline constexpr Row trialOfRoot{1'000'000};

// Simulation, explanations and reports.

/// Trying every choice from one input.
inline constexpr Row searchOfAllRuns{50'000'000};
/// Running a C function itself, for each step that the user allows.
inline constexpr Row executionPerStep{200};
/// The invariants that keep a phase's condition short.
inline constexpr Row explanation{20'000'000};
/// The refined graph of a report.
inline constexpr Row refinementForReport{100'000'000};
/// The runs of a report at one size of the input.
inline constexpr Row runsForReport{3'000'000};

} // namespace phasebound::core::effort
