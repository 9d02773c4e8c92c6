#include "compat/frontend/translator.hpp"

#include "frontend/c/model.hpp"

namespace phasebound::frontend::c {

Draft Translator::translate(const std::string& function) && {
  const Model model(unit_, function, cost_, integers_);
  Draft draft{.graph = model.graph(Limits::exact),
              .assumptions = model.assumptions(),
              .loopLines = model.plain().loopLines,
              .obstacles = textsOf(model.obstacles())};
  for (const Wrap& wrap : model.wraps()) {
    const Site& site = model.plain().sites[wrap.site];
    if (draft.unsignedValues.empty() || draft.unsignedValues.back().action != site.action)
      draft.unsignedValues.push_back({site.action, site.variable, site.type.least(), site.type.greatest(), true});
  }
  return draft;
}

} // namespace phasebound::frontend::c
