// Components and loops, against reachability found by brute force.
#include "core/support/containers.hpp"
#include "core/support/loop_forest.hpp"

#include <boost/test/unit_test.hpp>

#include <random>

namespace phasebound::core {

BOOST_AUTO_TEST_SUITE(graph_test)

namespace {

Graph graphOf(std::size_t size, const std::vector<std::pair<Node, Node>>& arcs) {
  Graph graph(size);
  for (const auto& [from, to] : arcs)
    graph.addArc(from, to);
  return graph;
}

Graph randomGraph(unsigned seed) {
  std::mt19937 random(seed);
  Graph graph(2 + random() % 9);
  for (std::size_t arcs = random() % (3 * graph.size()); arcs > 0; --arcs) {
    const Node from = random() % graph.size();
    graph.addArc(from, random() % graph.size());
  }
  return graph;
}

} // namespace

BOOST_AUTO_TEST_CASE(a_component_has_the_nodes_that_reach_each_other) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    const Graph graph = randomGraph(seed);
    const Components components = graph.components();
    const auto reached = mapped(indices(graph.size()), [&](Node node) { return graph.search({node}).reached; });
    for (const Node a : indices(graph.size())) {
      for (const Node b : indices(graph.size())) {
        BOOST_TEST((components.of[a] == components.of[b]) == (reached[a][b] && reached[b][a]));
        BOOST_TEST((!reached[a][b] || components.of[a] <= components.of[b]));
      }
      BOOST_TEST(components.cyclic[components.of[a]] ==
                 any(graph.successors(a), [&](Node next) { return reached[next][a]; }));
    }
  }
}

BOOST_AUTO_TEST_CASE(an_inner_loop_is_what_is_left_without_the_head) {
  const LoopForest forest(graphOf(5, {{0, 1}, {1, 2}, {2, 1}, {2, 3}, {3, 0}, {3, 4}}));
  BOOST_TEST(forest.order() == indices(5));
  BOOST_REQUIRE(forest.count() == 2);
  BOOST_TEST((forest.loops()[0].end == 4 && forest.loops()[1].begin == 1 && forest.loops()[1].end == 3));
  BOOST_TEST((forest.innermostOf(2) == 1 && forest.innermostOf(3) == 0 && !forest.innermostOf(4)));
  BOOST_TEST((forest.leaves(2, 3) && !forest.leaves(0, 1) && forest.leaves(3, 4)));
}

BOOST_AUTO_TEST_CASE(only_an_arc_to_the_head_of_a_loop_leads_backward) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    const Graph graph = randomGraph(seed);
    const LoopForest forest(graph);
    BOOST_TEST(std::ranges::is_permutation(forest.order(), graph.search({0}).order));
    for (const Node from : forest.order())
      for (const Node to : graph.successors(from))
        if (const auto position = positionOf(forest.order(), to); position <= positionOf(forest.order(), from)) {
          const std::size_t loop = forest.innermostOf(to).value();
          BOOST_TEST((forest.loops()[loop].begin == position && forest.contains(loop, from)), "seed " << seed);
        }
  }
}

BOOST_AUTO_TEST_CASE(a_long_chain_does_not_fill_the_stack) {
  constexpr std::size_t size = 300'000;
  Graph graph(size);
  for (Node node = 0; node < size; ++node)
    graph.addArc(node, (node + 1) % size);
  BOOST_TEST(LoopForest(graph).count() == 1);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::core
