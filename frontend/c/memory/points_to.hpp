// Where each pointer may lead (Andersen 1994), with offsets. A variable has one set for the whole run, since each copy
// of a callee and each web has variables of its own. A load sees only the stores that may come before it.
#pragma once

#include "frontend/c/memory/regions.hpp"

namespace phasebound::frontend::c {

/// The position of a pointer counts its elements. Two positions can be compared only if they count from the same
/// origin. A step to another type that is no whole multiple starts a grid of its own.
using Grid = std::size_t;
inline constexpr Grid unsetGrid = 0;
inline constexpr Grid naturalGrid = 1;
/// The natural one, after a step from a type whose addresses are no multiples of its size.
inline constexpr Grid shiftedGrid = 2;
inline constexpr Grid noGrid = 3;

struct Target {
  RegionId region = 0;
  Offsets offsets;
  Path path;
  Grid grid = unsetGrid;
  int growths = 0;
};

/// At most one for each region.
using Targets = std::vector<Target>;

/// Whether a step to a member or to another type multiplies the position by a whole number, and adds one.
[[nodiscard]] bool isRegular(const Value& step);
/// Without the null pointers.
[[nodiscard]] Targets solid(Targets targets);

class PointsTo {
public:
  /// `code` is linked, and must outlive this.
  PointsTo(const Code& code, const Unit& unit, const MemoryRules& rules);

  [[nodiscard]] const Regions& regions() const { return regions_; }
  /// Of a pointer that is evaluated at `node`.
  Targets targetsOf(const Value& pointer, Node node);
  /// Of a load, or the place of a store.
  std::vector<Footprint> footprintsOf(const Value& load, Node node);
  /// What `instruction` writes, but for an `overwrite`.
  std::vector<Footprint> writesOf(const Instruction& instruction);
  /// Whether the positions of two pointers tell how they compare.
  [[nodiscard]] bool areComparable(const Targets& a, const Targets& b, bool isEquality) const;
  /// The input region that a cell of pointers leads to at first.
  [[nodiscard]] std::optional<RegionId> firstTargetOf(const Footprint& cell) const;
  [[nodiscard]] std::optional<RegionId> regionOf(Var variable) const;
  /// What the targets rest on.
  [[nodiscard]] const Assumptions& assumptions() const { return assumptions_; }

  struct Stored {
    Footprint place;
    Node node = 0;
    Targets targets;
    Bytes stride = 0;
  };
  /// The stores of pointers, and of bytes that may be read as one.
  [[nodiscard]] const std::vector<Stored>& stored() const { return stored_; }
  /// The reads that may copy a pointer without its type.
  [[nodiscard]] const std::set<Footprint>& scanned() const { return scanned_; }
  /// Each place that was read as a pointer input, with its type and its first target.
  [[nodiscard]] const std::map<Footprint, std::pair<Pointee, RegionId>>& inputs() const { return inputs_; }

private:
  void solve();
  void visit(const Instruction& instruction, Node node);
  void visitValue(const Value& value, Node node);
  void store(const Instruction& instruction, const std::vector<Footprint>& places, Node node, const Targets& targets,
             Bytes stride);
  void scan(const Footprint& footprint, Node node);
  void compare(const Value& a, const Value& b, Node node, bool isEquality);
  void spreadEscapes();
  /// What escapes, or is handed out, takes along what it holds pointers to.
  void spreadToContents(const std::function<std::vector<Node>(RegionId)>& nodesOf,
                        const std::function<void(const Targets&, Node)>& pass);
  void takeGlobalsAlong(RegionId input, Node node);
  void handOut(const Targets& targets, Node node);
  /// See op::Escape::handsOut.
  void escape(const Targets& targets, Node node, bool handsOut = true);
  void outlive(const Targets& targets);
  bool absorb(Targets& into, const Targets& more) const;
  Targets loaded(const Value& load, Node node);
  Targets advanced(const Value& step, Node node);
  Targets stepped(const Value& step, Node node);
  [[nodiscard]] Target startOf(RegionId region) const;
  [[nodiscard]] Bytes sizeOf(RegionId region) const;
  std::vector<Footprint> bytesOf(const Value& start, const Value& count, Node node);

  const Code& code_;
  Regions regions_;
  std::vector<Targets> variables_;
  std::map<Var, RegionId> regionOf_;
  std::vector<std::pair<Var, RegionId>> parameters_;
  std::vector<Stored> stored_;
  std::map<std::pair<const Instruction*, RegionId>, std::size_t> storedBy_;
  std::map<RegionId, std::vector<std::size_t>> storedIn_;
  /// The stores of a pointer to an object that is followed.
  std::set<std::size_t> withPointers_;
  std::set<Footprint> scanned_;
  std::map<Footprint, std::pair<Pointee, RegionId>> inputs_;
  std::vector<const Instruction*> overwrites_;
  std::map<std::tuple<const Value*, RegionId, Bytes, Bytes>, Grid> grids_;
  Assumptions assumptions_;
  bool hasGrids_ = false;
  bool grew_ = false;
};

} // namespace phasebound::frontend::c
