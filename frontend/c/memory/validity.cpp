#include "frontend/c/memory/validity.hpp"

namespace phasebound::frontend::c {
namespace {

/// The greatest value, if it is plain from its form and none is negative.
std::optional<Rational> plainMaximumOf(const Value& value) {
  if (value.kind == Value::Kind::constant)
    return value.constant >= 0 ? std::optional(value.constant) : std::nullopt;
  std::optional<Rational> most = value.type.isUnsigned ? std::optional(value.type.greatest()) : std::nullopt;
  const auto lower = [&](const std::optional<Rational>& other) {
    if (other && *other <= most.value_or(value.type.greatest()))
      most = other;
  };
  if (value.kind == Value::Kind::convert || value.kind == Value::Kind::bitAnd)
    for (const Value& operand : value.operands)
      lower(plainMaximumOf(operand));
  if (value.kind != Value::Kind::remainder && value.kind != Value::Kind::shiftRight)
    return most;
  const auto left = plainMaximumOf(value.operands[0]);
  const Value& right = value.operands[1];
  if (!left || right.kind != Value::Kind::constant || right.constant < 1)
    return most;
  if (value.kind == Value::Kind::remainder)
    lower(right.constant - 1);
  else if (right.constant < value.type.bits)
    lower((*left / Rational(2).pow(static_cast<std::size_t>(right.constant.toInt().value_or(0)))).floor());
  return most;
}

/// A size as in mathematics. One that would wrap around is negative, or past the end of a wide type.
Value withoutWraps(const Value& size) {
  if (size.kind == Value::Kind::convert && size.type.bits >= size.operands[0].type.bits)
    return withoutWraps(size.operands[0]);
  if (size.kind == Value::Kind::add || size.kind == Value::Kind::multiply)
    return Value::ideal(size.kind, withoutWraps(size.operands[0]), withoutWraps(size.operands[1]));
  return size;
}

class AccessTests {
public:
  explicit AccessTests(Memory& memory) : code_(memory.code), pointers_(memory.pointers) {
    for (const Instruction& instruction : code_.instructions)
      if (const auto* create = instruction.as<op::Create>(); create != nullptr && create->bytes)
        sizes_.try_emplace(create->start.variable, code_.variables.size() + sizes_.size());
  }

  /// What must hold before `instruction`.
  std::vector<op::Branch> before(const Instruction& instruction) {
    node_ = instruction.source;
    for (const Value* value : instruction.values())
      value->forEach([&](const Value& part) {
        if (part.kind == Value::Kind::load)
          testAccess(part.operands[0], std::nullopt);
      });
    for (const Value& check : instruction.checks)
      test(check);
    const auto* store = instruction.as<op::Store>();
    const auto* fill = instruction.as<op::Fill>();
    if (store != nullptr && store->place.kind == Value::Kind::load)
      forbidConstants(store->place.operands[0]);
    if (fill != nullptr && fill->count.kind != Value::Kind::arbitrary)
      forbidConstants(fill->start);
    const auto* scan = instruction.as<op::Scan>();
    if (fill != nullptr || scan != nullptr) {
      // The translation itself fills whole objects, with a count that is arbitrary or too large.
      const Value& count = fill != nullptr ? fill->count : scan->count;
      if (count.kind != Value::Kind::arbitrary && count.kind != Value::Kind::constant)
        testAccess(fill != nullptr ? fill->start : scan->start, withoutWraps(count));
    }
    return std::exchange(tests_, {});
  }

  /// For each block of the heap whose size is known, a new variable for it.
  [[nodiscard]] const std::map<std::size_t, Var>& sizes() const { return sizes_; }

private:
  void require(Value left, const char* relation, Value right) {
    tests_.push_back({relation, std::move(left), std::move(right)});
  }

  /// A load among the checks is tested as any other is.
  void test(const Value& check) {
    if (check.kind == Value::Kind::arbitrary) {
      require({}, "==", {});
    } else if (check.kind == Value::Kind::divide || check.kind == Value::Kind::remainder) {
      require(check.operands[1], "!=", Value::of(0, check.operands[1].type));
    } else if (check.kind != Value::Kind::load) {
      const Value& count = check.operands[1];
      if (plainMaximumOf(count).value_or(check.type.bits) >= check.type.bits) {
        require(count, ">=", Value::of(0));
        require(count, "<", Value::of(check.type.bits));
      }
    }
  }

  void forbidConstants(const Value& written) {
    if (any(solid(pointers_.targetsOf(written, node_)), [&](const Target& target) {
          const Region& region = pointers_.regions()[target.region];
          return (region.object != nullptr && region.object->kind == Object::Kind::literal) ||
                 (region.global != nullptr && region.global->isConst && !code_.startsProgram);
        }))
      require({}, "==", {});
  }

  /// The size of the array that `pointer` is an index into, or 0.
  [[nodiscard]] Bytes extentOf(const Value& pointer) const {
    if (pointer.kind != Value::Kind::advance)
      return 0;
    const Value& array = pointer.operands[0];
    return pointer.extent == 0 && array.kind == Value::Kind::address ? code_.objects[array.variable].size
                                                                     : pointer.extent;
  }

