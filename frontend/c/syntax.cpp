#include "phasebound/frontend/c/syntax.hpp"

#include "phasebound/core/support/containers.hpp"
#include "phasebound/core/support/process.hpp"

#include <nlohmann/json.hpp>

#include <filesystem>
#include <regex>

namespace phasebound::frontend::c {
namespace {

using namespace core;
using Json = nlohmann::json;

/// Clang gets the decoded text, whichever way the file was saved.
constexpr std::string_view inputFile = "/dev/stdin";
constexpr std::size_t mostOutput = std::size_t{1} << 30U;
constexpr std::size_t deepestNode = 2000;

/// Builds the tree from the parser's events. Clang states a file or a line only where it differs from the last one
/// that it printed, so every position has to be read, in order.
class TreeBuilder : public nlohmann::json_sax<Json> {
public:
  explicit TreeBuilder(const Source& source) : source_(source) {}

  Syntax root;

  bool key(std::string& name) override {
    key_ = name;
    return true;
  }

  bool start_object(std::size_t /*size*/) override {
    const bool isNode = path_.empty() || (path_.back().isList && path_.back().holdsNodes);
    if (isNode)
      open_.push_back(open_.empty() ? &root : &open_.back()->children.emplace_back());
    if (open_.size() > deepestNode)
      source_.fail(0, "the program nests more than " + std::to_string(deepestNode) + " deep");
    path_.push_back({isNode ? "" : key_, false, isNode});
    return true;
  }

  bool end_object() override {
    if (path_.back().holdsNodes)
      open_.pop_back();
    else if (isInInput_)
      place(*open_.back(), path_.back().key);
    path_.pop_back();
    return true;
  }

  bool start_array(std::size_t /*size*/) override {
    path_.push_back({key_, true, path_.back().holdsNodes && (key_ == "inner" || key_ == "array_filler")});
    return true;
  }

  bool end_array() override {
    path_.pop_back();
    return true;
  }

  bool string(std::string& text) override {
    if (key_ == "file" && path_.back().key != "includedFrom")
      isInInput_ = text == inputFile;
    else if (std::string* field = fieldFor(*open_.back()))
      *field = std::move(text);
    else if (key_ == "init")
      open_.back()->isMarked = true;
    return true;
  }

  bool number_unsigned(number_unsigned_t number) override {
    if (key_ == "line" || key_ == "offset")
      (key_ == "line" ? line_ : offset_) = number;
    else if (key_ == "value")
      open_.back()->value = std::to_string(number);
    return true;
  }

  bool boolean(bool holds) override {
    if (key_ == "isPostfix" || key_ == "isArrow")
      open_.back()->isMarked = holds;
    return true;
  }

  bool null() override { return true; }
  bool number_integer(number_integer_t /*number*/) override { return true; }
  bool number_float(number_float_t /*number*/, const std::string& /*text*/) override { return true; }
  bool binary(binary_t& /*bytes*/) override { return true; }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const Json::exception& error) override {
    throw Fault(std::string("cannot read what Clang printed: ") + error.what());
  }

private:
  struct Level {
    std::string key;
    bool isList;
    /// Whether it is a node, or a list of them.
    bool holdsNodes;
  };

  void place(Syntax& node, const std::string& end) {
    if (end == "begin") {
      node.line = line_;
      begin_ = offset_;
    } else if (end == "end" && node.is("ParmVarDecl") && node.line != 0 && begin_ <= offset_ &&
               offset_ < source_.text().size())
      node.otherType = source_.text().substr(begin_, offset_ + 1 - begin_);
  }

  [[nodiscard]] std::string* fieldFor(Syntax& node) const {
    const Level& level = path_.back();
    if (level.holdsNodes)
      return ownField(node);
    if (!path_[path_.size() - 2].holdsNodes)
      return nullptr;
    if (level.key == "referencedDecl" && (key_ == "id" || key_ == "name"))
      return key_ == "id" ? &node.id : &node.name;
    if (level.key == "referencedDecl" && key_ == "kind")
      return &node.operation;
    // The type without typedefs comes first, where there is one.
    std::string& type = level.key == "type" ? node.type : node.otherType;
    const bool isType = level.key == "type" || level.key == "computeResultType" || level.key == "argType";
    return isType && type.empty() && (key_ == "qualType" || key_ == "desugaredQualType") ? &type : nullptr;
  }

  [[nodiscard]] std::string* ownField(Syntax& node) const {
    if (key_ == "id" || key_ == "declId" || key_ == "targetLabelDeclId")
      return &node.id;
    if (key_ == "opcode" || key_ == "castKind" || key_ == "storageClass")
      return &node.operation;
    if (key_ == "kind" || key_ == "name")
      return key_ == "kind" ? &node.kind : &node.name;
    return key_ == "value" ? &node.value : nullptr;
  }

  const Source& source_;
  std::vector<Level> path_;
  std::vector<Syntax*> open_;
  std::string key_;
  bool isInInput_ = false;
  std::size_t line_ = 0;
  std::size_t offset_ = 0;
  std::size_t begin_ = 0;
};

[[noreturn]] void refuse(const Source& source, const ProcessResult& result) {
  constexpr std::size_t longestLine = 1000;
  const std::regex diagnostic(R"((.*):(\d{1,9}):(\d{1,9}): (?:fatal )?error: (.*))");
  const std::vector<std::string> lines = split(result.errors, '\n');
  for (std::string line : lines) {
    line.resize(std::min(line.size(), longestLine));
    if (std::smatch parts; std::regex_match(line, parts, diagnostic)) {
      const std::size_t row = std::stoul(parts[2]);
      const std::size_t column = std::stoul(parts[3]);
      throw InputError(parts[4],
                       parts.str(1) == inputFile ? source.placeAt(row, column) : Place{parts[1], row, column});
    }
  }
  throw Fault("Clang failed" + (lines[0].empty() ? "" : ": " + lines[0]));
}

} // namespace

const Syntax& Syntax::bare() const {
  const Syntax* node = this;
  while (node->is("ParenExpr") || node->is("ImplicitCastExpr") || node->operation == "__extension__")
    node = &node->children.at(0);
  return *node;
}

Syntax parse(const Source& source, const ClangOptions& options) {
  if (!isInstalled(options.path))
    throw Fault("C is parsed by Clang, and '" + options.path +
                "' was not found. Install it (on Debian: apt install clang), or give its path as clang-path");
  const std::filesystem::path folder = std::filesystem::path(source.name()).parent_path();
  // Newer versions refuse what older programs do all the time, unless these are off.
  std::vector<std::string> command{
      options.path,      "-fsyntax-only",          "-Xclang", "-ast-dump=json",
      "-Wno-everything", "-fno-caret-diagnostics", "-iquote", folder.empty() ? "." : folder.string()};
  for (const std::string& include : options.includeFolders)
    append(command, std::array<std::string, 2>{"-I", include});
  for (const std::string& macro : options.macros)
    append(command, std::array<std::string, 2>{"-D", macro});
  append(command, std::array<std::string, 3>{"-x", "c", std::string(inputFile)});

  const ProcessResult result = run(command, {.input = source.text(), .mostOutput = mostOutput});
  if (result.output.size() >= mostOutput)
    source.fail(0, "Clang's syntax tree of this file is larger than 1 GB");
  if (result.exitStatus != 0)
    refuse(source, result);
  TreeBuilder builder(source);
  Json::sax_parse(result.output, &builder);
  return std::move(builder.root);
}

} // namespace phasebound::frontend::c
