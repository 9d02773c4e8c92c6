#include "frontend/formats/json.hpp"

#include "frontend/text/infix_parser.hpp"
#include "frontend/text/json_places.hpp"
#include "frontend/text/scope.hpp"
#include "frontend/transform/auxiliaries.hpp"

#include <nlohmann/json.hpp>

#include <set>

namespace phasebound::frontend {
namespace {

using Json = nlohmann::ordered_json;

const JsonShape& systemShape() {
  static const JsonShape shape{
      .schema = "phasebound.system/1", .locationsKey = "locations", .edgesKey = "edges", .sourceKey = "source"};
  return shape;
}

Json parsed(const Source& source) {
  constexpr int deepest = 32;
  std::string text = source.text();
  std::ranges::replace(text, '\t', ' '); // JSON allows none in a string
  try {
    return Json::parse(text, [&](int depth, Json::parse_event_t, Json&) {
      if (depth > deepest)
        source.fail(0, "the JSON nests too deeply");
      return true;
    });
  } catch (const Json::exception& error) {
    const auto [offset, cause] = faultIn(text, error);
    source.fail(offset, "this is no JSON: " + cause);
  }
}

class JsonReader {
public:
  JsonReader(const Source& source, const JsonShape& shape) : source_(source), shape_(shape), root_(parsed(source)) {}

  JsonDocument read() && {
    const Json& root = root_;
    checkKeys(root, {"schema", "form", "entry", shape_.locationsKey, shape_.edgesKey});
    if (const std::string schema = text(at(root, "schema")); schema != shape_.schema)
      fail(root["schema"], "the schema '" + schema + "' is not supported; this version reads " + shape_.schema);
    for (const Json& each : list(at(root, shape_.locationsKey)))
      location(each);
    for (const Json& each : list(at(root, shape_.edgesKey)))
      edge(each);
    if (root.contains("form"))
      document_.form = text(root["form"]);
    if (root.contains("form") && document_.form != "flat" && document_.form != "nested")
      fail(root["form"], "the form must be 'flat' or 'nested'");
    document_.system.entry = idOf(at(root, "entry"));
    return std::move(document_);
  }

private:
  [[noreturn]] void fail(const Json& culprit, const std::string& cause) const {
    source_.fail(offsetOfValue(source_.text(), root_, culprit), cause);
  }

  void checkKeys(const Json& object, const Names& known) const {
    if (!object.is_object())
      fail(object, "expected an object with keys such as '" + known[0] + "'");
    for (const auto& item : object.items())
      if (!contains(known, item.key()))
        fail(item.value(), "the key '" + item.key() + "' is not supported" + suggestion(item.key(), known));
  }

  [[nodiscard]] const Json& at(const Json& object, const std::string& key) const {
    if (!object.contains(key))
      fail(object, "the key '" + key + "' is missing");
    return object[key];
  }

  [[nodiscard]] const Json& list(const Json& value) const {
    if (!value.is_array())
      fail(value, "expected a list, but found a " + std::string(value.type_name()));
    return value;
  }

  [[nodiscard]] const Json& optionalList(const Json& object, const std::string& key) const {
    static const Json none = Json::array();
    return object.contains(key) ? list(object[key]) : none;
  }

  [[nodiscard]] std::string text(const Json& value) const {
    if (!value.is_string() && !value.is_number_integer())
      fail(value, "expected a string, but found a " + std::string(value.type_name()));
    return value.is_string() ? value.get<std::string>() : value.dump();
  }

  [[nodiscard]] Names texts(const Json& values) const {
    return mapped(values, [&](const Json& value) { return text(value); });
  }

  [[nodiscard]] LocationId idOf(const Json& value) const {
    const std::string name = text(value);
    if (!ids_.contains(name))
      fail(value,
           "'" + name + "' is not declared" + suggestion(name, mapped(document_.system.locations, &Location::name)));
    return ids_.at(name);
  }

  void checkVariables(const Names& names, const Json& object) const {
    const Names spelled = plainSpelling().spell(names);
    for (std::size_t i = 0; i < names.size(); ++i)
      if (spelled[i] != names[i])
        fail(object, "'" + names[i] + "' stands twice, or cannot name a variable");
  }

  template <class Read>
  [[nodiscard]] auto embedded(const Json& value, const Names& names, const Read& read) const {
    const Source inner("", text(value));
    try {
      Scope scope(inner, {.declaresOnUse = false, .allowsFractions = true}, names);
      return read(scope, InfixParser(inner).wholeExpression());
    } catch (const InputError& error) {
      fail(value, error.cause());
    }
  }

  [[nodiscard]] Polynomial polynomial(const Json& value, const Names& names) const {
    return embedded(value, names, [](Scope& scope, const Term& term) { return scope.polynomial(term); });
  }

  [[nodiscard]] Guard guard(const Json& constraints, const Names& names) const {
    Guard result;
    for (const Json& value : list(constraints)) {
      const Formula cases = embedded(value, names, [](Scope& scope, const Term& term) { return scope.formula(term); });
      if (cases.size() != 1)
        fail(value, "a constraint must be one comparison other than '!='");
      result.add(Guard(cases[0]));
    }
    return result;
  }

