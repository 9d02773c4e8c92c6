#include "frontend/c/memory/directions.hpp"

namespace phasebound::frontend::c {
namespace {

bool leadsBack(const std::string& link) {
  const std::string name = lowerCase(link);
  return any(split("prev pred parent back last tail head owner root father", ' '),
             [&](const std::string& word) { return name.find(word) != std::string::npos; }) ||
         name == "up";
}

/// Among the links that lead back, `parent` undoes `last_child`, so every tree has a cycle along the two.
void keepOneDirection(std::map<Bytes, Footprint>& links, const std::set<Bytes>& walked) {
  const auto leadsDown = [](const auto& link) {
    const std::string name = lowerCase(nameOf(link.second));
    return name.find("child") != std::string::npos || name.find("last") != std::string::npos;
  };
  const auto leadsUp = [&](const auto& link) {
    const std::string name = lowerCase(nameOf(link.second));
    return leadsBack(name) && !leadsDown(link) && name.find("pre") == std::string::npos && name != "back";
  };
  if (!any(links, leadsUp) || !any(links, leadsDown))
    return;
  const bool walksUp = any(links, [&](const auto& link) { return leadsUp(link) && walked.contains(link.first); });
  std::erase_if(links, [&](const auto& link) { return walksUp ? leadsDown(link) : leadsUp(link); });
}

} // namespace

std::string nameOf(const Footprint& link) {
  return link.field.substr(link.field.rfind('.') + 1);
}

std::map<Bytes, Footprint> linksOfOneDirection(SeenLinks seen, const Unit* unit) {
  std::map<Bytes, Footprint>& links = seen.links;
  const auto isNamedBack = [&](Bytes link) { return leadsBack(nameOf(links.at(link))); };
  std::vector<Bytes> order = mapped(links, [](const auto& link) { return link.first; });
  std::ranges::stable_sort(order, {},
                           [&](Bytes link) { return std::pair(!seen.walked.contains(link), isNamedBack(link)); });
  std::vector<Bytes> kept;
  for (const Bytes link : order) {
    if (unit != nullptr &&
        any(kept, [&](Bytes other) { return unit->areInverse(links[link].field, links[other].field); })) {
      links.erase(link);
      seen.walked.erase(link);
      seen.descended.erase(link);
    } else {
      kept.push_back(link);
    }
  }
  const bool isForward = !all(seen.walked, isNamedBack);
  std::map<Bytes, Footprint> named = links;
  std::erase_if(named, [&](const auto& link) { return isNamedBack(link.first) == isForward; });
  if (unit == nullptr)
    return named;
  keepOneDirection(named, seen.walked);
  if (seen.descended.size() > 1)
    for (const Bytes link : seen.descended)
      named[link] = links[link];
  return named;
}

} // namespace phasebound::frontend::c
