#include "frontend/c/lowering/frames.hpp"

#include "frontend/c/lowering/allocators.hpp"
#include "frontend/c/tree/library_functions.hpp"

namespace phasebound::frontend::c {
namespace {

/// A compiler rounds a size up to the alignment of the stack, and may add as much again to align the start.
constexpr Bytes paddingOfArray = 32;

bool isAlloca(const std::string& symbol, const Unit& unit) {
  return unit.function(symbol) == nullptr && (symbol == "alloca" || symbol.starts_with("__builtin_alloca"));
}

/// Whether the compiler writes its code in place, or else calls a helper of its own.
bool isWrittenInPlace(const std::string& symbol) {
  const std::string name = plainName(symbol);
  if (symbol.starts_with("__builtin_"))
    return !name.starts_with("mem") && !name.starts_with("str") && !name.ends_with("printf") &&
           allocatorNamed(name, Knowledge()) == nullptr && name != "abort" && name != "exit";
  return symbol == "alloca" || symbol.starts_with("__sync_") || symbol.starts_with("__atomic_") ||
         symbol.starts_with("__c11_atomic_");
}

} // namespace

bool growsFrame(const Syntax& node, const Unit& unit) {
  return node.is(Construct::variable) ? node.facts.position != 0
                                      : node.is(Construct::call) && isAlloca(unit.calleeOf(node), unit);
}

bool usesStackInAssembly(const Syntax& node) {
  static const Names words =
      split("sp esp rsp r13 spl sph __sp_l__ __sp_h__ call callq calll rcall icall eicall bl blx blr "
            "jal jalr enter",
            ' ');
  return node.is(Construct::assembly) && any(wordsIn(lowerCase(node.value)), [](const std::string& word) {
           return word.starts_with("push") || word.starts_with("vpush") ||
                  contains(words, word.substr(0, word.find('.')));
         });
}

bool FrameWriter::writesConstants() const {
  return options_.cost.countsFrames() && !options_.isForParts;
}

Value FrameWriter::request(const Value& bytes, const std::string& outside) {
  Value block = out_.read(out_.temporary("_frame", truthType));
  out_.emit(op::Request{.block = block, .bytes = bytes, .outside = outside});
  return block;
}

Bytes FrameWriter::bytesOf(const std::string& function) {
  if (options_.cost.kind == CostModel::Kind::depth)
    return 1;
  const Frame* frame = options_.knowledge.frames->of(function);
  if (frame == nullptr)
    out_.giveUp("'" + function + "', whose frame is not known,");
  return frame == nullptr ? 0 : frame->bytes;
}

void FrameWriter::startRun() {
  if (!writesConstants() || options_.cost.kind != CostModel::Kind::stack)
    return;
  const Frames& frames = *options_.knowledge.frames;
  out_.code.assumptions.insert(frames.assumptions.begin(), frames.assumptions.end());
  const Frame* own = frames.of(out_.function->name);
  const bool isInlined = own != nullptr && own->origin == Frame::Origin::inlined;
  if (isInlined && !own->host)
    out_.giveUp("a function that the compiler has left out");
  if (isInlined)
    (void)request(Value::of(own->host.value_or(0)));
}

void FrameWriter::enter() {
  const std::string& name = out_.function->name;
  if (writesConstants())
    frame_ = request(Value::of(bytesOf(name)));
  if (options_.cost.kind != CostModel::Kind::stack)
    return;
  const Frame* own = options_.knowledge.frames->of(name);
  if (own != nullptr && own->redZone > 0 && writesConstants())
    leaveOutside(request(Value::of(own->redZone)));
  for (const std::string& helper : own == nullptr || !writesConstants() ? Names() : own->helpers) {
    if (out_.unit.function(helper) != nullptr)
      out_.giveUp("a call of '" + helper + "' that the compiler adds");
    leaveOutside(request(Value::of(bytesOf(helper)), helper));
  }
  // A jump whose target is computed gives no array back.
  out_.function->forEachEvaluated([&](const Syntax& node) {
    keepsArrays_ = keepsArrays_ || node.is(Construct::goToComputed) ||
                   (node.is(Construct::assembly) &&
                    any(node.children, [](const Syntax& each) { return each.is(Construct::labelAddress); }));
  });
  out_.function->forEachEvaluated([&](const Syntax& node) {
    if (writesConstants() && own != nullptr && own->origin != Frame::Origin::stated && usesStackInAssembly(node))
      out_.giveUp("assembly code that uses the stack");
    if (!growsFrame(node, out_.unit))
      return;
    keepsArrays_ = keepsArrays_ || node.is(Construct::call);
    for (const std::string& key : {std::string(), node.is(Construct::call) ? "" : node.id}) {
      if (amounts_.contains(key) || (key.empty() && !keepsArrays_))
        continue;
      amounts_[key] = out_.temporary("_bytes", amountType);
      out_.assign(amounts_[key], Value::of(0, amountType));
    }
  });
  if (!amounts_.empty())
    varying_ = out_.read(out_.temporary("_frame", truthType));
}

void FrameWriter::leave() {
  for (const std::optional<Value>& each : {varying_, frame_})
    leaveOutside(writesConstants() ? each : std::nullopt);
}

std::optional<Value> FrameWriter::enterOutside(const std::string& symbol, const Syntax& call) {
  if (!writesConstants() || isWrittenInPlace(symbol))
    return std::nullopt;
  const std::string name = symbol.empty() ? behindPointer : plainName(spelledName(symbol, call));
  return request(Value::of(bytesOf(name)), name);
}

void FrameWriter::leaveOutside(const std::optional<Value>& frame) {
  if (frame)
    out_.emit(op::Release{*frame});
}

bool FrameWriter::countsArray(const Syntax& variable) const {
  return variable.is(Construct::variable) && amounts_.contains(variable.id);
}

void FrameWriter::addArray(const Syntax& variable, const std::vector<Value>& lengths) {
  Value bytes = variable.facts.position > 0 ? Value::of(variable.facts.position) : Value{.type = lengthType};
  const auto own = filtered(variable.children, [](const Syntax& child) { return child.is(Construct::arrayLength); });
  for (std::size_t i = 0; i < own.size(); ++i)
    if (own[i].isMarked)
      bytes = Value::ideal(Value::Kind::multiply, bytes, out_.saved(requestedSize(out_, lengths.at(i))));
  grow(bytes, variable.facts.offset, keepsArrays_ ? "" : variable.id);
}

void FrameWriter::addAlloca(const std::string& symbol, const std::vector<Value>& arguments) {
  if (!keepsArrays_ || !isAlloca(symbol, out_.unit))
    return;
  Value bytes = arguments.empty() ? Value{.type = lengthType} : requestedSize(out_, arguments[0]);
  // The further argument of `__builtin_alloca_with_align` counts bits, so it is more than the padding.
  if (arguments.size() > 1)
    bytes = Value::ideal(Value::Kind::add, bytes, requestedSize(out_, arguments[1]));
  grow(bytes, 0, "");
}

void FrameWriter::grow(const Value& bytes, Bytes alignment, const std::string& array) {
  const auto sum = [](const Value& a, const Value& b) { return Value::ideal(Value::Kind::add, a, b); };
  const Var amount = amounts_.at(array);
  const Value padded = sum(bytes, Value::of(paddingOfArray + (2 * alignment > paddingOfArray ? 2 * alignment : 0)));
  const Syntax& function = *out_.function;
  Symbol whole = options_.knowledge.symbolFor(Symbol::Kind::cost, function, function.line);
  // GCC inlines a function with `alloca` only where it must, and may then keep the bytes until its caller returns.
  if (array.empty() && any(function.children, [](const Syntax& child) { return child.is("AlwaysInlineAttr"); }))
    out_.giveUp("'alloca' in a function that is always inlined");
  out_.assign(amount, (array.empty() ? sum(out_.read(amount), padded) : padded).fitting(amountType));
  Value total = Value::of(0);
  for (const auto& each : amounts_)
    total = sum(total, out_.read(each.second));
  total = out_.saved(total.fitting(amountType));
  if (!writesConstants())
    return out_.emit(op::CountWork{Polynomial::variable(0), {total}, std::move(whole)});
  leaveOutside(varying_);
  out_.emit(op::Request{.block = varying_.value(), .bytes = total, .whole = std::move(whole)});
}

} // namespace phasebound::frontend::c
