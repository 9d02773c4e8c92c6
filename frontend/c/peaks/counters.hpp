// Where the functions of a recursion keep one counter: a global variable, or a member that they all reach through a
// parameter which they hand on.
#pragma once

#include "frontend/c/code/code.hpp"

namespace phasebound::frontend::c {

using Bodies = std::map<std::string, Code>;

class Counter {
public:
  /// The integers that these functions store to, by Access::field or by the key of a global variable.
  [[nodiscard]] static std::map<std::string, IntegerType> candidatesIn(const Bodies& bodies, const Names& functions);

  /// `bodies` has all that may run. Throws NotApplicable if they may store to several objects with this member, or to
  /// this one without naming it.
  Counter(const Unit& unit, const Bodies& bodies, std::string key, const IntegerType& type);

  /// Whether the function may change it, with all that it calls.
  [[nodiscard]] bool isChangedBy(const std::string& function) const { return homes_.contains(function); }
  /// Whether a load or a variable of the function is the counter.
  [[nodiscard]] bool isAt(const Value& place, const std::string& function) const;
  /// What the instruction stores to it. Null if it does not.
  [[nodiscard]] const Value* storedBy(const Instruction& instruction, const std::string& function) const;
  /// Whether the project assigns to it only constants that are not negative, beside steps up and down.
  [[nodiscard]] bool startsFromNatural() const;
  [[nodiscard]] std::string name() const;

  const IntegerType type;

private:
  /// So many bytes after where a parameter leads, or into a global variable.
  struct Address {
    std::optional<std::size_t> parameter;
    std::string global;
    Bytes offset = 0;
    friend bool operator==(const Address&, const Address&) = default;
  };

  [[nodiscard]] static std::optional<Address> addressOf(const Value& pointer, const Code& code, std::size_t depth = 0);
  [[nodiscard]] bool isNamedBy(const Syntax& place) const;
  void settle(const std::string& function, const std::optional<Address>& home);
  void findHomes();
  void requireNoOtherWay() const;

  const Unit& unit_;
  const Bodies& bodies_;
  std::string key_;
  std::map<std::string, Address> homes_;
};

} // namespace phasebound::frontend::c
