#include "cli/settings/config.hpp"

#include "cli/settings/yaml.hpp"

namespace phasebound::cli {

void applyConfig(const Source& source, Settings& settings) {
  const YamlFile file(source);
  for (const auto& [key, node] : file.entries(file.root())) {
    const Choice choice = file.choiceOf(key, node);
    choice.option->apply(settings, choice.values);
    settings.configured.push_back(choice.option->name);
  }
}

} // namespace phasebound::cli
