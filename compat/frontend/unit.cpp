#include "frontend/c/tree/unit.hpp"

#include "core/support/containers.hpp"
#include "frontend/c/tree/side_effects.hpp"

#include <span>

namespace phasebound::frontend::c {

bool Unit::mayPassAFunction(const Syntax& call) {
  return core::any(std::span(call.children).subspan(1), [](const Syntax& argument) {
    bool namesOne = false;
    argument.forEach([&](const Syntax& node) { namesOne = namesOne || node.operation == "PointerToIntegral"; });
    const bool isNumber = argument.facts.integer || argument.type == "float" || argument.type == "double";
    return namesOne || !(isNumber || argument.bare().is("StringLiteral"));
  });
}

namespace {

Effects byKeys(const SideEffects& effects, const SideEffectTable& table) {
  const std::vector<std::string> touched = table.keysOf(effects.touched);
  const std::vector<std::string> written = table.keysOf(effects.written);
  return {{touched.begin(), touched.end()},
          {written.begin(), written.end()},
          effects.writesMemory,
          effects.mayEndTheRun,
          effects.mayAssert,
          effects.usesMemory};
}

} // namespace

void Effects::add(const Effects& other) {
  touched.insert(other.touched.begin(), other.touched.end());
  written.insert(other.written.begin(), other.written.end());
  writesMemory = writesMemory || other.writesMemory;
  mayEndTheRun = mayEndTheRun || other.mayEndTheRun;
  mayAssert = mayAssert || other.mayAssert;
  usesMemory = usesMemory || other.usesMemory;
}

Effects Unit::effectsOf(const Syntax& node) const {
  return byKeys(sideEffects().of(node), sideEffects());
}

const Effects& Unit::effectsOf(const std::string& function) const {
  return effects_.try_emplace(function, byKeys(sideEffects().of(function), sideEffects())).first->second;
}

} // namespace phasebound::frontend::c
