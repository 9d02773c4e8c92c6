// All that an execution may run and access, made ready before it starts.
#pragma once

#include "frontend/c/execution/objects.hpp"
#include "frontend/c/execution/routine.hpp"
#include "frontend/c/lowering/lowering.hpp"

#include <list>

namespace phasebound::frontend::c::execution {

struct Function : Routine {
  using Routine::Routine;

  /// For each object of the code, the one that all calls share. Nothing if each call has its own.
  std::vector<std::optional<ObjectId>> shared;
  /// For each variable, the object of the code that holds it, if one does.
  std::vector<std::optional<std::size_t>> homes;
};

class LoadedProgram {
public:
  /// Throws Lost if some of the code cannot be modelled.
  LoadedProgram(const Unit& unit, const std::string& entry, const LoweringOptions& options);

  Objects objects;
  /// The global variables, but for the pointers in them.
  Store store;
  /// What stores those.
  std::vector<const Function*> initialisers;
  const Function* start = nullptr;
  std::map<std::string, const Function*> functions;

private:
  const Function* add(Code code);
  ObjectId globalObject(const std::string& key);

  const Unit& unit_;
  LoweringOptions options_;
  bool startsProgram_ = false;
  std::list<Function> all_;
  std::map<std::string, ObjectId> globals_;
  Names uninitialised_;
};

} // namespace phasebound::frontend::c::execution
