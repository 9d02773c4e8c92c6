#include "phasebound/cli/config.hpp"

#include "phasebound/cli/options.hpp"

#include <yaml-cpp/yaml.h>

#include <filesystem>
#include <set>

namespace phasebound::cli {
namespace {

class Config {
public:
  explicit Config(const Source& source) : source_(source) {}

  void apply(Settings& settings) const {
    const std::vector<YAML::Node> documents = load();
    if (documents.size() > 1)
      fail(documents[1], "a configuration is one YAML document");
    if (documents.empty() || documents[0].IsNull())
      return;
    if (!documents[0].IsMap())
      fail(documents[0], "expected keys and values, such as 'cfr: before'");
    const Names names = mapped(options(), &Option::name);
    std::set<std::string> seen;
    for (const auto& entry : documents[0]) {
      const Value key = scalar(entry.first);
      const auto position = positionOf(names, key.text);
      if (!position)
        key.fail("'" + key.text + "' is no option" + suggestion(key.text, names));
      if (!seen.insert(key.text).second)
        key.fail("'" + key.text + "' stands twice");
      if (entry.second.IsNull())
        key.fail("'" + key.text + "' has no value");
      const Option& option = options()[*position];
      option.apply(settings, valuesOf(entry.second, option));
    }
    if (seen.contains("solver-path") && settings.solver.path.find('/') != std::string::npos)
      settings.solver.path = std::filesystem::path(source_.name()).parent_path() / settings.solver.path;
  }

private:
  [[nodiscard]] Place placeOf(const YAML::Mark& mark) const {
    return source_.placeAt(static_cast<std::size_t>(std::max(mark.line, 0)) + 1,
                           static_cast<std::size_t>(std::max(mark.column, 0)) + 1);
  }

  [[noreturn]] void fail(const YAML::Node& node, const std::string& cause) const {
    throw InputError(cause, placeOf(node.Mark()));
  }

  [[nodiscard]] std::vector<YAML::Node> load() const {
    try {
      return YAML::LoadAll(source_.text());
    } catch (const YAML::Exception& error) {
      throw InputError("this is no YAML: " + error.msg, placeOf(error.mark));
    }
  }

  [[nodiscard]] Value scalar(const YAML::Node& node) const {
    if (!node.IsScalar())
      fail(node, "expected a single value");
    return {node.Scalar(), placeOf(node.Mark())};
  }

  [[nodiscard]] std::vector<Value> scalars(const YAML::Node& node) const {
    if (!node.IsSequence())
      return {scalar(node)};
    std::vector<Value> values;
    for (const YAML::Node& item : node)
      values.push_back(scalar(item));
    return values;
  }

  [[nodiscard]] std::vector<Value> valuesOf(const YAML::Node& node, const Option& option) const {
    if (option.kind == Option::Kind::single || option.kind == Option::Kind::toggle)
      return {scalar(node)};
    if (option.kind == Option::Kind::list && node.IsScalar())
      return itemsOf(scalar(node));
    if (!node.IsMap() || (option.kind != Option::Kind::table && option.name != "at"))
      return scalars(node);
    std::vector<Value> values;
    for (const auto& entry : node)
      for (const Value& value : scalars(entry.second))
        values.push_back(
            {scalar(entry.first).text + (option.kind == Option::Kind::table ? ": " : "=") + value.text, value.place});
    return values;
  }

  const Source& source_;
};

} // namespace

void applyConfig(const Source& source, Settings& settings) {
  Config(source).apply(settings);
}

} // namespace phasebound::cli
