// The public interface. Each operation is a command of the program, and gives what that command would.
//
// Bad input and bad options throw std::runtime_error, with the message that the program prints. The analyses have
// global state, so only one thread may use them.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace phasebound {

struct Answer {
  /// "bounded", "terminates", "unknown" or "timeout".
  std::string status;
  /// The formula, such as "nat(n)^2 + 1", and its class, such as "O(n^2)". Both are empty without a bound.
  std::string bound;
  std::string complexity;
  /// Whether a run was found that never ends.
  bool diverges = false;
  /// All of the answer, in the schema phasebound.result/1.
  std::string json;
  /// The proof, if one was asked for and found.
  std::optional<std::string> certificate;
  /// Without a bound: one with symbols, such as "nat(n)*iterations(probe.c:3)", or empty. `json` says what they mean.
  std::string relative;
};

/// A program for another tool.
struct Text {
  std::string text;
  std::vector<std::string> warnings;
};

struct Judgement {
  bool isAccepted = false;
  /// What is proved, or the first step that does not hold.
  std::string text;
};

/// The answer for one function of a C program. It has no certificate.
struct FunctionCost {
  std::string function;
  std::string file;
  std::size_t line = 0;
  Answer answer;
  /// What the bound rests on, and the functions whose cost it leaves out.
  std::vector<std::string> assumptions;
  std::vector<std::string> uncounted;
};

struct CostTable {
  /// In the order of the files.
  std::vector<FunctionCost> functions;
  /// The files that could not be read.
  std::vector<std::string> refused;
  std::vector<std::string> warnings;
  /// All of it, in the schema phasebound.result/1. That is what `compareResults` reads.
  std::string json;
};

/// A function or a program whose later result is worse.
struct Regression {
  std::string message;
  /// Of a C function: the loop or the call that is the likely cause. Otherwise they are empty and 0.
  std::string function;
  std::string file;
  std::size_t line = 0;
};

struct Changes {
  /// False if there is a regression, or if the results cannot show that there is none. Then `warnings` say why.
  bool passes = false;
  std::vector<Regression> regressions;
  std::vector<std::string> warnings;
  /// All of it, in the schema phasebound.comparison/1.
  std::string json;
};

/// As `phasebound compare --fail-on-regression`. The first of `paths` is the baseline.
[[nodiscard]] Changes compareResults(const std::vector<std::string>& paths);

enum class Certify : bool { no, yes };

class Program {
public:
  /// One file in any format, or several of C. `options` is the text of a YAML configuration. Its `timeout` holds for
  /// each operation, and the keys that name an output have no effect.
  [[nodiscard]] static Program read(const std::vector<std::string>& paths, const std::string& options = "");
  /// The same for a text, as if it were the file `name`.
  [[nodiscard]] static Program readText(const std::string& name, const std::string& text,
                                        const std::string& options = "");

  /// As `phasebound refine --to FORMAT`.
  [[nodiscard]] Text refine(const std::string& format) const;
  /// As `phasebound analyze` for one function or entry: the option `function`, or else `main`, or else the only one.
  [[nodiscard]] Answer analyse(Certify certify = Certify::no) const;
  /// As `phasebound analyze` for a project: a row for each function of C, or only for the option `function`.
  [[nodiscard]] CostTable analyseFunctions() const;
  /// As `phasebound terminate`.
  [[nodiscard]] Answer prove(Certify certify = Certify::no) const;
  /// As `phasebound check`, for the text of a certificate. The question is the certificate's own, not that of the
  /// options.
  [[nodiscard]] Judgement check(const std::string& certificate) const;
  /// As `phasebound export --to FORMAT`.
  [[nodiscard]] Text exportTo(const std::string& format) const;

private:
  struct State;
  explicit Program(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  std::shared_ptr<const State> state_;
};

} // namespace phasebound
