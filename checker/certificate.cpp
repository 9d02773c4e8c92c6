#include "checker/certificate.hpp"

#include "core/support/containers.hpp"
#include "core/support/unicode.hpp"
#include "frontend/text/json_places.hpp"

#include <nlohmann/json.hpp>

#include <set>

namespace phasebound::checker {
namespace {

using Json = nlohmann::json;
using Kind = Step::Kind;

constexpr const char* schema = "phasebound.certificate/1";
constexpr std::size_t deepestJson = 12;
constexpr std::size_t mostValues = 3'000'000;
constexpr std::size_t longestText = 100'000;
const Names stepNames{"split", "have",  "absurd", "use",   "done",  "unfold", "fold", "end",
                      "log",   "power", "return", "above", "among", "floor",  "root", "harmonic"};

/// Refuses, before anything is built, what would take much memory or stack.
void requireModest(const std::string& text) {
  std::size_t depth = 0;
  std::size_t values = 0;
  bool isInString = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    isInString = isInString != (c == '"');
    i += isInString && c == '\\' ? 1 : 0;
    if (isInString)
      continue;
    depth += c == '[' || c == '{' ? 1 : 0;
    depth -= depth > 0 && (c == ']' || c == '}') ? 1 : 0;
    values += c == ',' || c == '[' || c == '{' ? 1 : 0;
    if (depth > deepestJson || values > mostValues)
      throw InputError(depth > deepestJson ? "it is nested too deeply" : "it has too many values");
  }
}

std::size_t indexOf(const Json& json) {
  if (!json.is_number_unsigned())
    throw InputError("expected a natural number, but found a value of the type " + std::string(json.type_name()));
  return json.get<std::size_t>();
}

Rational numberOf(const Json& json) {
  const std::string text = json.is_string() ? json.get<std::string>() : json.is_number_integer() ? json.dump() : "";
  const auto number = text.size() <= longestText ? Rational::parse(text) : std::nullopt;
  if (!number)
    throw InputError("expected an integer, or a fraction in quotes");
  return *number;
}

Json jsonOf(const Rational& number) {
  constexpr std::size_t exactBits = 53;
  const auto whole = number.toInt();
  return whole && number.bits() <= exactBits ? Json(*whole) : Json(number.toString());
}

template <class Read>
auto listOf(const Json& json, const Read& read) {
  if (!json.is_array())
    throw InputError("expected a list, but found a value of the type " + std::string(json.type_name()));
  return mapped(json, read);
}

/// A claim with a key that is not checked would seem to be proved with it.
void requireOnly(const Json& json, const Names& keys) {
  for (const auto& entry : json.get_ref<const Json::object_t&>())
    if (!contains(keys, entry.first))
      throw InputError("there is no rule for the claim's key '" + entry.first + "'");
}

Step stepOf(const Json& json) {
  const auto kind = positionOf(stepNames, json.at(0).get<std::string>());
  if (!kind)
    throw InputError("'" + json[0].get<std::string>() + "' is no step");
  Step step{.kind = Kind(*kind)};
  if (step.kind == Kind::split || step.kind == Kind::have || step.kind == Kind::floor)
    step.term = json.at(1);
  if (step.kind == Kind::fold || step.kind == Kind::returns || (step.kind == Kind::end && json.size() > 1))
    step.target = indexOf(json.at(1));
  if (step.kind == Kind::fold || step.kind == Kind::returns)
    step.position = indexOf(json.at(2));
  if (step.kind == Kind::fold && json.size() > 3)
    step.values = json[3].get<Names>();
  if (step.kind == Kind::log || step.kind == Kind::power) {
    step.base = numberOf(json.at(1));
    step.distance = numberOf(json.at(2));
    step.operands = json.at(3).get<Names>();
    step.lesser = json.at(4).get<Names>();
  }
  if (step.kind == Kind::harmonic) {
    step.base = numberOf(json.at(1));
    step.term = json.at(2);
  }
  if (step.kind == Kind::root) {
    step.base = numberOf(json.at(1));
    step.operands = {json.at(2).get<std::string>()};
    step.lesser = {json.at(3).get<std::string>()};
  }
  if (step.kind == Kind::above || step.kind == Kind::among)
    step.operands = json.at(1).get<Names>();
  for (std::size_t i = 1; i < json.size() && step.kind == Kind::done; ++i)
    step.equalities.emplace_back(indexOf(json[i].at(0)), indexOf(json[i].at(1)));
  for (std::size_t i = 1; i < json.size() && step.kind == Kind::use; ++i) {
    Step::Product& product = step.products.emplace_back(Step::Product{numberOf(json[i].at(0))});
    for (std::size_t j = 1; j < json[i].size(); ++j)
      product.facts.push_back(indexOf(json[i][j]));
  }
  return step;
}

Json jsonOf(const Steps& steps) {
  return mapped(steps, [](const Step& step) {
    Json json = Json::array({stepNames[static_cast<std::size_t>(step.kind)]});
    if (step.kind == Kind::split || step.kind == Kind::have || step.kind == Kind::floor)
      json.push_back(step.term);
    if (step.kind == Kind::fold || step.kind == Kind::returns)
      json.insert(json.end(), {step.target, step.position});
    if (step.kind == Kind::end && step.target != 0)
      json.push_back(step.target);
    if (step.kind == Kind::log || step.kind == Kind::power)
      json.insert(json.end(), {jsonOf(step.base), jsonOf(step.distance), step.operands, step.lesser});
    if (step.kind == Kind::above || step.kind == Kind::among)
      json.push_back(step.operands);
    if (step.kind == Kind::root)
      json.insert(json.end(), {jsonOf(step.base), step.operands[0], step.lesser[0]});
    if (step.kind == Kind::harmonic)
      json.insert(json.end(), {jsonOf(step.base), step.term});
    if (step.values)
      json.push_back(*step.values);
    for (const auto& equality : step.equalities)
      json.push_back(equality);
    for (const auto& [factor, facts] : step.products) {
      Json& product = json.emplace_back(facts);
      product.insert(product.begin(), jsonOf(factor));
    }
    return json;
  });
}

Proof proofOf(const Json& json) {
  const auto callOf = [](const Json& call) {
    return NodeCall{indexOf(call.at("location")),
                    call.contains("arguments") ? std::optional(call["arguments"].get<Names>()) : std::nullopt};
  };
  const auto nodeOf = [&](const Json& node) {
    return ProofNode{.variables = indexOf(node.at("variables")),
                     .calls = listOf(node.at("calls"), callOf),
                     .invariant = node.value("invariant", Names()),
                     .potential = node.value("potential", "0"),
                     .rank = node.value("rank", Names()),
                     .steps = listOf(node.at("steps"), stepOf)};
  };
  const auto summaryOf = [](const Json& summary) {
    return Summary{indexOf(summary.at("location")), summary.at("outcomes"), listOf(summary.at("steps"), stepOf)};
  };
  return {.view = json.value("view", ""),
          .nodes = listOf(json.at("nodes"), nodeOf),
          .start = listOf(json.at("start"), stepOf),
          .slack = numberOf(json.value("slack", Json(0))),
          .summaries = listOf(json.value("summaries", Json::array()), summaryOf)};
}

Json jsonOf(const Proof& proof) {
  Json json{
      {"view", proof.view}, {"nodes", Json::array()}, {"start", jsonOf(proof.start)}, {"slack", jsonOf(proof.slack)}};
  for (const ProofNode& node : proof.nodes) {
    const auto calls = mapped(node.calls, [](const NodeCall& call) {
      return call.arguments ? Json{{"location", call.location}, {"arguments", *call.arguments}}
                            : Json{{"location", call.location}};
    });
    json["nodes"].push_back({{"variables", node.variables},
                             {"calls", calls},
                             {"invariant", node.invariant},
                             {"potential", node.potential},
                             {"rank", node.rank},
                             {"steps", jsonOf(node.steps)}});
  }
  for (const auto& [location, outcomes, steps] : proof.summaries)
    json["summaries"].push_back({{"location", location}, {"outcomes", outcomes}, {"steps", jsonOf(steps)}});
  return json;
}

Move moveOf(const Json& json) {
  if (json.at(0) == "loop")
    return {.loop = Move::Loop{
                .iterations = json.at(1), .arguments = json.at(2), .cost = json.at(3), .length = indexOf(json.at(4))}};
  return {indexOf(json[0]), indexOf(json.at(1)), json.at(2)};
}

Json jsonOf(const std::vector<Move>& moves) {
  return mapped(moves, [](const Move& move) {
    const auto& loop = move.loop;
    return loop ? Json::array({"loop", loop->iterations, loop->arguments, loop->cost, loop->length})
                : Json::array({move.edge, move.call, move.choices});
  });
}

Lasso lassoOf(const Json& json) {
  return {.view = json.value("view", ""),
          .stem = listOf(json.at("stem"), moveOf),
          .set = json.at("set"),
          .cycle = listOf(json.at("cycle"), moveOf),
          .steps = listOf(json.at("steps"), stepOf)};
}

Json jsonOf(const Lasso& lasso) {
  return {{"view", lasso.view},
          {"stem", jsonOf(lasso.stem)},
          {"set", lasso.set},
          {"cycle", jsonOf(lasso.cycle)},
          {"steps", jsonOf(lasso.steps)}};
}

Runs runsOf(const Json& json) {
  return {.view = json.value("view", ""),
          .assumed = indexOf(json.value("case", Json(0U))),
          .moves = listOf(json.at("moves"), moveOf),
          .steps = listOf(json.at("steps"), stepOf)};
}

Json jsonOf(const Runs& runs) {
  return {{"view", runs.view}, {"case", runs.assumed}, {"moves", jsonOf(runs.moves)}, {"steps", jsonOf(runs.steps)}};
}

Json jsonOf(const ClaimedFamily& family, const Names& variables) {
  Json json{{"kind", family.degree ? "polynomial" : "unbounded"},
            {"parameter", family.parameter},
            {"inputs", Json::object()},
            {"cost", family.cost},
            {"from", jsonOf(family.first)}};
  for (std::size_t i = 0; i < variables.size(); ++i)
    json["inputs"][variables[i]] = family.inputs.at(i);
  if (const auto degree = family.degree) {
    const std::string power = *degree == 0 ? "1" : *degree == 1 ? "n" : "n^" + std::to_string(*degree);
    json.update({{"degree", *degree}, {"complexity", "Omega(" + power + ")"}});
  }
  return json;
}

ClaimedFamily familyOf(const Json& json, const Names& variables) {
  ClaimedFamily family{
      .parameter = json.at("parameter"),
      .inputs = mapped(variables, [&](const std::string& name) -> std::string { return json.at("inputs").at(name); }),
      .cost = json.at("cost"),
      .first = numberOf(json.at("from")),
      .degree = json.contains("degree") ? std::optional(indexOf(json["degree"])) : std::nullopt};
  if (jsonOf(family, variables) != json)
    throw InputError("there is no rule for this lower bound");
  return family;
}

ClaimedBound boundOf(const Json& json) {
  requireOnly(json, {"text", "complexity", "degree"});
  return {json.at("text"), json.at("complexity"),
          json.at("degree").is_null() ? std::nullopt : std::optional(indexOf(json["degree"]))};
}

Json jsonOf(const ClaimedBound& bound) {
  return {
      {"text", bound.text}, {"complexity", bound.complexity}, {"degree", bound.degree ? Json(*bound.degree) : Json()}};
}

/// The verdict quotes the claim, so no text of it may begin a line of its own. No formula may hide a part in a comment.
void requirePlain(const Json& json, bool isFormula = false) {
  if (json.is_structured()) {
    for (const auto& entry : json.items()) {
      requirePlain(Json(entry.key()));
      requirePlain(entry.value(),
                   isFormula || contains(Names{"text", "condition", "assume", "lower", "at_most"}, entry.key()));
    }
  } else if (json.is_string()) {
    const auto& text = json.get_ref<const std::string&>();
    if (text.size() > longestText)
      throw InputError("a text of its claim is too long");
    // The parser passes over invisible characters.
    std::string ascii = text;
    std::erase_if(ascii, [](char c) { return static_cast<unsigned char>(c) > '\x7f'; });
    if (withoutControls(text) != text || (isFormula && any(Names{"#", "//", "/*"}, [&](const auto& mark) {
                                            return ascii.find(mark) != std::string::npos;
                                          })))
      throw InputError("its claim holds a control character or a comment");
  }
}

Claim claimOf(const Json& json) {
  requirePlain(json);
  requireOnly(json, {"status", "variables", "bound", "conditional", "divergence", "lower", "options", "assumptions",
                     "uncounted", "at_most"});
  Claim claim{.status = json.at("status"),
              .variables = json.at("variables"),
              .isInfinite = json.value("lower", Json()) == Json{{"kind", "infinite"}},
              .options = json.value("options", std::map<std::string, Names>()),
              .assumptions = json.value("assumptions", Names()),
              .uncounted = json.value("uncounted", Names())};
  if (std::set(claim.variables.begin(), claim.variables.end()).size() != claim.variables.size())
    throw InputError("its claim has a variable twice");
  if (json.contains("bound"))
    claim.bound = boundOf(json["bound"]);
  if (json.contains("at_most"))
    claim.atMost = json["at_most"].get<std::string>();
  if (json.contains("conditional")) {
    requireOnly(json["conditional"], {"condition", "bound"});
    claim.conditional = {json["conditional"].at("condition"), boundOf(json["conditional"].at("bound"))};
  }
  if (json.contains("divergence")) {
    requireOnly(json["divergence"], {"inputs"});
    const Json& inputs = json["divergence"].at("inputs");
    claim.divergence = mapped(claim.variables, [&](const std::string& name) { return numberOf(inputs.at(name)); });
  }
  if (json.contains("lower") && !claim.isInfinite)
    claim.family = familyOf(json["lower"], claim.variables);
  return claim;
}

Json jsonOf(const Claim& claim) {
  Json json{{"status", claim.status}, {"variables", claim.variables}};
  if (claim.bound)
    json["bound"] = jsonOf(*claim.bound);
  if (claim.atMost)
    json["at_most"] = *claim.atMost;
  if (claim.conditional)
    json["conditional"] = {{"condition", claim.conditional->first}, {"bound", jsonOf(claim.conditional->second)}};
  if (claim.divergence) {
    Json& inputs = json["divergence"]["inputs"] = Json::object();
    for (std::size_t i = 0; i < claim.variables.size(); ++i)
      inputs[claim.variables[i]] = jsonOf(claim.divergence->at(i));
  }
  if (claim.isInfinite)
    json["lower"] = {{"kind", "infinite"}};
  if (claim.family)
    json["lower"] = jsonOf(*claim.family, claim.variables);
  if (!claim.options.empty())
    json["options"] = claim.options;
  if (!claim.assumptions.empty())
    json["assumptions"] = claim.assumptions;
  if (!claim.uncounted.empty())
    json["uncounted"] = claim.uncounted;
  return json;
}

} // namespace

