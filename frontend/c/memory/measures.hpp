// Integers for what is in memory. A pointer has up to six, each made only when something asks for it:
//
//   position   in elements, for `p < end` and `end - p`
//   rest       the characters from it up to a zero
//   rank       the nodes of the list or tree that it leads to; 0 for NULL
//   presence   1, or 0 for the NULL of a search that failed
//   serial     the number of a node that the code has allocated (see built_lists.hpp)
//   block      no number, but a name that only copies keep, by which `free` finds a request (see peaks/holdings.hpp)
#pragma once

#include "frontend/c/code/initialisers.hpp"
#include "frontend/c/memory/slots.hpp"

namespace phasebound::frontend::c {

enum class Facet : std::uint8_t { position, rest, rank, presence, serial, block, number };

/// What an input variable measures.
struct InputMeaning {
  Facet facet = Facet::number;
  /// The cell of a number, or the end of a string.
  SlotId slot = 0;
};

class Measures {
public:
  /// It adds to `variables`, which starts as those of `code`.
  Measures(const Code& code, PointsTo& pointers, const Slots& slots, std::vector<Variable>& variables)
      : code_(code), pointers_(pointers), regions_(pointers.regions()), slots_(slots), variables_(variables) {}

  /// `value`, which is evaluated at `node`, without memory in it.
  Value numberOf(const Value& value, Node node);
  Value facetOf(Facet facet, const Value& pointer, Node node);
  /// Two integers that compare as the two pointers do. Nothing if there are none.
  std::optional<std::pair<Value, Value>> compared(const Value& a, const Value& b, Node node, bool isEquality);
  /// The position of `pointer` in bytes, if it leads into `region` alone.
  std::optional<Value> byteIn(RegionId region, const Value& pointer, Node node);

  Var variableOf(SlotId slot, Facet facet = Facet::number);
  /// Its value at the entry. Nothing if that is arbitrary, or the variable is an input.
  std::optional<Value> firstValueOf(SlotId slot, Facet facet);
  /// In the order in which they were made.
  [[nodiscard]] const std::vector<std::pair<SlotId, Facet>>& made() const { return made_; }
  [[nodiscard]] const std::map<Var, InputMeaning>& inputs() const { return meanings_; }
  /// Of values that are no variable's.
  [[nodiscard]] const Assumptions& assumptions() const { return assumptions_; }
  /// See Code::fillable.
  [[nodiscard]] const std::set<std::string>& fillable() const { return fillable_; }

private:
  Value loaded(const Value& load, Node node);
  /// See MemoryRules::filling.
  std::optional<Value> fromFilling(const Value& load, Node node);
  std::optional<Value> fromTable(const Value& load, Node node);
  std::optional<std::pair<Rational, Rational>> initialRange(const Footprint& footprint, const IntegerType& type);
  Value lengthOf(const Value& text, Node node);
  Value positionOf(const Value& pointer, Node node);
  std::optional<Value> restOf(const Value& pointer, Node node);
  Value rankOf(const Value& pointer, Node node);
  Value rankBehind(const Value& link, const Value& base, Node node);
  Value presenceOf(const Value& pointer, Node node);
  Value serialOf(const Value& pointer, Node node);
  /// The input that is at least each integer that `load` may read, or the length of each string that it may lead to.
  std::optional<Value> greatestOf(const Value& load, Node node);
  /// Of a variable or a load.
  Value held(Facet facet, const Value& pointer, Node node);
  Value read(SlotId slot, Facet facet = Facet::number);
  /// Of the pointer that leads to an input region.
  std::optional<Value> inputOf(Facet facet, RegionId region);

  const Code& code_;
  PointsTo& pointers_;
  const Regions& regions_;
  const Slots& slots_;
  std::vector<Variable>& variables_;
  std::map<std::pair<SlotId, Facet>, Var> known_;
  std::vector<std::pair<SlotId, Facet>> made_;
  std::map<std::pair<RegionId, Facet>, Var> inputs_;
  std::map<Var, InputMeaning> meanings_;
  std::map<RegionId, Items> items_;
  std::map<std::tuple<Footprint, std::size_t, bool>, std::optional<std::pair<Rational, Rational>>> ranges_;
  std::map<Footprint, bool> isWritten_;
  std::map<std::string, Var> greatest_;
  Assumptions assumptions_;
  std::set<std::string> fillable_;
};

} // namespace phasebound::frontend::c
