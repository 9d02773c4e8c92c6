#pragma once

#include "crs/relations.hpp"
#include "frontend/text/source.hpp"

namespace phasebound::crs {

/// Reads the Prolog facts of PUBS and CoFloCo: `eq/4`, `entry/1` and `input_output_vars/3`. Without an entry, the
/// first equation's relation is the entry. A call of a relation without equations costs nothing.
[[nodiscard]] CostRelations readCes(const Source& source);

struct Entries {
  /// Its entry is the first of `all`.
  CostRelations relations;
  /// Each with the name of the relation that it calls.
  std::vector<std::pair<std::string, RelationId>> all;
  /// The names in the costs' factors `c(name)`.
  Names centres;
};

/// The same with every entry of the file.
[[nodiscard]] Entries readEntries(const Source& source);
/// The same where only the multiples of `c(centre)` cost. With an empty name, each such factor is 1.
[[nodiscard]] Entries readEntries(const Source& source, const std::string& centre);

} // namespace phasebound::crs
