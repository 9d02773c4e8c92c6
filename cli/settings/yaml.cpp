#include "cli/settings/yaml.hpp"

#include <yaml-cpp/eventhandler.h>

#include <filesystem>
#include <sstream>

namespace phasebound::cli {

namespace {

constexpr std::size_t mostBytes = std::size_t{1} << 20U;
constexpr std::size_t mostValues = 100'000;
constexpr std::size_t deepestValue = 16;
constexpr const char* advice = "; put the whole value in quotes";

/// Counts the documents, and refuses a value whose beginning YAML would drop in silence: it reads `! (n <= 5)` as a tag
/// and `(n <= 5)`, and `&& x > 0` as an anchor and `x > 0`.
class Inspector : public YAML::EventHandler {
public:
  explicit Inspector(const Source& source) : source_(source) {}

  std::size_t documents = 0;
  YAML::Mark lastDocument;

  void OnDocumentStart(const YAML::Mark& mark) override {
    ++documents;
    lastDocument = mark;
  }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t) override { inspect(mark); }
  void OnAlias(const YAML::Mark&, YAML::anchor_t) override {}
  void OnScalar(const YAML::Mark& mark, const std::string&, YAML::anchor_t, const std::string&) override {
    inspect(mark);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t, YAML::EmitterStyle::value) override {
    inspect(mark);
  }
  void OnSequenceEnd() override {}
  void OnMapStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t, YAML::EmitterStyle::value) override {
    inspect(mark);
  }
  void OnMapEnd() override {}

private:
  /// The mark of a node stands before its tag and its anchor. Blanks and comments may lie between them.
  void inspect(const YAML::Mark& mark) const {
    const std::string& text = source_.text();
    auto at = static_cast<std::size_t>(mark.pos);
    while (at < text.size() && (text[at] == '!' || text[at] == '&')) {
      const std::size_t end = text.find_first_of(" \t\n,[]{}", at);
      const std::string word = text.substr(at, end - at);
      if (!isMeant(word))
        source_.fail(at, "YAML reads '" + word + "' as " + (word[0] == '!' ? "a tag" : "an anchor") +
                             ", and not as part of the value" + advice);
      at = text.find_first_not_of(" \t\n", end);
      while (at < text.size() && text[at] == '#')
        at = text.find_first_not_of(" \t\n", text.find('\n', at));
    }
  }

