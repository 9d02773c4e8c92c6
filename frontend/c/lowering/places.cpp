// Where a value lies in memory, and how records and initialisers get there.
#include "frontend/c/code/initialisers.hpp"
#include "frontend/c/lowering/expressions.hpp"

namespace phasebound::frontend::c {
namespace {

/// The integers of a longer list are not followed.
constexpr std::size_t mostItems = 64;

bool isUntyped(const Syntax& place) {
  const Syntax& node = objectOf(place);
  const bool isPart = (node.is(Construct::member) && !node.isMarked) ||
                      (node.is(Construct::subscript) && objectOf(node.children.at(0)).has(Mark::isArray));
  return node.has(Mark::mayAlias) || node.has(Mark::isInUnion) || (isPart && isUntyped(node.children.at(0)));
}

/// A part of a vector or of a complex number.
bool isLane(const Syntax& place) {
  const Syntax& node = objectOf(place);
  return node.is("ExtVectorElementExpr") || (node.is(Construct::computed) && node.is("UnaryOperator")) ||
         (node.is(Construct::subscript) &&
          !any(node.children, [](const Syntax& child) { return child.has(Mark::isPointer); }));
}

Value memberOf(const Value& start, const Syntax& member) {
  const Bytes offset = member.facts.offset;
  Value result = start.derived(Value::Kind::member, storageOf(member), {offset, offset});
  result.name = (member.name.empty() ? "" : "." + member.name) + (member.has(Mark::isArray) ? "[0]" : "");
  return result;
}

} // namespace

Value Expressions::loadOf(const Value& start, const Syntax& place) {
  const Syntax& node = place.is(Construct::transparent) && place.operation.empty() ? objectOf(place) : place;
  const bool isBitField = node.has(Mark::isBitField);
  Value load = anyValueOf(node, Value::Kind::load);
  load.type = isBitField ? node.facts.inner.value_or(load.type) : load.type;
  load.operands = {start};
  load.access = {.size = isLane(node) ? 0 : node.facts.size,
                 .field = node.is(Construct::member) ? node.otherType + "." + node.name : "",
                 .isUntyped = isBitField || isLane(node) || isUntyped(node),
                 .isFollowed = !isBitField && !isLane(node) && !node.has(Mark::isVolatile),
                 .isBitField = isBitField && !isUntyped(node) && !node.has(Mark::isVolatile)};
  return load;
}

Value Expressions::fetched(const Syntax& place) {
  if (const auto variable = out_.variableOf(place))
    return out_.read(*variable);
  Value start = address(place);
  if (place.has(Mark::isRecord) || place.has(Mark::isArray))
    return start;
  const Value load = loadOf(start, place);
  out_.check(load);
  // What is moved as a vector or an atomic value may have pointers in it.
  if (!load.isInteger() && !load.isPointer() && load.access.isUntyped && start.isPointer())
    out_.emit(op::Scan{start, Value::of(load.access.size)});
  return load.isPointer() ? load : load.as(typeOf(place));
}

Value Expressions::address(const Syntax& place) {
  const std::vector<Syntax>& parts = place.children;
  const Pointee storage = storageOf(place);
  if (place.is(Construct::transparent) && place.operation != "LValueToRValue" && !place.is("CStyleCastExpr") &&
      !place.is("InitListExpr"))
    return address(parts.at(0));
  if (place.is(Construct::variableName))
    return out_.addressOf(place);
  if (place.is(Construct::dereference))
    return value(parts.at(0)).as(storage);
  if (place.is(Construct::member)) {
    const Value start = place.isMarked ? value(parts.at(0)) : address(parts.at(0));
    return memberOf(start.isPointer() ? start : start.as(storage), place);
  }
  if (isLane(place)) {
    const bool isArrow = parts.at(0).has(Mark::isPointer);
    const Value whole = values(parts, isArrow ? Order::open : Order::placeFirst).at(0);
    return advanced(whole.as(storage), {.type = measureType});
  }
  if (place.is(Construct::subscript))
    return element(place).as(storage);
  if (place.is("StringLiteral") && place.isMarked)
    return out_.created({.kind = Object::Kind::literal, .size = place.facts.size, .text = place.value}, storage);
  if (place.is("StringLiteral") || place.is("PredefinedExpr"))
    return out_.created({.kind = Object::Kind::many}, storage);
  if (place.is("CompoundLiteralExpr")) {
    const Value start = out_.created({.size = place.facts.size}, storage);
    values(std::span(parts).subspan(1));
    initialise(start, parts.at(0), false, true);
    return start;
  }
  const Value result = value(place);
  return result.as(storage);
}

bool Expressions::isMemberArray(const Syntax& place) {
  return place.is(Construct::member) && place.has(Mark::isArray) && !place.has(Mark::isTrailing);
}

Value Expressions::element(const Syntax& node) {
  const std::size_t pointer = node.children.at(0).has(Mark::isPointer) ? 0 : 1;
  const Syntax& base = node.children.at(pointer);
  const bool hasExtent = base.operation == "ArrayToPointerDecay" && isMemberArray(objectOf(base));
  if (hasExtent)
    indexed_.insert(&base);
  const std::vector<Value> parts = values(node.children);
  Value result = advanced(parts.at(pointer), parts.at(1 - pointer));
  if (hasExtent)
    result.extent = objectOf(base).facts.size;
  // Programs do run from one row of an array into the next, so only a witness is kept inside its row.
  if (const Syntax& row = objectOf(base); base.operation == "ArrayToPointerDecay" && row.facts.size > 0 &&
                                          (row.is(Construct::subscript) || row.is(Construct::dereference)) &&
                                          result.isPointer()) {
    Value inRow = result;
    inRow.extent = row.facts.size;
    out_.check(loadOf(inRow, node));
  }
  return result;
}

void Expressions::copy(const Value& target, const Value& source, const Syntax& record) {
  for (const Value& start : {source, target})
    if (start.isPointer())
      out_.check(loadOf(start.as(pointeeOf(record)), record));
  const Value from = out_.saved(source.as(pointeeOf(record)));
  const auto move = [&](const Value& to, const Value& start, const Syntax& part) {
    if (part.has(Mark::isArray) || part.has(Mark::isRecord) || part.has(Mark::mayAlias) || part.has(Mark::isBitField)) {
      out_.emit(op::Scan{start, Value::of(part.facts.size)});
      out_.fill(to, Value::of(part.facts.size));
      return;
    }
    Value place = loadOf(to, part);
    Value held = loadOf(start, part);
    place.access.field = held.access.field = part.otherType + "." + split(part.name, '.').back();
    out_.emit(op::Store{std::move(place), std::move(held)});
  };
  if (record.members.empty())
    move(target, from, record);
  // Padding may get any value.
  Bytes end = 0;
  const auto padUpTo = [&](Bytes next) {
    if (next > end)
      out_.fill(target.derived(Value::Kind::member, {}, {end, end}), Value::of(next - end));
  };
  for (const Syntax& member : record.members) {
    padUpTo(member.facts.offset);
    move(memberOf(target, member), memberOf(from, member), member);
    end = std::max(end, member.facts.offset + member.facts.size);
  }
  if (!record.members.empty())
    padUpTo(record.facts.size);
}

Value Expressions::copyOf(const Value& source, const Syntax& node) {
  const Value from = out_.saved(source);
  const Value start = out_.created({.size = node.facts.size}, pointeeOf(node));
  copy(start, from, node);
  return start;
}

void Expressions::put(const Value& start, const Syntax& item, const Value& value) {
  if (item.has(Mark::isRecord)) {
    copy(start, value, item);
  } else if (const Syntax& text = objectOf(item); item.has(Mark::isArray)) {
    out_.fill(start, Value::of(item.facts.size));
    const std::size_t length = std::min(text.value.find('\0'), text.value.size());
    const Value zero{.kind = Value::Kind::load,
                     .type = {.bits = 8},
                     .operands = {advanced(start, Value::of(length))},
                     .access = {.size = 1}};
    if (text.is("StringLiteral") && text.isMarked && std::cmp_less(length, item.facts.size))
      out_.emit(op::Store{zero, Value::of(0, zero.type)});
  } else {
    Value place = anyValueOf(item, Value::Kind::load);
    place.operands = {start};
    place.access = {.size = item.facts.size, .isFollowed = !item.has(Mark::isBitField)};
    out_.emit(op::Store{std::move(place), value});
  }
}

void Expressions::initialise(const Value& start, const Syntax& initialiser, bool onlyPointers, bool mayReadItself) {
  const Items items = itemsOf(initialiser);
  const bool keepsIntegers = !onlyPointers && items.all.size() <= mostItems;
  const auto kept = filtered(items.all, [&](const Item& item) {
    return keepsIntegers || !(isLiteral(*item.value) || item.value->has(Mark::isArray));
  });
  const auto parts = mapped(kept, [](const Item& item) { return *item.value; });
  std::vector<Value> given = values(parts, parts.size() > 1 ? Order::mayBeLeftOut : Order::open);
  for (std::size_t i = 0; mayReadItself && i < given.size(); ++i)
    given[i] = parts[i].has(Mark::isRecord) ? copyOf(given[i], parts[i]) : out_.saved(given[i]);
  if (!onlyPointers && (kept.size() != 1 || kept[0].value != &initialiser))
    out_.fill(start, Value::of(initialiser.facts.size),
              keepsIntegers && items.isRestZero ? std::optional(Value::of(0)) : std::nullopt);
  for (std::size_t i = 0; i < kept.size(); ++i) {
    const Bytes position = kept[i].position;
    if (items.isRestZero) {
      put(start.derived(Value::Kind::member, storageOf(parts[i]), {position, position}), parts[i], given[i]);
    } else {
      out_.escape(given[i]);
      out_.fill(start, Value::of(initialiser.facts.size));
    }
  }
}

} // namespace phasebound::frontend::c