  void location(const Json& object) {
    checkKeys(object, {"name", "origin", "parameters", "outputs", "properties", "assertions"});
    const std::string name = text(at(object, "name"));
    const Names parameters = texts(list(at(object, "parameters")));
    checkVariables(parameters, object["parameters"]);
    if (!ids_.try_emplace(name, document_.system.addLocation(name, parameters)).second)
      fail(object["name"], "'" + name + "' is declared twice");
    Location& result = document_.system.locations.back();
    if (object.contains("origin"))
      result.origin = text(object["origin"]);
    for (const Json& each : optionalList(object, "properties")) {
      const Guard property = guard(each, parameters);
      if (!property.isLinear())
        fail(each, "a property must be linear");
      result.properties.push_back(property.linear());
    }
    for (const Json& cases : optionalList(object, "assertions"))
      result.assertions.push_back(mapped(list(cases), [&](const Json& each) { return guard(each, parameters); }));
    document_.outputs.push_back(mapped(texts(optionalList(object, "outputs")), [&](const std::string& output) {
      const auto position = positionOf(parameters, output);
      if (!position)
        fail(object["outputs"], "the output '" + output + "' is no parameter of '" + name + "'");
      return *position;
    }));
  }

  [[nodiscard]] Call call(const Json& object, const Names& names) const {
    checkKeys(object, {"target", "arguments"});
    Call result{idOf(at(object, "target")),
                mapped(list(at(object, "arguments")), [&](const Json& value) { return polynomial(value, names); })};
    const Location& target = document_.system.locations[result.target];
    if (result.arguments.size() != target.parameters.size() ||
        any(result.arguments, [](const Polynomial& p) { return p.commonDenominator() != 1; }))
      fail(object["arguments"], "a call of '" + target.name + "' needs " + std::to_string(target.parameters.size()) +
                                    " arguments with integer coefficients");
    return result;
  }

  void edge(const Json& object) {
    checkKeys(object, {shape_.sourceKey, "auxiliaries", "guard", "cost", "calls", "lines", "exact"});
    const LocationId source = idOf(at(object, shape_.sourceKey));
    Names names = document_.system.locations[source].parameters;
    Edge result{source, names.size(), texts(optionalList(object, "auxiliaries"))};
    append(names, result.auxiliaries);
    checkVariables(names, object);
    result.guard = guard(optionalList(object, "guard"), names);
    if (object.contains("cost"))
      result.cost = polynomial(object["cost"], names);
    result.calls = mapped(optionalList(object, "calls"), [&](const Json& each) { return call(each, names); });
    for (const Json& line : optionalList(object, "lines")) {
      if (!line.is_number_unsigned())
        fail(line, "a line must be a positive integer");
      result.lines.push_back(line.get<std::size_t>());
    }
    sortUnique(result.lines);
    if (object.contains("exact") && !object["exact"].is_boolean())
      fail(object["exact"], "expected true or false");
    result.isExact = object.value("exact", true);
    document_.system.edges.push_back(tidied(std::move(result)));
  }

  const Source& source_;
  const JsonShape& shape_;
  const Json root_;
  JsonDocument document_;
  std::map<std::string, LocationId> ids_;
};

Names guardTexts(const Guard& guard, const Names& names) {
  return mapped(guard.constraints(), [&](const Constraint& constraint) { return constraint.toString(names); });
}

Json locationJson(const Location& location) {
  const auto conjunction = [&](const Guard& guard) { return guardTexts(guard, location.parameters); };
  Json object{{"name", location.name}, {"origin", location.origin}, {"parameters", location.parameters}};
  if (!location.properties.empty())
    object["properties"] = mapped(location.properties, conjunction);
  if (!location.assertions.empty())
    object["assertions"] =
        mapped(location.assertions, [&](const Assertion& cases) { return mapped(cases, conjunction); });
  return object;
}

Json edgeJson(const TransitionSystem& system, const Edge& edge, const JsonShape& shape) {
  const Names names = system.namesOn(edge);
  const auto text = [&](const Polynomial& value) { return value.toString(names); };
  const auto calls = mapped(edge.calls, [&](const Call& call) {
    return Json{{"target", system.locations[call.target].name}, {"arguments", mapped(call.arguments, text)}};
  });
  Json json{{shape.sourceKey, system.locations[edge.source].name},
            {"auxiliaries", Names(names.begin() + static_cast<std::ptrdiff_t>(edge.arity), names.end())},
            {"guard", guardTexts(edge.guard, names)},
            {"cost", text(edge.cost)},
            {"calls", calls},
            {"lines", edge.lines}};
  if (!edge.isExact)
    json["exact"] = false;
  return json;
}

} // namespace

std::string jsonSchemaOf(const Source& source) {
  const Json root = parsed(source);
  if (!root.is_object() || !root.contains("schema") || !root["schema"].is_string())
    source.fail(offsetOfPointer(source.text(), "/schema"), "the key 'schema' is missing, or is no text");
  return root["schema"].get<std::string>();
}

JsonDocument readJsonDocument(const Source& source, const JsonShape& shape) {
  return JsonReader(source, shape).read();
}

std::string writeJsonDocument(JsonDocument document, const JsonShape& shape) {
  TransitionSystem& system = document.system;
  UniqueNames unique;
  std::vector<Json> locations;
  for (Location& location : system.locations) {
    location.name = unique.take(location.name);
    location.parameters = plainSpelling().spell(location.parameters);
    locations.push_back(locationJson(location));
    if (const std::size_t id = locations.size() - 1; id < document.outputs.size())
      locations.back()["outputs"] = mapped(document.outputs[id], [&](Var i) { return location.parameters[i]; });
  }
  Json root{{"schema", shape.schema}};
  if (!document.form.empty())
    root["form"] = document.form;
  root["entry"] = system.locations[system.entry].name;
  root[shape.locationsKey] = locations;
  root[shape.edgesKey] = mapped(system.edges, [&](const Edge& edge) { return edgeJson(system, edge, shape); });
  return root.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

TransitionSystem readJson(const Source& source) {
  return readJsonDocument(source, systemShape()).system;
}

Written writeJson(const TransitionSystem& system) {
  return {writeJsonDocument({system}, systemShape())};
}

} // namespace phasebound::frontend
