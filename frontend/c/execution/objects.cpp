#include "frontend/c/execution/objects.hpp"

#include "frontend/c/code/initialisers.hpp"

namespace phasebound::frontend::c::execution {
namespace {

constexpr Bytes alignment = 16;

Datum placeIn(ObjectId object, Bytes offset) {
  return {.kind = Datum::Kind::address, .object = object, .low = offset, .high = offset};
}

} // namespace

ObjectId Objects::add(const Traits& traits) {
  const Bytes start = (entries_.back().start + entries_.back().traits.size + alignment - 1) / alignment * alignment;
  if (traits.size <= 0 || traits.size > (Store::capacity - start) / 2)
    return elsewhere;
  entries_.push_back({start, traits});
  return static_cast<ObjectId>(entries_.size() - 1);
}

void Objects::keep(std::size_t count, Store& store) {
  if (count == entries_.size())
    return;
  store.put(entries_[count].start, entries_.back().start + entries_.back().traits.size - entries_[count].start, {});
  entries_.resize(count);
}

const Objects::Entry& Objects::entryOf(const Datum& pointer) const {
  if (!pointer.isAddress() || pointer.object >= entries_.size())
    throw Lost();
  return entries_[pointer.object];
}

void Objects::noteAccess(ObjectId object, std::uint8_t how) {
  for (Accesses* watcher : watchers)
    if (object < watcher->byObject.size())
      watcher->byObject[object] |= how;
}

void Objects::noteIfInvalid(const Datum& pointer, Wide size) {
  const bool isKnown = pointer.isAddress() && pointer.object != elsewhere && pointer.object < entries_.size();
  if (pointer.isZero() || (isKnown && (pointer.high < 0 || pointer.low + size > entries_[pointer.object].traits.size)))
    hasMetUndefined = true;
}

void Objects::escape(const Datum& pointer) {
  if (!pointer.isAddress() || pointer.object == elsewhere || pointer.object >= entries_.size())
    return;
  entries_[pointer.object].traits.hasEscaped = true;
  // Had another operand come later, it could have written the object.
  noteAccess(pointer.object, Accesses::read);
}

// What is not read from the store does not depend on the order of evaluation.
Datum Objects::load(const Store& store, const Datum& pointer, Bytes size) {
  noteIfInvalid(pointer, size);
  if (!pointer.isAddress() || !pointer.isExact() || pointer.object == elsewhere)
    return {};
  const Entry& entry = entryOf(pointer);
  if (size <= 0 || pointer.low < 0 || pointer.low + size > entry.traits.size)
    return {};
  noteAccess(pointer.object, Accesses::read);
  return store.at(entry.start + static_cast<Bytes>(pointer.low), size);
}

void Objects::put(Store& store, const Datum& pointer, const Datum& size, const Datum& datum) {
  escape(datum);
  if (size.isNumber() && size.low > 0)
    noteIfInvalid(pointer, size.low);
  if (size.isZero() || (pointer.isAddress() && pointer.object == elsewhere))
    return;
  if (pointer.kind == Datum::Kind::unknown)
    return overwrite(store, true);
  const Entry& entry = entryOf(pointer);
  const Wide start = std::max<Wide>(pointer.low, 0);
  const Wide end = size.isNumber() ? std::min<Wide>(pointer.high + size.high, entry.traits.size) : entry.traits.size;
  if (start >= end)
    throw Lost();
  const bool isExact = pointer.isExact() && size.isExact() && end - start == size.low;
  noteAccess(pointer.object, Accesses::written);
  store.put(entry.start + static_cast<Bytes>(start), static_cast<Bytes>(end - start), isExact ? datum : Datum());
}

Datum Objects::lengthAt(const Store& store, const Datum& pointer) {
  if (!pointer.isAddress() || pointer.object == elsewhere || pointer.low < 0)
    return anyOf(lengthType);
  std::optional<Wide> shortest = pointer.isExact() ? std::nullopt : std::optional<Wide>(0);
  for (Wide offset = pointer.high; offset < entryOf(pointer).traits.size; ++offset) {
    spend(1);
    const Datum character =
        fitted(load(store, placeIn(pointer.object, static_cast<Bytes>(offset)), 1), {.bits = 8, .isUnsigned = true});
    if (character.low == 0 && !shortest)
      shortest = offset - pointer.low;
    if (character.isZero())
      return Datum::between(shortest.value_or(0), offset - pointer.low);
  }
  return anyOf(lengthType);
}

void Objects::overwrite(Store& store, bool byName) {
  spend(entries_.size() / 4);
  noteAccess(elsewhere, Accesses::written);
  for (auto& [start, traits] : entries_) {
    traits.hasEscaped = traits.hasEscaped || (byName && traits.isNamed);
    if (traits.hasEscaped && !traits.isConstant)
      store.put(start, traits.size, {});
  }
}

void Objects::initialise(Store& store, ObjectId object, const Syntax* initialiser) {
  const Items items = initialiser == nullptr ? Items() : itemsOf(*initialiser);
  if (object == elsewhere || !items.isRestZero)
    return;
  const Bytes whole = entries_[object].traits.size;
  put(store, placeIn(object, 0), Datum::exactly(whole), Datum::exactly(0));
  for (const auto& [value, position] : items.all) {
    const Bytes size = value->facts.size;
    const auto number = value->facts.integer ? Rational::parse(value->facts.constant) : std::nullopt;
    const Datum place = placeIn(object, position);
    if (const Syntax& text = objectOf(*value); text.is("StringLiteral") && text.isMarked && value->has(Mark::isArray))
      putText(store, object, position, size, text.value);
    else if (size == 0 || value->has(Mark::isBitField))
      put(store, place, size == 0 ? Datum() : Datum::exactly(size + 1), {});
    else
      put(store, place, Datum::exactly(size), number ? datumOf(*number) : Datum());
  }
}

void Objects::putText(Store& store, ObjectId object, Bytes position, Bytes size, const std::string& text) {
  put(store, placeIn(object, position), Datum::exactly(size), Datum::exactly(0));
  for (Bytes i = 0; i < std::min(size, std::ssize(text)); ++i)
    put(store, placeIn(object, position + i), Datum::exactly(1),
        Datum::exactly(static_cast<unsigned char>(text[static_cast<std::size_t>(i)])));
}

void Objects::requireIndependent(std::vector<Accesses> operands) const {
  std::erase_if(operands, [](const Accesses& operand) { return operand.byObject.empty(); });
  if (operands.size() < 2)
    return;
  spend(operands[0].byObject.size() / 8);
  for (std::size_t object = elsewhere + 1; object < operands[0].byObject.size(); ++object) {
    const Traits& traits = entries_[object].traits;
    const bool isInReach = traits.hasEscaped && !traits.isConstant;
    std::size_t users = 0;
    bool isWritten = false;
    for (const Accesses& operand : operands) {
      const int how = operand.byObject[object] | (isInReach ? operand.byObject[elsewhere] : 0);
      users += how != 0 ? 1 : 0;
      isWritten = isWritten || (how & Accesses::written) != 0;
    }
    // Where nothing but the unknown was stored, and nothing was read, the order does not matter.
    const bool isTouched = any(operands, [&](const Accesses& operand) { return operand.byObject[object] != 0; });
    if (users > 1 && isWritten && isTouched)
      throw Lost();
  }
}

} // namespace phasebound::frontend::c::execution
