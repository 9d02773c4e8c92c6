#include "frontend/c/lowering/allocators.hpp"

#include "frontend/c/tree/library_functions.hpp"

#include <climits>

namespace phasebound::frontend::c {
namespace {

const std::map<std::string, Allocator>& libraryAllocators() {
  static const auto known = [] {
    const Polynomial first = Polynomial::variable(0);
    const Expression size{first, {"n"}};
    const Expression product{first * Polynomial::variable(1), {"count", "n"}};
    const Expression text{first + 1, {"length(s)"}};
    return std::map<std::string, Allocator>{{"malloc", {{"n"}, size}},
                                            {"valloc", {{"n"}, size}},
                                            {"calloc", {{"count", "n"}, product}},
                                            {"aligned_alloc", {{"alignment", "n"}, size}},
                                            {"memalign", {{"alignment", "n"}, size}},
                                            {"posix_memalign", {{"block", "alignment", "n"}, size}},
                                            {"realloc", {{"p", "n"}, size, std::nullopt, 0}},
                                            {"reallocarray", {{"p", "count", "n"}, product, std::nullopt, 0}},
                                            {"strdup", {{"s"}, text}},
                                            {"strndup", {{"s", "n"}, text, Expression{first + 1, {"n"}}}},
                                            {"free", {{"p"}, std::nullopt, std::nullopt, 0}}};
  }();
  return known;
}

} // namespace

const Allocator* allocatorNamed(const std::string& symbol, const Knowledge& knowledge) {
  if (const auto own = knowledge.allocators.find(symbol); own != knowledge.allocators.end())
    return &own->second;
  const auto found = libraryAllocators().find(plainName(symbol));
  return found == libraryAllocators().end() ? nullptr : &found->second;
}

Value requestedSize(Writer& out, const Value& size) {
  if (!size.isInteger())
    return {.type = lengthType};
  bool hasSignedPart = false;
  size.forEach([&](const Value& part) {
    hasSignedPart = hasSignedPart || (part.kind == Value::Kind::convert && !part.operands[0].type.isUnsigned &&
                                      part.operands[0].kind != Value::Kind::constant);
  });
  std::size_t addressBits = 64;
  out.function->forEachEvaluated([&](const Syntax& node) {
    if (hasSignedPart && node.has(Mark::isPointer) && node.facts.size > 0)
      addressBits = CHAR_BIT * static_cast<std::size_t>(node.facts.size);
  });
  // Half of a small address space can well be handed out.
  if (size.type.isUnsigned && (!hasSignedPart || size.type.bits < std::max<std::size_t>(addressBits, 32)))
    return size;
  if (size.type.isUnsigned)
    out.code.assumptions.insert("no object is as large as half of the address space");
  return Value::greater(size.as(IntegerType{.bits = size.type.bits}), Value::of(0)).fitting(lengthType);
}

Allocation::Allocation(Writer& out, const LoweringOptions& options, const std::string& symbol,
                       const std::vector<Value>& arguments)
    : out_(out), options_(options) {
  const Allocator* allocator = options.cost.countsHeap() ? allocatorNamed(symbol, options.knowledge) : nullptr;
  if (allocator == nullptr)
    return;
  if (!allocator->statement.empty())
    out.code.assumptions.insert(allocator->statement);
  if (allocator->bytes) {
    Value bytes = amountOf(*allocator->bytes, *allocator, arguments);
    if (allocator->mostBytes)
      bytes = Value::lesser(bytes, amountOf(*allocator->mostBytes, *allocator, arguments));
    bytes_ = out.saved(bytes.kind == Value::Kind::constant ? bytes : bytes.fitting(amountType));
  }
  if (const auto position = allocator->freed)
    freed_ =
        *position < arguments.size() && arguments[*position].isPointer() ? out.saved(arguments[*position]) : Value();
}

Value Allocation::amountOf(const Expression& bytes, const Allocator& allocator, const std::vector<Value>& arguments) {
  const auto factors = mapped(bytes.names, [&](const std::string& name) {
    for (std::size_t i = 0; i < std::min(allocator.parameters.size(), arguments.size()); ++i) {
      if (name == allocator.parameters[i])
        return out_.saved(requestedSize(out_, arguments[i]));
      if (name == "length(" + allocator.parameters[i] + ")" && arguments[i].isPointer())
        return out_.saved({.kind = Value::Kind::length, .type = lengthType, .operands = {arguments[i].as(Pointee())}});
    }
    return Value{.type = lengthType};
  });
  Value sum = Value::of(0);
  for (const auto& [powers, coefficient] : bytes.value.terms()) {
    Value term = Value::of(coefficient.ceil());
    for (const auto& [variable, exponent] : powers)
      for (std::size_t i = 0; i < exponent; ++i)
        term = Value::ideal(Value::Kind::multiply, term, factors[variable]);
    sum = Value::ideal(Value::Kind::add, sum, term);
  }
  return sum;
}

Value Allocation::finish(const Value& result) {
  if (!bytes_) {
    if (freed_ && out_.followsBlocks)
      out_.emit(op::Release{*freed_});
    return result;
  }
  Symbol whole = options_.knowledge.symbolFor(Symbol::Kind::cost, *out_.function, out_.function->line);
  whole.reason = "the bytes that it requests on line " + std::to_string(out_.line) + " have no bound";
  if (!out_.followsBlocks || !result.isPointer()) {
    out_.emit(op::CountWork{Polynomial::variable(0), {*bytes_}, std::move(whole)});
    return result;
  }
  const Var block = out_.code.variables.size();
  out_.code.variables.push_back({.name = "_block", .pointee = result.pointee});
  out_.assign(block, result);
  out_.emit(op::Request{out_.read(block), *bytes_, std::move(whole), freed_});
  return out_.read(block);
}

std::string pointerNameOf(const Syntax& call) {
  const Syntax* callee = &call.children.at(0).bare();
  while (callee->is(Construct::dereference))
    callee = &callee->children.at(0).bare();
  return callee->is(Construct::member) || callee->is(Construct::variableName) ? callee->name : "";
}

std::optional<Value> callOfStatedAllocator(Writer& out, const LoweringOptions& options, const Syntax& call,
                                           const std::vector<Value>& arguments) {
  const std::string symbol = out.unit.calleeOf(call);
  const auto stated = options.knowledge.allocators.find(symbol.empty() ? pointerNameOf(call) : symbol);
  if (!options.cost.countsHeap() || stated == options.knowledge.allocators.end() ||
      out.unit.function(symbol) != nullptr)
    return std::nullopt;
  const Allocator& allocator = stated->second;
  // One that hands its block over in another way stores it somewhere.
  if (allocator.parameters.size() != arguments.size() || allocator.bytes.has_value() != call.has(Mark::isPointer))
    return std::nullopt;
  out.code.assumptions.insert("an allocator that is given without a body changes no more of the program's memory than "
                              "malloc and free do");
  Allocation allocation(out, options, stated->first, arguments);
  if (!allocator.bytes)
    return allocation.finish(anyValueOf(call));
  if (allocator.freed && arguments[*allocator.freed].isPointer())
    out.emit(op::Scan{arguments[*allocator.freed].as(Pointee()), {.type = measureType}});
  const Value block = out.created({.kind = Object::Kind::heap}, {});
  out.fill(block, {.type = measureType});
  return allocation.finish(block.as(pointeeOf(call)));
}

void allocateBehindPointer(Writer& out, const LoweringOptions& options, const Syntax& call,
                           const std::vector<Value>& arguments, std::optional<Var> result) {
  if (!options.cost.countsHeap())
    return;
  std::set<std::string> names;
  for (const auto* table : {&libraryAllocators(), &options.knowledge.allocators})
    for (const auto& [name, allocator] : *table)
      if (out.unit.isPointedTo(name) && out.unit.function(name) == nullptr && allocator.bytes &&
          allocator.parameters.size() == arguments.size() && (call.has(Mark::isPointer) || name == "posix_memalign"))
        names.insert(name);
  const Node start = out.at;
  const Node end = out.newNode();
  out.moveTo(end);
  for (const std::string& name : names) {
    out.at = start;
    const Value block = Allocation(out, options, name, arguments).finish(result ? out.read(*result) : Value());
    if (result)
      out.assign(*result, block);
    out.moveTo(end);
  }
}

} // namespace phasebound::frontend::c
