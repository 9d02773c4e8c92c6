#include "frontend/c/execution/frame.hpp"

namespace phasebound::frontend::c::execution {
namespace {

constexpr std::size_t blockSize = std::tuple_size_v<State::Block>;
/// No object reaches this far, and offsets up to here add up without overflow.
constexpr Wide farthest = Wide{1} << 70;

State::Block& blockToChange(std::shared_ptr<State::Block>& block) {
  if (block.use_count() > 1)
    block = std::make_shared<State::Block>(*block);
  return *block;
}

Datum asPointer(const Datum& datum) {
  return datum.isAddress() || datum.isZero() ? datum : Datum();
}

Datum moved(Datum pointer, Wide least, Wide most) {
  if (!pointer.isAddress())
    return {};
  // An end that has come this far stays open.
  const bool isFar = std::max(-pointer.low, pointer.high) >= farthest || std::max(-least, most) >= farthest;
  pointer.low = isFar ? -farthest : pointer.low + least;
  pointer.high = isFar ? farthest : pointer.high + most;
  return pointer;
}

} // namespace

bool State::hasSameValues(const State& other) const {
  return store == other.store &&
         std::ranges::equal(variables, other.variables, [](const auto& a, const auto& b) { return *a == *b; });
}

Frame::Frame(const Function& called, Objects& objects) : function(called), older(objects.count()), objects_(objects) {
  spend(3 + function.shared.size() / 2);
  for (std::size_t i = 0; i < function.shared.size(); ++i) {
    const auto& shared = function.shared[i];
    ids_.push_back(shared ? *shared : objects.add({.size = function.code.objects[i].size}));
  }
}

State Frame::stateAtStart(Store store, Wide cost) const {
  return {{function.code.variables.size() / blockSize + 1, std::make_shared<State::Block>()}, std::move(store), cost};
}

Datum Frame::read(Var variable, const State& state) {
  const auto& home = function.homes[variable];
  const Datum datum = home ? objects_.load(state.store, Datum::startOf(ids_[*home]), function.code.objects[*home].size)
                           : (*state.variables[variable / blockSize])[variable % blockSize];
  const Variable& own = function.code.variables[variable];
  return own.pointee ? asPointer(datum) : fitted(datum, own.type);
}

void Frame::write(Var variable, const Datum& datum, State& state) {
  if (const auto& home = function.homes[variable])
    objects_.put(state.store, Datum::startOf(ids_[*home]), Datum::exactly(function.code.objects[*home].size), datum);
  else
    blockToChange(state.variables[variable / blockSize])[variable % blockSize] = datum;
}

void Frame::narrow(const Value& value, const Datum& before, const Datum& datum, State& state) {
  if (datum == before)
    return;
  if (value.kind == Value::Kind::variable && !function.homes[value.variable])
    write(value.variable, datum, state);
  if (value.kind != Value::Kind::convert && value.kind != Value::Kind::recast)
    return;
  // Only a conversion that changes no value is undone.
  if (valueOf(value.operands[0], state) == before)
    narrow(value.operands[0], before, datum, state);
}

void Frame::merge(State& state, const State& other) {
  spend(2 + state.variables.size() / 8);
  state.cost = std::max(state.cost, other.cost);
  state.store.absorb(other.store);
  for (std::size_t i = 0; i < state.variables.size(); ++i) {
    if (state.variables[i] == other.variables[i])
      continue;
    State::Block& block = blockToChange(state.variables[i]);
    for (std::size_t j = 0; j < blockSize; ++j) {
      const Datum& theirs = (*other.variables[i])[j];
      const Datum both = either(block[j], theirs);
      if (!both.isAddress()) {
        objects_.escape(block[j]);
        objects_.escape(theirs);
      }
      block[j] = both;
    }
  }
}

Datum Frame::valueOf(const Value& value, const State& state) {
  using enum Value::Kind;
  switch (value.kind) {
  case arbitrary:
  case lost:
    return anyOf(value.type);
  case constant:
    return fitted(datumOf(value.constant), value.type);
  case variable:
    return read(value.variable, state);
  case convert:
    return fitted(valueOf(value.operands[0], state), value.type);
  case constrained:
    return among(value, mapped(value.operands, [&](const Value& operand) { return valueOf(operand, state); }));
  case null:
    return Datum::exactly(0);
  case address:
  case member:
  case advance:
  case recast:
    return addressOf(value, state);
  case load:
    return loaded(value, state);
  case distance:
    return distanceOf(value, state);
  case length:
    return objects_.lengthAt(state.store, valueOf(value.operands[0], state));
  case near:
  case oneOf:
    throw Lost();
  default:
    break;
  }
  spend(1);
  const Datum b = valueOf(value.operands[1], state);
  const Datum a = valueOf(value.operands[0], state);
  const Datum result = operated(value, a, b);
  const bool divides = value.kind == divide || value.kind == remainder;
  if ((divides && b.isZero()) || (a.isNumber() && a.isExact() && b.isNumber() && b.isExact() && !result.isExact()))
    objects_.hasMetUndefined = true;
  return result;
}

Datum Frame::addressOf(const Value& value, const State& state) {
  if (value.kind == Value::Kind::address) {
    Datum start = Datum::startOf(ids_[value.variable]);
    start.mayBeNull = start.object == elsewhere;
    return start;
  }
  const Datum base = asPointer(valueOf(value.operands[0], state));
  if (value.kind == Value::Kind::recast)
    return base;
  if (value.kind == Value::Kind::member)
    return moved(base, value.offsets.least, value.offsets.greatest);
  const Datum count = valueOf(value.operands[1], state);
  const Bytes stride = value.pointee ? value.pointee->size : 0;
  if (!count.isNumber() || stride <= 0 || stride > Store::capacity)
    return moved(base, -farthest, farthest);
  // A range of indices stands for those of them that lie in the array.
  if (value.extent > 0 && !count.isExact() && count.high >= 0 && count.low * stride < value.extent)
    return moved(base, std::max<Wide>(count.low * stride, 0),
                 std::min<Wide>(count.high * stride, value.extent - stride));
  return moved(base, count.low * stride, count.high * stride);
}

Datum Frame::loaded(const Value& value, const State& state) {
  spend(1);
  const Datum pointer = valueOf(value.operands[0], state);
  const Bytes size = value.access.isFollowed ? value.access.size : 0;
  const Datum datum = objects_.load(state.store, pointer, size);
  if (value.isPointer())
    return asPointer(datum);
  constexpr std::size_t bitsOfByte = 8;
  return fitted(datum, value.type, value.type.bits == bitsOfByte * static_cast<std::size_t>(size));
}

Datum Frame::distanceOf(const Value& value, const State& state) {
  const Datum a = valueOf(value.operands[0], state);
  const Datum b = valueOf(value.operands[1], state);
  const Bytes stride = value.operands[0].pointee.value_or(Pointee{0}).size;
  if (!a.isAddress() || !b.isAddress() || a.object != b.object || a.object == elsewhere || a.mayBeNull || b.mayBeNull ||
      stride <= 0)
    return anyOf(value.type);
  return fitted(Datum::between((a.low - b.high) / stride, (a.high - b.low) / stride), value.type, false);
}

} // namespace phasebound::frontend::c::execution
