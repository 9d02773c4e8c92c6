// The reports, opened in headless Chromium.
#include "support/shell.hpp"

#include <unistd.h>

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(report_test, Sandbox)

namespace {

/// What `script` returns on the page.
Json inBrowser(const std::string& report, const std::string& script) {
  write("page.html", read(report) +
                         "<script>const all = (selector) => [...document.querySelectorAll(selector)];\n"
                         "document.body.textContent = '@@' + JSON.stringify((() => {" +
                         script + "})()) + '@@';</script>");
  const auto result = shell(
      std::string("chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
                  "--disable-component-update --disable-sync --user-data-dir=profile ") +
      (geteuid() == 0 ? "--no-sandbox " : "") + "--dump-dom \"file://$PWD/page.html\"");
  const std::size_t start = result.output.find("<body>@@");
  BOOST_REQUIRE_MESSAGE(start != std::string::npos, result.errors);
  return Json::parse(result.output.substr(start + 8, result.output.rfind("@@") - start - 8));
}

} // namespace

BOOST_AUTO_TEST_CASE(the_table_of_20000_rows_sorts_and_filters) {
  std::string table = "name\ta\ta_seconds\tb\tb_seconds\n</script><img src=x>\t1\t0.5\t1\t0.5\n";
  for (int i = 1; i < 10'000; ++i)
    table +=
        "p" + std::to_string(i) + ".koat\t" + std::to_string(i % 3) + "\t" + std::to_string(i) + "\tunknown\t0.25\n";
  BOOST_CHECK(phasebound({"compare", write("table.tsv", table), "--report", "report.html"}).exitStatus == 0);
  const Json seen = inBrowser("report.html", R"(
    const first = () => all('#results td')[0].textContent;
    const seen = {count: all('#count')[0].textContent, name: first().length, images: all('img').length,
                  lines: all('#cactus polyline').length, dots: all('#scatter path').length};
    all('#results th button')[3].click();
    all('#results th button')[3].click();
    seen.slowest = first();
    all('#filter')[0].value = 'P123. unknown';
    all('#filter')[0].dispatchEvent(new Event('input'));
    seen.filtered = all('#results tbody td').map((cell) => cell.textContent);
    return seen;)");
  BOOST_TEST(seen == Json::parse(R"({"count": "20000 of 20000 rows", "name": 20, "images": 0, "lines": 2, "dots": 3,
                                     "slowest": "p9999.koat", "filtered": ["p123.koat", "b", "unknown", "0.250", ""]})"));
}

BOOST_AUTO_TEST_CASE(a_row_shows_its_condition_its_warnings_and_its_assumptions) {
  write("run.jsonl",
        R"j({"input": "a.c", "status": "unknown", "warnings": ["<img> may wrap"], "assumptions": ["no overflow"], )j"
        R"j("conditional": {"condition": "n <= 255", "bound": {"text": "nat(n)"}, "lines": [2]}})j"
        "\n"
        R"j({"input": "b.c", "status": "unknown"})j");
  BOOST_CHECK(phasebound({"compare", "run.jsonl", "--report", "report.html"}).exitStatus == 0);
  const Json seen = inBrowser("report.html", R"(
    all('#filter')[0].value = 'warning wrap';
    all('#filter')[0].dispatchEvent(new Event('input'));
    return [all('#count')[0].textContent, all('img').length, ...all('.remark').map((each) => each.textContent.replace(/[<>]/g, ''))];)");
  BOOST_TEST(seen == Json({"1 of 2 rows", 0, "conditional: nat(n) if n = 255 (line 2)", "warning: img may wrap",
                           "assumes: no overflow"}));
}

BOOST_AUTO_TEST_CASE(a_project_has_bounds_in_its_margin_and_links_to_callees) {
  write("odd.c", "void odd(void) {} // <img src=x>");
  BOOST_CHECK(
      phasebound({"analyze", "examples/project/text.c", "examples/project/index.c", "odd.c", "--report", "report.html"})
          .exitStatus == 0);
  const Json seen = inBrowser("report.html", R"(
    const shown = () => all('#functions tbody tr').filter((row) => row.offsetHeight > 0).map((row) => row.cells[0].textContent);
    const seen = {order: shown(), images: all('img').length,
                  loops: all('.loop').map((each) => each.closest('tr').cells[1].textContent + ' ' + each.textContent.replace('>', ''))};
    seen.callee = all(all('.margin a')[0].hash + ' b')[0].textContent;
    all('#filter')[0].value = 'TEXT.c';
    all('#filter')[0].dispatchEvent(new Event('input'));
    seen.filtered = shown();
    return seen;)");
  BOOST_TEST(
      seen ==
      Json::parse(
          R"j({"order": ["known", "spaces", "find", "odd"], "images": 0, "callee": "find", "filtered": ["spaces", "find"],
    "loops": ["7 nat(length(s))", "13 nat(list-count)", "10 nat(length(first))"]})j"));
}

BOOST_AUTO_TEST_CASE(a_project_of_500_functions_is_searched_filtered_and_sorted) {
  std::string text = "int more(void);\nvoid await(void) { while (more()); }\nvoid walk(int n) { while (n-- > 0); }\n"
                     "void middle(int n) { walk(n); }\nvoid top(int n) { await(); }\nvoid deep(int n) { middle(n); }\n";
  for (int i = 5; i < 500; ++i)
    text += "void f" + std::to_string(i) + "(void) {}\n";
  BOOST_CHECK(phasebound({"analyze", write("a.c", text), "--report", "report.html"}).exitStatus == 0);
  const Json seen = inBrowser("report.html", R"j(
    const shown = () => all('#functions tbody tr').filter((row) => row.offsetHeight > 0).map((row) => row.cells[0].textContent);
    const set = (id, value, event) => { all(id)[0].value = value; all(id)[0].dispatchEvent(new Event(event)); };
    const lineOf = (link) => all(link.hash)[0].cells[1].textContent;
    const seen = {count: all('#count')[0].textContent, cause: lineOf(all('#causes a.symbol')[0]),
                  symbols: all('#functions a.symbol').map(lineOf),
                  path: [...all('.function').find((each) => each.querySelector('b').textContent == 'deep')
                         .querySelectorAll('.path a')].map(lineOf)};
    set('#classes', 'relative', 'change');
    seen.relative = shown().sort();
    set('#classes', '', 'change');
    set('#filter', 'f49', 'input');
    all('#functions th button')[0].click();
    all('#functions th button')[0].click();
    seen.sorted = [shown()[0], shown().at(-1), shown().length];
    return seen;)j");
  BOOST_TEST(seen == Json::parse(R"({"count": "500 of 500 functions", "cause": "2", "symbols": ["2", "2"],
    "path": ["6", "4", "3"], "relative": ["await", "top"], "sorted": ["f499", "f49", 11]})"));
}

BOOST_AUTO_TEST_CASE(a_program_has_its_bound_its_graphs_and_its_runs) {
  BOOST_CHECK(phasebound({"analyze", "examples/phases2.c", "--report", "report.html"}).exitStatus == 0);
  const Json seen = inBrowser("report.html", R"(
    return {bound: all('samp')[0].textContent, graphs: all('.graph svg').length, splits: all('.split').length > 0,
            runs: all('#runs circle').length, lower: all('#lower').length,
            loop: document.body.textContent.includes('loop on line 3')};)");
  BOOST_TEST(seen == Json({{"bound", answerOf({"analyze", "examples/phases2.c"})["bound"]["text"]},
                           {"graphs", 2},
                           {"splits", true},
                           {"runs", 21},
                           {"lower", 1},
                           {"loop", true}}));
}

BOOST_AUTO_TEST_CASE(runs_that_depend_on_a_recursive_result_meet_their_exact_bound) {
  write("a.c", "int g(int n) { return n > 0 ? g(n - 1) + 2 : 0; } void f(int n) { for (int i = g(n); i > 0; i--); }");
  BOOST_CHECK(phasebound({"analyze", "a.c", "--function", "f", "--report", "report.html"}).exitStatus == 0);
  const Json seen = inBrowser("report.html", R"(
    const bound = all('#runs polyline')[0].points;
    return all('#runs circle').filter((run, i) => Math.abs(run.cy.baseVal.value - bound[i].y) < 0.01).length;)");
  BOOST_TEST(seen == 21);
}

BOOST_AUTO_TEST_CASE(the_guilty_loop_is_marked_and_names_stay_text) {
  write("<img>.ari", "(format LCTRS)(fun |<img>&lt;\"\\| (-> Int Int))(entrypoint |<img>&lt;\"\\|)\n(rule "
                     "(|<img>&lt;\"\\| x) (|<img>&lt;\"\\| x))");
  BOOST_CHECK(phasebound({"analyze", "<img>.ari", "--report", "report.html"}).exitStatus == 0);
  const Json seen = inBrowser("report.html", R"(
    return [all('.guilty').length > 0, all('img').length, all('.node text')[0].textContent == '<img>&lt;"\\'];)");
  BOOST_TEST(seen == Json({true, 0, true}));
}

BOOST_AUTO_TEST_CASE(without_graphviz_the_rest_appears) {
  BOOST_CHECK(shell("PATH=$PWD \"$0\" analyze examples/phases1.koat --report report.html").exitStatus == 0);
  for (const char* part : {"Graphviz is not installed", "2*nat(x)", "Cost relations", "id=runs"})
    BOOST_TEST(has(read("report.html"), part), part);
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
