// The objects of an execution: where each lies in the store, and who may reach it. That is the same for all runs.
#pragma once

#include "core/support/budget.hpp"
#include "frontend/c/execution/store.hpp"
#include "frontend/c/tree/unit.hpp"

namespace phasebound::frontend::c::execution {

/// Thrown where the runs cannot be followed. Like a spent budget, it ends the nearest `attempt`.
struct Lost : NotApplicable {};

/// How an operand whose order is open has accessed each of the objects that were there before it.
struct Accesses {
  static constexpr std::uint8_t read = 1;
  static constexpr std::uint8_t written = 2;

  /// In the place of `elsewhere` stand all that an unknown pointer may lead to.
  std::vector<std::uint8_t> byObject;
};

class Objects {
public:
  struct Traits {
    Bytes size = 0;
    bool isConstant = false;
    /// Whether other files can name it, or may find its address.
    bool isNamed = false;
    /// Whether an unknown pointer may lead to it. So it is once its address has been in memory.
    bool hasEscaped = false;
  };

  /// `elsewhere` if it has no known size, or too large a one.
  ObjectId add(const Traits& traits);
  [[nodiscard]] std::size_t count() const { return entries_.size(); }
  /// Ends the life of all but the first `count`.
  void keep(std::size_t count, Store& store);

  void escape(const Datum& pointer);
  [[nodiscard]] Datum load(const Store& store, const Datum& pointer, Bytes size);
  /// An unknown `size` reaches to the end of the object.
  void put(Store& store, const Datum& pointer, const Datum& size, const Datum& datum);
  /// The number of characters from `pointer` up to a zero.
  [[nodiscard]] Datum lengthAt(const Store& store, const Datum& pointer);
  /// All that has escaped becomes unknown, and with `byName` also what other files can name.
  void overwrite(Store& store, bool byName);
  /// Stores the numbers and characters of an initialiser, and zeros around them. Its pointers become unknown.
  void initialise(Store& store, ObjectId object, const Syntax* initialiser);
  /// Stores `text` and zeros, as many as `size` leaves room for.
  void putText(Store& store, ObjectId object, Bytes position, Bytes size, const std::string& text);

  /// Throws Lost if one of the operands wrote what another touched.
  void requireIndependent(std::vector<Accesses> operands) const;
  /// The operands that are being evaluated.
  std::vector<Accesses*> watchers;
  /// Whether an access or an operation on known values has been undefined.
  bool hasMetUndefined = false;

private:
  struct Entry {
    Bytes start = 0;
    Traits traits;
  };

  [[nodiscard]] const Entry& entryOf(const Datum& pointer) const;
  void noteAccess(ObjectId object, std::uint8_t how);
  void noteIfInvalid(const Datum& pointer, Wide size);

  std::vector<Entry> entries_{{}};
};

} // namespace phasebound::frontend::c::execution