  /// Whether it is one of YAML's own tags, or an anchor with a name.
  static bool isMeant(const std::string& word) {
    if (word[0] == '!')
      return contains(Names{"!!str", "!!int", "!!float", "!!bool", "!!null", "!!seq", "!!map"}, word);
    return all(word.substr(1),
               [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-' || c == '.' || c >= 0x80U; });
  }

  const Source& source_;
};

/// YAML forbids tabs in indentation, but editors put them there.
Source withoutLeadingTabs(const Source& source) {
  std::string text;
  bool isLeading = true;
  for (const char c : source.text()) {
    isLeading = c == '\n' || (isLeading && (c == ' ' || c == '\t'));
    text += c == '\t' && isLeading ? std::string(4, ' ') : std::string(1, c);
  }
  return {source.name(), text};
}

} // namespace

YamlFile::YamlFile(const Source& source) : source_(withoutLeadingTabs(source)) {
  if (source.text().size() > mostBytes)
    source.fail(0, "the configuration is larger than the limit of 1 MB");
  try {
    // A stray comma makes the library find empty documents without end, so it is asked for two at most.
    std::istringstream stream(source_.text());
    YAML::Parser parser(stream);
    Inspector inspector(source_);
    while (inspector.documents < 2 && parser.HandleNextDocument(inspector)) {
    }
    if (inspector.documents > 1)
      throw InputError("a configuration is one YAML document", placeOf(inspector.lastDocument));
    root_ = YAML::Load(source_.text());
  } catch (const YAML::Exception& error) {
    const Place place = placeOf(error.mark);
    const bool hasIndicator = place.lineText.find_first_of("!&*|>%@`") != std::string::npos;
    throw InputError("this is no YAML: " + error.msg + (hasIndicator ? advice : ""), place);
  }
  std::size_t count = 0;
  checkSize(root_, 0, count);
}

void YamlFile::checkSize(const YAML::Node& node, std::size_t depth, std::size_t& count) const {
  count += node.IsScalar() ? 1 + node.Scalar().size() / 100 : 1;
  if (count > mostValues || depth > deepestValue)
    fail(node, "with its aliases expanded, the configuration passes the limit of " + std::to_string(mostValues) +
                   " values or " + std::to_string(deepestValue) + " levels");
  for (const auto& item : node)
    checkSize(node.IsMap() ? item.second : static_cast<const YAML::Node&>(item), depth + 1, count);
}

Place YamlFile::placeOf(const YAML::Mark& mark) const {
  return source_.placeAt(static_cast<std::size_t>(std::max(mark.line, 0)) + 1,
                         static_cast<std::size_t>(std::max(mark.column, 0)) + 1);
}

void YamlFile::fail(const YAML::Node& node, const std::string& cause) const {
  throw InputError(cause, placeOf(node.Mark()));
}

std::vector<std::pair<Value, YAML::Node>> YamlFile::entries(const YAML::Node& map) const {
  if (!map.IsMap() && !map.IsNull())
    fail(map, "expected keys and values, such as 'cfr: before'");
  std::vector<std::pair<Value, YAML::Node>> result;
  std::set<std::string> seen;
  for (const auto& entry : map) {
    const Value key = scalar(entry.first);
    if (!seen.insert(key.text).second)
      key.fail("'" + key.text + "' stands twice");
    result.emplace_back(key, entry.second);
  }
  return result;
}

Value YamlFile::scalar(const YAML::Node& node) const {
  if (!node.IsScalar())
    fail(node, std::string("expected a single value") +
                   (node.Style() == YAML::EmitterStyle::Flow ? "; if its brackets are text, put it in quotes" : ""));
  Place place = placeOf(node.Mark());
  constexpr std::size_t longestLineKept = 1000;
  if (place.lineText.size() > longestLineKept)
    place.lineText = std::string();
  return {node.Scalar(), std::move(place)};
}

std::vector<Value> YamlFile::scalars(const YAML::Node& node) const {
  if (!node.IsSequence())
    return {scalar(node)};
  std::vector<Value> values;
  for (const YAML::Node& item : node)
    values.push_back(scalar(item));
  return values;
}

Choice YamlFile::choiceOf(const Value& key, const YAML::Node& node, const Names& otherKeys) const {
  Names names = mapped(options(), &Option::name);
  const auto position = positionOf(names, key.text);
  append(names, otherKeys);
  if (!position)
    key.fail("'" + key.text + "' is no option" + suggestion(key.text, names));
  if (node.IsNull())
    key.fail("'" + key.text + "' has no value");

  const Option& option = options()[*position];
  std::vector<Value> values;
  if (option.kind == Option::Kind::single || option.kind == Option::Kind::toggle) {
    values = {scalar(node)};
  } else if (option.kind == Option::Kind::list && node.IsScalar()) {
    values = itemsOf(scalar(node));
  } else if (!node.IsMap() || (option.kind != Option::Kind::table && option.name != "at")) {
    values = scalars(node);
  } else {
    for (const auto& [name, entry] : entries(node))
      for (const Value& value : scalars(entry))
        values.push_back({name.text + (option.kind == Option::Kind::table ? ": " : "=") + value.text, value.place});
  }

  // What the analysis reads is found from the file's folder. A bare name of a program is looked up on PATH.
  const std::filesystem::path folder = std::filesystem::path(source_.name()).parent_path();
  for (Value& value : values)
    if (contains(Names{"include", "project", "stack-usage", "cache"}, option.name) ||
        ((option.name.ends_with("-path") || option.name == "allow-compiler") &&
         value.text.find('/') != std::string::npos))
      value.text = folder / value.text;
  return {&option, std::move(values)};
}

} // namespace phasebound::cli
