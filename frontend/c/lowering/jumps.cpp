#include "frontend/c/lowering/jumps.hpp"

#include "core/support/containers.hpp"

namespace phasebound::frontend::c {

using namespace core;

Jumps::Jumps(const Syntax& function) {
  visit(function);
  std::erase_if(loops_,
                [&](const Syntax* loop) { return loop->is(Construct::label) && !backwardJumps_.contains(loop->id); });
}

void Jumps::visit(const Syntax& node) {
  using enum Construct;
  const bool isLoop = node.is(whileLoop) || node.is(doLoop) || node.is(forLoop);
  if (isLoop || node.is(label))
    loops_.push_back(&node);
  if (node.is(label))
    around_[node.id] = open_;
  if (node.is(goTo) || node.is(goToComputed) || node.is(assembly))
    for (const auto& passed : around_)
      if (node.is(goTo) ? node.id == passed.first
                        : node.is(goToComputed) ||
                              any(node.children, [&](const Syntax& part) { return objectOf(part).id == passed.first; }))
        backwardJumps_[passed.first].push_back(node.line);
  if ((node.is(caseLabel) || node.is(defaultLabel)) && !switches_.empty())
    for (std::size_t i = switches_.back().second; i < open_.size(); ++i)
      appendNew(entered_[switches_.back().first], open_[i]);
  if (node.is(switchOn))
    switches_.emplace_back(&node, open_.size());
  if (isLoop)
    open_.push_back(&node);
  for (const Syntax& child : node.children)
    if (node.facts.constant.empty())
      visit(child);
  if (isLoop)
    open_.pop_back();
  if (node.is(switchOn))
    switches_.pop_back();
}

std::vector<std::size_t> Jumps::linesOf(const Syntax& loop) const {
  std::vector<std::size_t> lines{loop.line};
  if (loop.is(Construct::label))
    for (const std::size_t line : backwardJumps_.at(loop.id))
      appendNew(lines, line);
  return lines;
}

std::vector<const Syntax*> Jumps::enteredBy(const Syntax& switchOn) const {
  return entered_.contains(&switchOn) ? entered_.at(&switchOn) : std::vector<const Syntax*>();
}

} // namespace phasebound::frontend::c
