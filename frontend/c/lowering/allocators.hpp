// Calls of `malloc`, its kin and the project's own allocators, as requests and releases of blocks.
#pragma once

#include "frontend/c/lowering/lowering.hpp"
#include "frontend/c/lowering/writer.hpp"

namespace phasebound::frontend::c {

/// One that the user has named, or one of the C library. Null for any other function.
[[nodiscard]] const Allocator* allocatorNamed(const std::string& symbol, const Knowledge& knowledge);

/// What a call through a pointer is spelled with, as `get` in `(*pool->get)(n)`. Empty if it is no variable or member.
[[nodiscard]] std::string pointerNameOf(const Syntax& call);

/// A whole call of an allocator that the user has named, and that has no body or is a pointer. It acts on memory as
/// `malloc`, `realloc` or `free` does. Nothing for any other call, or where the cost is not the heap's.
[[nodiscard]] std::optional<Value> callOfStatedAllocator(Writer& out, const LoweringOptions& options,
                                                         const Syntax& call, const std::vector<Value>& arguments);

/// One call that may be of an allocator. It writes nothing for another function, or a cost that is not the heap's.
class Allocation {
public:
  /// Before the call, which may change what the arguments read.
  Allocation(Writer& out, const LoweringOptions& options, const std::string& symbol,
             const std::vector<Value>& arguments);

  [[nodiscard]] bool isOfAllocator() const { return bytes_ || freed_; }
  /// After the call. It gives the value that the caller goes on with.
  Value finish(const Value& result);

private:
  Value amountOf(const Expression& bytes, const Allocator& allocator, const std::vector<Value>& arguments);

  Writer& out_;
  const LoweringOptions& options_;
  std::optional<Value> bytes_;
  std::optional<Value> freed_;
};

/// A call through a pointer that leads outside may be of any allocator without a body whose address the program takes.
void allocateBehindPointer(Writer& out, const LoweringOptions& options, const Syntax& call,
                           const std::vector<Value>& arguments, std::optional<Var> result);

/// A size as the allocator sees it. One that comes from a negative number is refused, and counts as 0.
[[nodiscard]] Value requestedSize(Writer& out, const Value& size);

} // namespace phasebound::frontend::c
