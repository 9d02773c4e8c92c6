#include "driver/answers/causes.hpp"

namespace phasebound::driver {

std::pair<std::string, std::string> Cause::statement() const {
  if (symbol.kind == Symbol::Kind::frame)
    return {"stack-frames", symbol.function + ": BYTES"};
  if (symbol.kind == Symbol::Kind::cost && c::CostModel{cost}.countsHeap())
    return {"allocators", symbol.function + ": BYTES"};
  if (symbol.kind == Symbol::Kind::cost && cost == CostKind::depth)
    return {};
  if (symbol.kind == Symbol::Kind::cost)
    return {"function-costs", symbol.function + ": COST"};
  return {symbol.kind <= Symbol::Kind::work ? "loop-limits" : "call-limits", symbol.name + ": LIMIT"};
}

std::vector<Cause> causesIn(const ProjectAnswer& table) {
  std::map<std::string, Cause> byName;
  // A function that has few symbols is closed sooner than one that has many.
  std::map<std::string, double> shares;
  for (std::size_t i = 0; i < table.functions.size(); ++i) {
    const FunctionAnswer& answer = table.functions[i];
    for (const Symbol& symbol : answer.conditional ? std::vector<Symbol>() : answer.symbols) {
      Cause& cause = byName[symbol.name];
      if (cause.functions.empty() || symbol.function == answer.function)
        cause.symbol = symbol;
      cause.functions.push_back(i);
      cause.cost = table.cost;
      shares[symbol.name] += 1 / static_cast<double>(answer.symbols.size());
    }
  }
  auto causes = mapped(byName, [](const auto& each) { return each.second; });
  std::ranges::stable_sort(causes, std::greater(), [&](const Cause& cause) {
    return std::pair(cause.functions.size(), shares.at(cause.symbol.name));
  });
  return causes;
}

std::vector<std::optional<c::Landmark>> dominantPlacesIn(const ProjectAnswer& table) {
  std::map<std::string, double> degrees;
  for (const FunctionAnswer& answer : table.functions)
    degrees[answer.function] = answer.degree;
  return mapped(table.functions, [&](const FunctionAnswer& answer) {
    std::optional<c::Landmark> best;
    std::pair<double, double> highest;
    // The class of the iterations of each loop around the landmark.
    std::vector<double> around{0};
    for (const c::Landmark& landmark : answer.degree > 0 ? answer.landmarks : std::vector<c::Landmark>()) {
      around.resize(landmark.depth + 1, around.back());
      if (landmark.callee.empty())
        around.back() = answer.iterationDegrees.contains(landmark.line) ? answer.iterationDegrees.at(landmark.line)
                                                                        : around[landmark.depth - 1] + 1;
      const bool scans = any(answer.symbols,
                             [&](const Symbol& symbol) {
                               return symbol.kind == Symbol::Kind::work && symbol.function == answer.function &&
                                      symbol.line == landmark.line;
                             }) ||
                         landmark.callee.starts_with("str") || landmark.callee.starts_with("mem");
      const double own = degrees.contains(landmark.callee) ? degrees.at(landmark.callee) : scans ? 1 : 0;
      if (const std::pair rank(std::min(around.back() + own, answer.degree), own > 0 ? around.back() + own : 0);
          rank > highest && landmark.callee != answer.function) {
        highest = rank;
        best = landmark;
      }
    }
    return best;
  });
}

} // namespace phasebound::driver
