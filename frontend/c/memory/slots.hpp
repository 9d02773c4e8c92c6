// The places whose values are followed. Beside the variables there are:
//
//   a cell    one place of one object, such as `v->size`
//   a ghost   whatever one address expression leads to, such as `*p` or `a[i]`, so that two reads of it agree
//   an end    the position of a zero in a string
//   a cut     the least rank of a node of a list or tree whose links have been changed
//   a tally   a number about the nodes that the code makes itself (see built_lists.hpp)
#pragma once

#include "frontend/c/memory/built_lists.hpp"
#include "frontend/c/memory/points_to.hpp"
#include "frontend/c/memory/walks.hpp"

namespace phasebound::frontend::c {

/// A variable's slot has its number.
using SlotId = std::size_t;

struct Slot {
  enum class Kind : std::uint8_t { variable, cell, ghost, end, cut, tally };

  Kind kind = Kind::variable;
  /// Empty if C has none, or its first value is no input.
  std::string name;
  IntegerType type;
  std::optional<Pointee> pointee;
  std::vector<Footprint> footprints;
  /// Of a cell.
  Path path;
  /// The ghosts whose address depends on it.
  std::vector<SlotId> dependents;
  bool isWritten = false;
  Assumptions assumptions;
  /// Of a tally, at the entry.
  int first = 0;
};

/// An input list or tree that a loop or a recursion walks. A node's rank is the number of nodes that its links lead to
/// at first, itself included.
struct Structure {
  RegionId head = 0;
  /// By their offsets.
  std::map<Bytes, std::string> links;
  SlotId cut = 0;
};

class Slots {
public:
  Slots(const Code& code, PointsTo& pointers, const MemoryRules& rules);

  [[nodiscard]] const Slot& operator[](SlotId id) const { return all_[id]; }
  [[nodiscard]] std::size_t size() const { return all_.size(); }

  /// The cell or the ghost that holds exactly what a load reads.
  [[nodiscard]] std::optional<SlotId> of(const Value& load, Node node) const;
  /// If it reads one of a few cells.
  [[nodiscard]] std::vector<SlotId> cellsOf(const Value& load, Node node) const;
  /// The slots of the links of the node at `base`.
  [[nodiscard]] std::vector<SlotId> linksAt(const Value& base, Node node) const;
  [[nodiscard]] std::optional<SlotId> endOf(RegionId region) const;
  /// Whether the characters that are read from it are taken for those of a string.
  [[nodiscard]] bool isScanned(RegionId region) const { return scanned_.contains(region); }
  /// The one whose node a target is.
  [[nodiscard]] const Structure* structureOf(const Target& target) const;
  [[nodiscard]] const BuiltLists& built() const { return built_; }
  [[nodiscard]] const MemoryRules& rules() const { return rules_; }
  /// `used` gets what a "no" rests on.
  [[nodiscard]] bool isEverWritten(const Footprint& footprint, Assumptions& used) const;

  /// What the instruction at `index` may change, other than the variables that it names.
  [[nodiscard]] const std::vector<SlotId>& hitBy(std::size_t index) const { return hits_[index]; }
  [[nodiscard]] std::vector<SlotId> dependentsOf(std::vector<SlotId> slots) const;

private:
  using CellKey = std::tuple<RegionId, Bytes, std::size_t, bool, std::string>;

  void forEachLoad(const std::function<void(const Value&, const Instruction&, bool isStore)>& visit) const;
  [[nodiscard]] std::optional<CellKey> cellAt(const Value& load, const Target& target) const;
  /// Empty if it can have no ghost.
  std::string ghostKeyOf(const Value& load, Node node, std::vector<SlotId>& read) const;
  /// It has a `?` if the value may differ when it is evaluated again. Adds the slots that it reads.
  std::string keyOf(const Value& value, Node node, std::vector<SlotId>& read) const;
  void findCells();
  void findStructures(const MemoryRules& rules);
  void findBuiltLists();
  void findGhosts();
  [[nodiscard]] bool isScalar(const Value& load) const;
  /// Whether it is one of the strings that the elements of an array lead to.
  [[nodiscard]] bool isOneOfStrings(const Target& target) const;
  void findStrings(const MemoryRules& rules);
  void findHits();

  const Code& code_;
  PointsTo& pointers_;
  const Regions& regions_;
  MemoryRules rules_;
  BuiltLists built_;
  std::vector<Slot> all_;
  std::map<CellKey, SlotId> cells_;
  std::map<std::string, SlotId> ghosts_;
  std::map<std::string, std::vector<SlotId>> links_;
  std::map<RegionId, SlotId> ends_;
  std::set<RegionId> scanned_;
  std::map<RegionId, Structure> structures_;
  std::vector<std::vector<Footprint>> writes_;
  std::vector<std::vector<SlotId>> hits_;
};

} // namespace phasebound::frontend::c