std::optional<std::string> Claim::option(const std::string& name) const {
  const auto found = options.find(name);
  if (found != options.end() && found->second.size() != 1)
    throw InputError("the claim's option '" + name + "' takes one value");
  return found == options.end() ? std::nullopt : std::optional(found->second[0]);
}

Certificate readCertificate(const frontend::Source& source) {
  const auto refusal = [&](const std::string& cause, Place place) {
    constexpr std::size_t longest = 300;
    place.lineText.clear();
    return InputError("this is no certificate: " + withoutControls(cause.substr(0, longest)), place);
  };
  try {
    requireModest(source.text());
    const Json json = Json::parse(source.text());
    if (json.at("schema") != schema)
      throw InputError(std::string("this version reads the schema ") + schema);
    const std::size_t translation = indexOf(json.value("translation", Json(1U)));
    if (translation == 0 || translation > currentTranslation)
      throw InputError("this version does not have the translation " + std::to_string(translation) + " of C");
    const Json& proofs = json.at("proofs");
    const auto proofAt = [&](const char* key) {
      return proofs.contains(key) ? std::optional(proofOf(proofs[key])) : std::nullopt;
    };
    return {.claim = claimOf(json.at("claim")),
            .bound = proofAt("bound"),
            .conditional = proofAt("conditional"),
            .termination = proofAt("termination"),
            .divergence = proofs.contains("divergence") ? std::optional(lassoOf(proofs["divergence"])) : std::nullopt,
            .family = proofs.contains("lower") ? std::optional(runsOf(proofs["lower"])) : std::nullopt,
            .translation = translation,
            .atMost = proofs.contains("at_most") ? std::optional(listOf(proofs["at_most"], stepOf)) : std::nullopt};
  } catch (const Json::exception& error) {
    const auto [offset, cause] = frontend::faultIn(source.text(), error);
    throw refusal(cause, source.placeAt(offset));
  } catch (const InputError& error) {
    throw refusal(error.cause(), {source.name()});
  }
}

std::string certificateText(const Certificate& certificate) {
  Json json{{"schema", schema}, {"claim", jsonOf(certificate.claim)}, {"proofs", Json::object()}};
  if (certificate.translation > 1)
    json["translation"] = certificate.translation;
  const auto add = [&](const char* key, const auto& proof) {
    if (proof)
      json["proofs"][key] = jsonOf(*proof);
  };
  add("bound", certificate.bound);
  add("conditional", certificate.conditional);
  add("termination", certificate.termination);
  add("divergence", certificate.divergence);
  add("lower", certificate.family);
  add("at_most", certificate.atMost);
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string verdictJson(const Claim& claim, const std::string& rejection) {
  Json json{{"accepted", rejection.empty()}, {"claim", jsonOf(claim)}};
  if (!rejection.empty())
    json["reason"] = rejection;
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace phasebound::checker
