// What `compare` reads: the competition's answers, tables as people keep them, and a batch's own results.
#include "cli/output/comparison_tables.hpp"
#include "support/shell.hpp"

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(compare_test, Sandbox)

namespace {

cli::Results resultsOf(const std::string& text) {
  return cli::readResults({write("table.csv", text)});
}

std::string rowsOf(const std::string& text) {
  return csvText(cli::rowsTable(resultsOf(text)));
}

} // namespace

BOOST_AUTO_TEST_CASE(an_answer_of_the_competition_has_two_halves) {
  const std::vector<Words> cases{{"WORST_CASE(INF,?)", "unknown", "unbounded"},
                                 {"WORST_CASE(NON_POLY, O(EXP))", "EXP", "nonpoly"},
                                 {"worst_case(Omega(n^2), FINITE)", "finite", "O(n^2)"},
                                 {"WORST_CASE(Omega(EXP),?)", "unknown", "EXP"},
                                 {"YES(?,O(n^2))", "O(n^2)", ""},
                                 {"YES(O(n^1),POLY)", "finite", "O(n)"},
                                 {"O(EXP)", "EXP", ""},
                                 {"O(n*log(n))", "O(n log n)", ""},
                                 {"O(sqrt(n))", "O(n^(1/2))", ""},
                                 {"O(n^1.5 log^2 n)", "O(n^(3/2) log^2 n)", ""},
                                 {"\"O(n^log(2, 3))\"", "O(n^log(2, 3))", ""},
                                 {"O(n²)", "O(n^2)", ""}};
  for (const Words& each : cases) {
    cli::Results results = resultsOf("name,peer\np," + each[0]);
    BOOST_TEST(results.columns.at(0).rows.at(0).grade.toString() == each[1]);
    BOOST_TEST(results.lowerBounds[0] == each[2]);
  }
  checkRefusal({"compare", write("table.csv", "name,peer\np,WORST_CASE(much,?)")}, "is no answer");
}

BOOST_AUTO_TEST_CASE(inf_refutes_a_bound_and_finite_is_the_weakest_one) {
  const Json answer =
      answerOf({"compare", write("table.tsv", "name\ta\tb\np\tWORST_CASE(INF,?)\t2\nq\tWORST_CASE(INF,?)\tyes\n"
                                              "r\tFINITE\texp\ns\tFINITE\tMAYBE\nt\tFINITE\tyes\n")});
  BOOST_TEST(answer["conflicts"].size() == 1);
  BOOST_TEST(answer["conflicts"][0]["program"] == "p");
  BOOST_TEST(answer["pairs"][0]["better"] == Json({"s"}));
  BOOST_TEST(answer["pairs"][0]["worse"] == Json({"p", "q", "r"}));
}

BOOST_AUTO_TEST_CASE(what_stands_around_the_answers_changes_nothing) {
  const std::string clean = rowsOf("name,a,a_seconds,b\np.c,1,0.5,\nq.c,2,,exp\n");
  for (const char* table :
       {"Results, second run\n\nname\ta\ta_seconds\tb\np.c\t1\t0.5\tn/a\nq.c\t2\t-\texp\n",
        "Results,,,\nMarch, on the cluster\nName,a,A Seconds,b\np.c,1,0.5 s,N/A\nq.c,2,,exp,checked\n",
        "file,a,a_seconds,Notes,b,author\np.c,1,0.5,yes,,Ann\nq.c,2,,\"slow, odd\",exp,Bo\n",
        ";name;a;a_seconds;b\n;p.c;1;0,5;\n;name;a;a_seconds;b\n;q.c;2;;exp\n;Total:;2;0,5;1\n",
        "name,a,a_seconds,b\np.c,1,0.5,\nq.c,2,,exp\nMean,1.5,0.5,\n,2,0.5,1\nMeasured in March\n"})
    BOOST_TEST(rowsOf(table) == clean);
  BOOST_TEST(resultsOf("name,a\nsum,1\nsort,2\n").programs.size() == 2);
  checkRefusal({"compare", write("table.csv", "name,a\np,1\nq,fast")}, "table.csv:3:3: error: 'fast' is no answer");
  checkRefusal({"compare", write("table.csv", "name,a,a_seconds\np,1,0,5")}, "more cells than the header");
  checkRefusal({"compare", write("table.csv", "name,a,b\np,1,fast"), "--fail-on-regression"}, "'b' holds no answer", 0);
}

BOOST_AUTO_TEST_CASE(the_rows_of_a_batch_keep_what_qualifies_an_answer) {
  const Json answer = Json::parse(R"j({"input": "a.c", "configuration": "main", "status": "unknown", "variables": ["n"],
    "assumptions": ["no overflow", "x || y"], "warnings": ["line 2: \"i\" may wrap, twice"],
    "conditional": {"condition": "n <= 255", "bound": {"text": "nat(n)", "complexity": "O(n)"}, "lines": [2, 7]}})j");
  const std::string older = "input,configuration,status,class,bound,variables,seconds,message";
  const std::string header =
      older + ",assumptions,warnings,condition,conditional bound,conditional class,conditional lines,lower,certified,"
              "command,solver,lower by,rows\n";
  const std::string rows = rowsOf(answer.dump());
  BOOST_TEST(
      rows ==
      header +
          R"(a.c,main,unknown,,,n,,,no overflow | x || y,"line 2: ""i"" may wrap, twice",n <= 255,nat(n),O(n),2 7,,,,,,1)"
          "\n");
  BOOST_TEST(rowsOf(rows) == rows);
  BOOST_TEST(resultsOf(rows).columns.at(0).rows.at(0).assumptions == Words({"no overflow", "x || y"}));
  BOOST_TEST(rowsOf(older + "\ntotal,main,error,,,,1.000,oops\n") ==
             header + "total,main,error,,,,1.000,oops,,,,,,,,,,,,1\n");
  BOOST_TEST(has(
      rowsOf(R"({"warnings": ["file"], "functions": [{"function": "f", "status": "unknown", "warnings": ["own"]}]})"),
      "own | file"));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