  /// Without `bytes`, the access is to one element.
  void testAccess(const Value& pointer, const std::optional<Value>& bytes) {
    const Bytes stride = pointer.pointee.value_or(Pointee{0}).size;
    if (const Bytes extent = extentOf(pointer); extent > 0 && stride > 0 && !(bytes && pointer.extent == 0)) {
      const Value& index = pointer.operands[1];
      const Rational length = extent / stride;
      if (plainMaximumOf(index).value_or(length) >= length) {
        require(index, ">=", Value::of(0));
        require(index, "<", Value::of(length));
      }
      return testAccess(pointer.operands[0], bytes);
    }
    if (pointer.kind == Value::Kind::member || pointer.kind == Value::Kind::recast) {
      const Value& inner = pointer.operands[0];
      const bool isWider = !bytes && inner.pointee && stride > inner.pointee->size && inner.pointee->size > 0;
      return testAccess(inner, isWider ? std::optional(Value::of(stride)) : bytes);
    }
    const Targets targets = pointers_.targetsOf(pointer, node_);
    const Targets objects = solid(targets);
    if (objects.empty() || objects.size() < targets.size())
      require(pointer, "!=", {.kind = Value::Kind::null, .pointee = pointer.pointee});
    if (all(objects, [&](const Target& target) { return isPlainlyInside(target, bytes.has_value(), stride); }))
      return;
    const auto size = objects.size() == 1 && stride > 0 ? sizeOf(objects[0].region) : std::nullopt;
    if (!size)
      return require({}, "==", {});
    const bool isNatural = objects[0].grid <= shiftedGrid;
    const Value start{.kind = Value::Kind::address,
                      .variable = objects[0].region - Regions::ofObject(0),
                      .pointee = isNatural ? pointer.pointee : Pointee()};
    const Value position{.kind = Value::Kind::distance,
                         .type = measureType,
                         .operands = {pointer, start.as(pointer.pointee.value_or(Pointee()))}};
    require(position, ">=", Value::of(0));
    require(Value::ideal(Value::Kind::add, Value::ideal(Value::Kind::multiply, position, Value::of(stride)),
                         bytes.value_or(Value::of(stride))),
            "<=", *size);
  }

  [[nodiscard]] bool isPlainlyInside(const Target& target, bool isOfSeveral, Bytes width) const {
    const Region& region = pointers_.regions()[target.region];
    // An array of another file that is declared without its length is like an input.
    if (region.object == nullptr || (region.global != nullptr && !region.global->isDefined && region.object->size == 0))
      return true;
    const Bytes offset = target.offsets.least;
    return !isOfSeveral && target.offsets.isExact() && offset >= 0 &&
           (region.object->size == 0 ? offset == 0 : offset + std::max<Bytes>(width, 1) <= region.object->size);
  }

  [[nodiscard]] std::optional<Value> sizeOf(RegionId id) const {
    const Region& region = pointers_.regions()[id];
    if (region.object->size > 0)
      return Value::of(region.object->size);
    const auto own = sizes_.find(id - Regions::ofObject(0));
    return region.isSingle && own != sizes_.end() ? std::optional(Value::read(own->second)) : std::nullopt;
  }

  const Code& code_;
  PointsTo& pointers_;
  std::map<std::size_t, Var> sizes_;
  Node node_ = 0;
  std::vector<op::Branch> tests_;
};

} // namespace

bool mayAccessInvalidly(Memory& memory) {
  AccessTests tests(memory);
  return any(memory.code.instructions, [&](const Instruction& each) { return !tests.before(each).empty(); });
}

Code withAccessesTested(Memory& memory) {
  AccessTests tests(memory);
  Code code = memory.code;
  for (Instruction& each : code.instructions)
    each.checks.clear();
  code.variables.resize(code.variables.size() + tests.sizes().size(), {.name = "_bytes", .type = measureType});
  const Node undefined = code.nodes.size();
  code.nodes.push_back({"undefined"});
  std::set<std::pair<std::size_t, std::size_t>> testedCalls;
  for (std::size_t i = 0; i < memory.code.instructions.size(); ++i) {
    const Instruction& old = memory.code.instructions[i];
    const auto putInFront = [&](Operation operation) {
      Instruction added = old;
      added.operation = std::move(operation);
      added.checks.clear();
      added.target = code.nodes.size();
      added.source = std::exchange(code.instructions[i].source, added.target);
      code.nodes.push_back({"line_" + std::to_string(old.line), old.line});
      code.instructions.push_back(std::move(added));
    };
    for (op::Branch& test : tests.before(old)) {
      test.otherwise = undefined;
      putInFront(std::move(test));
      if (old.is<op::Fill, op::Scan>())
        testedCalls.emplace(old.frame, old.line);
    }
    if (const auto* create = old.as<op::Create>(); create != nullptr && create->bytes)
      putInFront(op::Assign{{tests.sizes().at(create->start.variable)},
                            {withoutWraps(create->bytes.value_or(Value())).fitting(measureType)}});
  }
  // The work of a function such as memset is counted before its access is tested, so it is left out.
  for (Instruction& each : code.instructions)
    if (each.is<op::CountWork>() && testedCalls.contains({each.frame, each.line}))
      each.operation = op::Jump();
  return code;
}

} // namespace phasebound::frontend::c
