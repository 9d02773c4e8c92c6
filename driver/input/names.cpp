#include "driver/input/names.hpp"

namespace phasebound::driver {

using namespace frontend;

TransitionSystem withNamesOfSource(TransitionSystem system, const c::Code& code) {
  std::set<std::string> own(system.inputs().begin(), system.inputs().end());
  for (const c::Variable& variable : code.variables)
    if (!variable.name.starts_with('_') || !variable.key.empty())
      own.insert(variable.name);
  const auto rename = [&](Names& names, const Names& taken) {
    for (std::string& name : names) {
      if (own.contains(name))
        continue;
      const std::size_t end = name.find_last_not_of("0123456789");
      std::string plain = end + 1 < name.size() && end > 0 && name[end] == '_' ? name.substr(0, end) : name;
      if (!own.contains(plain) && plain.starts_with('_'))
        plain = "<" + plain.substr(1) + ">";
      while (plain != name && (contains(names, plain) || contains(taken, plain)))
        plain += "'";
      name = std::move(plain);
    }
  };
  for (Location& location : system.locations)
    rename(location.parameters, {});
  for (Edge& edge : system.edges)
    rename(edge.auxiliaries, system.locations[edge.source].parameters);
  return system;
}

} // namespace phasebound::driver
