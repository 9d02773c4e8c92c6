#include "cli/output/progress.hpp"
#include "cli/output/table.hpp"
#include "support/shell.hpp"

#include <set>

namespace phasebound::tests {

BOOST_FIXTURE_TEST_SUITE(batch_test, Sandbox)

namespace {

std::vector<Json> rowsIn(const std::string& folder) {
  const Words lines =
      core::filtered(core::split(read(folder + "/results.jsonl"), '\n'), std::not_fn(&std::string::empty));
  return core::mapped(lines, [](const std::string& line) { return Json::parse(line); });
}

void checkEachJobOnce(const std::string& folder, std::size_t count) {
  std::set<std::string> jobs;
  for (const Json& row : rowsIn(folder))
    jobs.insert(row["input"].dump() + row["configuration"].dump());
  BOOST_TEST(jobs.size() == count);
  BOOST_TEST(rowsIn(folder).size() == count);
}

void writePrograms(int count) {
  for (int i = 0; i < count; ++i)
    write("work/set/deep/p" + std::to_string(i) + ".koat",
          koatFile("start(x) -> start(x - 1) :|: x > " + std::to_string(i)));
}

std::string batchErrors() {
  return phasebound({"batch", "work/batch.yaml", "--out", "out"}).errors;
}

/// A batch's results, with one answer for each program.
void writeResults(const std::string& folder, const std::vector<std::pair<std::string, std::string>>& answers) {
  std::string text;
  for (std::size_t i = 0; i < answers.size(); ++i)
    text += Json{{"input", folder + "/set/p" + std::to_string(i) + ".koat"},
                 {"configuration", "main"},
                 {"status", "bounded"},
                 {"variables", {"x", "y"}},
                 {"bound", {{"text", answers[i].first}, {"complexity", answers[i].second}}},
                 {"seconds", 1}}
                .dump() +
            "\n";
  write(folder + "/results.jsonl", text);
}

} // namespace

BOOST_AUTO_TEST_CASE(whatever_becomes_of_a_job_is_one_row) {
  writePrograms(1);
  write("work/bad.koat", "(RULES oops");
  write("work/crash", "#!/bin/sh\nkill -KILL $$");
  write("work/slow", "#!/bin/sh\nsleep 60");
  write("work/batch.yaml",
        "inputs: ['set/**/*.koat', bad.koat, gone.koat]\nconfigurations:\n  cost:\n  ends: {command: terminate}\n"
        "  crash: {solver: koat, solver-path: ./crash}\n  slow: {solver: koat, solver-path: ./slow, timeout: 0.5}\n  "
        "small: {memory: 1}\n");
  BOOST_CHECK(phasebound({"batch", "work/batch.yaml", "--out", "out"}).exitStatus == 0);
  checkEachJobOnce("out", 15);
  std::map<std::string, Json> rows;
  for (const Json& row : rowsIn("out"))
    rows[row["configuration"].get<std::string>() + " " + row["input"].get<std::string>()] = row;
  BOOST_TEST(rows["cost set/deep/p0.koat"]["bound"]["text"] == "nat(x)");
  BOOST_TEST(rows["ends set/deep/p0.koat"]["status"] == "terminates");
  BOOST_TEST(rows["slow set/deep/p0.koat"]["status"] == "timeout");
  BOOST_TEST(has(rows["crash set/deep/p0.koat"]["message"], "crashed"));

#ifndef PHASEBOUND_SANITIZED
  BOOST_TEST(has(rows["small set/deep/p0.koat"]["message"], "memory limit"));
#endif

  BOOST_TEST(has(rows["cost bad.koat"]["message"], "bad.koat:1:"));
  BOOST_TEST(has(rows["cost gone.koat"]["message"], "cannot read"));
  BOOST_TEST(has(read("out/results.csv"), "set/deep/p0.koat,cost,bounded,O(n),nat(x),x,"));
}

BOOST_AUTO_TEST_CASE(a_killed_batch_resumes) {
  writePrograms(8);
  // The stand-in solver answers three times, and then waits until it may go on.
  write("work/tool", "#!/bin/sh\n[ $1 = --version ] && exit\necho >> calls\nwhile [ $(wc -l < calls) -gt 3 ] && [ ! -e "
                     "go ]; do sleep 0.02; done\necho MAYBE");
  write("work/batch.yaml", "inputs: set\njobs: 1\nsolver: koat\nsolver-path: ./tool");
  for (const std::string signal : {"KILL", "INT"}) {
    (void)shell("rm -rf out go; : > calls; set -m; phasebound batch work/batch.yaml --out out &\n"
                "while [ $(wc -l < calls) -lt 4 ] && kill -0 $!; do sleep 0.02; done; kill -" +
                signal + " $!; wait; touch go");
    checkEachJobOnce("out", 3);
    write("out/results.jsonl", read("out/results.jsonl") + R"({"schema":"phasebound.result/1","sta)");
    BOOST_TEST(has(batchErrors(), "3 results are up to date, and 5 jobs are left"));
    checkEachJobOnce("out", 8);
  }
}

BOOST_AUTO_TEST_CASE(a_batch_resumes_after_its_disk_was_full) {
  writePrograms(12);
  write("work/batch.yaml", "inputs: set");
  const auto stopped = shell("(ulimit -f 1; phasebound batch work/batch.yaml --out out) 2>&1 | tail -1");
  BOOST_CHECK_MESSAGE(stopped.exitStatus == 3 && has(stopped.output, "The same command resumes"), stopped.output);
  BOOST_TEST(has(batchErrors(), "are up to date"));
  checkEachJobOnce("out", 12);
}

BOOST_AUTO_TEST_CASE(what_changed_is_run_again) {
  writePrograms(3);
  write("work/batch.yaml", "inputs: set\nconfigurations: {a: {cfr: none}, b: {cfr: before}}");
  (void)batchErrors();
  BOOST_TEST(has(batchErrors(), "and 0 jobs are left"));
  write("work/set/deep/p1.koat", koatFile("start(x) -> stop(x)"));
  BOOST_TEST(has(batchErrors(), "and 2 jobs are left"));
  write("work/batch.yaml", "inputs: set\nconfigurations: {a: {cfr: none}, b: {cfr: after}}");
  BOOST_TEST(has(batchErrors(), "and 3 jobs are left"));
  BOOST_TEST(has(shell("cp \"$0\" newer; echo >> newer; ./newer batch work/batch.yaml --out out").errors, "[6/6]"));
  checkEachJobOnce("out", 6);
}

BOOST_AUTO_TEST_CASE(a_merge_names_the_missing_shard) {
  writePrograms(7);
  write("work/batch.yaml", "inputs: set");
  const auto runShard = [](const std::string& index) {
    BOOST_CHECK(shell("SLURM_ARRAY_TASK_ID=" + index + " scripts/slurm-batch 3 work/batch.yaml out").exitStatus == 0);
  };
  runShard("1");
  runShard("3");
  checkRefusal({"batch", "work/batch.yaml", "--out", "out", "--merge"}, "shard 2/3 is missing", 1);
  runShard("2");
  BOOST_CHECK(phasebound({"batch", "work/batch.yaml", "--out", "out", "--merge"}).exitStatus == 0);
  checkEachJobOnce("out", 7);
}

BOOST_AUTO_TEST_CASE(slurm_gets_nothing_of_a_bad_batch_file) {
  write("tools/sbatch", "#!/bin/sh\necho submitted >> queue\necho 7\n");
  const auto submit = [](const std::string& options) {
    write("batch.yaml", "inputs: examples/phases1.koat\n" + options);
    return shell("PATH=$PWD/tools:$PATH scripts/slurm-batch 2 batch.yaml out");
  };
  const core::ProcessResult refused = submit("timout: 3");
  BOOST_CHECK(refused.exitStatus == 2 && has(refused.errors, "batch.yaml:2:1: error: 'timout' is no option"));
  BOOST_TEST((!std::filesystem::exists("queue") && !std::filesystem::exists("out")));
  BOOST_CHECK(submit("cfr: BEFORE").exitStatus == 0);
  BOOST_TEST(read("queue") == "submitted\nsubmitted\n");
}

BOOST_AUTO_TEST_CASE(a_terminal_gets_a_bar) {
  std::ostringstream out;
  cli::Progress(out, true, 4).finished("job", "bounded");
  BOOST_TEST(has(out.str(), "\r[#####...............] 1/4, 1 bounded, "));
  BOOST_TEST(has(out.str(), " left"));
}

BOOST_AUTO_TEST_CASE(compare_goes_by_class_and_then_by_bound) {
  writeResults("old", {{"nat(x)", "O(n)"},
                       {"nat(x)^2", "O(n^2)"},
                       {"nat(x + y)", "O(n)"},
                       {"nat(x)", "O(n)"},
                       {"log(2, nat(x))", "O(log(n))"}});
  writeResults("new", {{"nat(x)^2", "O(n^2)"},
                       {"nat(x)", "O(n)"},
                       {"nat(x) + nat(y)", "O(n)"},
                       {"nat(y)", "O(n)"},
                       {"log(3, nat(x))", "O(log(n))"}});
  const Json answer = answerOf({"compare", "old", "new"});
  const Json& pair = answer["pairs"][0];
  BOOST_TEST(pair["better"] == Json({"old/set/p0.koat"}));
  BOOST_TEST(pair["worse"] == Json({"old/set/p1.koat"}));
  BOOST_TEST(pair["equal"][0]["bounds"] == "proved no larger");
  BOOST_TEST((pair["equal"][1]["bounds"] == "incomparable" && pair["equal"][1].contains("smaller_at") &&
              pair["equal"][1].contains("larger_at")));
  BOOST_TEST(pair["equal"][2]["bounds"] == "no smaller where sampled");
  BOOST_TEST(answer["regressions"].size() == 2);
  checkRefusal({"compare", "old", "new", "--fail-on-regression"}, "regression on old/set/p0.koat", 1);
  BOOST_CHECK(phasebound({"compare", "old", "old/results.jsonl", "--fail-on-regression"}).exitStatus == 0);
}

BOOST_AUTO_TEST_CASE(compare_reads_tables_and_flags_what_a_lower_bound_refutes) {
  writeResults("run", {{"nat(x)", "O(n)"}, {"nat(x)*log(2, nat(x))", "O(n*log(n))"}});
  for (const std::string table : {"LOWER\tName\tpeer\n2\tp0.koat\t3\n1\tp1.koat\t2\n",
                                  "\xEF\xBB\xBFname;lower;peer\r\n\"p0.koat\";2;3\r\n\r\np1.koat;1; 2\r\n"}) {
    const Json answer = answerOf({"compare", "run", write("table.csv", table)});
    BOOST_TEST(
        answer["conflicts"] ==
        Json::parse(R"j([{"configuration": "main", "program": "run/set/p0.koat", "answer": "O(n)", "lower": "2"}])j"));
    BOOST_TEST(answer["pairs"][0]["equal"].size() == 1);
  }
  checkRefusal({"compare", write("table.csv", "name,peer\np,fast")}, "table.csv:2:3: error: 'fast' is no answer");
}

BOOST_AUTO_TEST_CASE(a_name_stays_text_in_every_table) {
  const cli::Table table{"", {"name"}, {{"=1+1"}, {"<b>a_b|\\c&\"</b>\x1B"}}};
  BOOST_TEST(csvText(table) == "name\n'=1+1\n\"<b>a_b|\\c&\"\"</b>\x1B\"\n");
  BOOST_TEST(has(markdownText(table), R"(\<b\>a\_b\|\\c\&)"));
  BOOST_TEST(has(latexText(table), R"(a\_b\textbar{}\textbackslash{}c\&)"));
  BOOST_TEST(has(htmlText(table), "&lt;b&gt;a_b|\\c&amp;&quot;"));
  BOOST_TEST(!has(plainText(table), "\x1B"));
}

BOOST_AUTO_TEST_CASE(compare_misses_no_lower_bound_no_function_and_no_program) {
  writeResults("run", {{"nat(x)", "O(n)"}, {"nat(x)", "O(n)"}});
  write("strong.tsv", "name\tpeer\np0.koat\tWORST_CASE(Omega(n^2),O(n^2))\n");
  BOOST_TEST(
      answerOf({"compare", "run", "strong.tsv", write("weak.tsv", "name\tlower\np0.koat\t1\n")})["conflicts"].size() ==
      1);
  writeResults("fewer", {{"nat(x)", "O(n)"}});
  checkRefusal({"compare", "run", "fewer", "--fail-on-regression"}, "has no result", 1);
  write("two.json",
        phasebound({"analyze", write("two.c", "void a(int n) { while (n-- > 0); } void b(void) { for (;;); }"),
                    "--format", "json"})
            .output);
  BOOST_TEST(answerOf({"compare", "two.json"})["configurations"][0]["classes"] == Json({{"O(n)", 1}, {"diverges", 1}}));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace phasebound::tests
