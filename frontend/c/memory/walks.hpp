// Which links of a list or a tree the code walks along. In
//
//     for (p = list->first; p != NULL; p = p->next) n += p->other != NULL;
//
// the link `next` is walked, `first` leads to that walk, and `other` is only read.
#pragma once

#include "frontend/c/memory/timeline.hpp"

namespace phasebound::frontend::c {

enum class LinkUse : std::uint8_t { read, leadsToWalk, walked };

/// For each load of a link in `code`, by its address there. See nodeOfLink.
[[nodiscard]] std::map<const Value*, LinkUse> linkUsesIn(const Code& code, const Timeline& timeline);

/// The node that `load` reads a pointer to its own type from, as `p` in `p->next`.
[[nodiscard]] const Value* nodeOfLink(const Value& load);

} // namespace phasebound::frontend::c
