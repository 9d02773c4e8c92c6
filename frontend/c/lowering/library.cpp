#include "frontend/c/lowering/library.hpp"

#include "frontend/c/lowering/expressions.hpp"
#include "frontend/c/tree/library_functions.hpp"

namespace phasebound::frontend::c {
namespace {

using enum Value::Kind;

Value operator+(const Value& a, const Value& b) {
  return Value::ideal(add, a, b);
}

/// Any number from 0 to `most`.
Value upTo(const Value& most) {
  return Value::among({{{Polynomial::variable(0)}, {Polynomial::variable(1) - Polynomial::variable(0)}}}, {most});
}

class Library {
public:
  Library(Writer& out, LibraryCall call) : out_(out), call_(std::move(call)), name_(plainName(call_.name)) {}

  struct Entry {
    const char* names;
    /// Of the first arguments: p for a pointer, n for an integer, and ? for anything.
    std::string_view kinds;
    std::optional<Value> (Library::*write)();
  };

  static const std::map<std::string, const Entry*>& known() {
    static const std::vector<Entry> entries{
        {"memset", "pnn", &Library::set},
        {"bzero explicit_bzero", "pn", &Library::set},
        {"memcpy memmove mempcpy", "ppn", &Library::move},
        {"memcmp bcmp", "ppn", &Library::compareBytes},
        {"memchr memrchr", "pnn", &Library::findByte},
        {"strlen", "p", &Library::measure},
        {"strnlen", "pn", &Library::measure},
        {"strcmp strcasecmp", "pp", &Library::compareStrings},
        {"strncmp strncasecmp", "ppn", &Library::compareStrings},
        {"strcpy stpcpy strcat", "pp", &Library::copyString},
        {"strncat", "ppn", &Library::copyString},
        {"strncpy", "ppn", &Library::padString},
        {"strchr strrchr index rindex", "pn", &Library::findCharacter},
        {"strstr strpbrk strspn strcspn", "pp", &Library::search},
        {"strdup", "p", &Library::duplicate},
        {"strndup", "pn", &Library::duplicate},
        {"malloc alloca", "n", &Library::allocate},
        {"calloc aligned_alloc", "nn", &Library::allocate},
        {"realloc", "pn", &Library::reallocate},
        {"free", "p", &Library::onlyRead},
        {"atoi atol atoll atof", "p", &Library::readNumber},
        {"sscanf", "pp", &Library::scanText},
        {"strtol strtoll strtoul strtoull strtod strtof strtold", "pp", &Library::parseNumber},
        {"read write", "npn", &Library::transfer},
        {"getrandom", "pnn", &Library::transfer},
        {"abs labs llabs", "n", &Library::magnitude},
        {"qsort", "pnn?", &Library::sort},
        {"bsearch", "ppnn?", &Library::bisect},
        {"va_start va_end va_copy", "p", &Library::startArguments},
        {"printf puts fputs fprintf fwrite putc fputc perror fflush sprintf snprintf", "", &Library::print},
        {"tolower toupper isalnum isalpha isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper "
         "isxdigit __ctype_b_loc __ctype_tolower_loc __ctype_toupper_loc __errno_location __errno",
         "", &Library::anything}};
    static const auto byName = [] {
      std::map<std::string, const Entry*> table;
      for (const Entry& entry : entries)
        for (const std::string& name : split(entry.names, ' '))
          table[name] = &entry;
      return table;
    }();
    return byName;
  }

  std::optional<Value> write() && {
    const bool onlyAllocates = call_.replacements == Names{"malloc"} && call_.node.has(Mark::isPointer) &&
                               (name_ == "strdup" || name_ == "strndup");
    if (!call_.replacements.empty() && !onlyAllocates)
      return std::nullopt;
    const auto found = known().find(name_);
    if (found == known().end())
      return isArithmetic() ? anything() : std::nullopt;
    // A program may have functions of its own with these names.
    if (contains(split("index rindex bzero bcmp alloca explicit_bzero stpcpy", ' '), name_) &&
        !call_.node.has(Mark::isLibrary) && !call_.node.has(Mark::isOfSystem))
      return std::nullopt;
    const std::string_view kinds = found->second->kinds;
    if (call_.arguments.size() < kinds.size() || !all(indices(kinds.size()), [&](std::size_t i) {
          return kinds[i] == '?' || (kinds[i] == 'p' ? argument(i).isPointer() : argument(i).isInteger());
        }))
      return std::nullopt;
    const auto result = (this->*found->second->write)();
    if (!result)
      return std::nullopt;
    return call_.node.has(Mark::isPointer)                             ? result->as(pointeeOf(call_.node))
           : result->type == measureType || result->type == lengthType ? converted(*result)
                                                                       : result->as(typeOf(call_.node));
  }

private:
  [[nodiscard]] const Value& argument(std::size_t i) const { return call_.arguments.at(i); }
  Value bytesAt(std::size_t i) { return out_.saved(argument(i).as(Pointee())); }
  /// A count that is passed without a prototype is not the one that the function sees.
  Value count(std::size_t i) {
    return out_.saved(argument(i).type.isUnsigned ? argument(i) : Value{.type = {64, true}});
  }
  /// The same for a number of bytes that are all accessed.
  Value sizeAt(std::size_t i) {
    bool mayBeNegative = false;
    argument(i).forEach([&](const Value& part) {
      mayBeNegative =
          mayBeNegative || part.kind == subtract || (part.kind == convert && !part.operands[0].type.isUnsigned);
    });
    if (call_.isFirstTranslation || !mayBeNegative || !argument(i).type.isUnsigned)
      return count(i);
    out_.code.assumptions.insert("no object is as large as half of the address space");
    return out_.saved(
        {.kind = convert, .type = argument(i).type, .operands = {argument(i)}, .line = out_.line, .isSize = true});
  }

  Value lengthOf(const Value& text) { return out_.saved({.kind = length, .type = lengthType, .operands = {text}}); }

  /// A program may declare the function with a narrower result.
  [[nodiscard]] Value converted(const Value& number) const {
    const IntegerType type = typeOf(call_.node);
    return call_.node.has(Mark::isLibrary) || (type.isUnsigned && type.bits >= 32) ? number.fitting(type)
                                                                                   : number.as(type);
  }

  /// One of the mathematical functions, or such as the compiler has for bits.
  [[nodiscard]] bool isArithmetic() const {
    return call_.node.has(Mark::isLibrary) && neverCallsBack(call_.name, true) && !call_.arguments.empty() &&
           !any(call_.arguments, &Value::isPointer) && !call_.node.has(Mark::isPointer) &&
           !call_.node.has(Mark::neverReturns) && !name_.starts_with("lgamma") && !name_.starts_with("put");
  }

  void pay(const Value& amount) {
    if (call_.countsWork)
      call_.pay(amount);
    else
      leaveOut();
  }
  /// A pointer among the bytes that the argument leads to may come back by another way, as through a file.
  void readAsBytes(std::size_t i) {
    if (argument(i).isPointer() && !objectOf(call_.node.children.at(i + 1)).is("StringLiteral"))
      out_.emit(op::Scan{argument(i), {.type = measureType}});
  }

  void leaveOut() { out_.code.uncounted.insert(name_); }

  void end(const Value& text, const Value& at) {
    const Value place{.kind = load, .type = {.bits = 8}, .operands = {advanced(text, at)}, .access = {.size = 1}};
    out_.emit(op::Store{.place = place, .value = Value::of(0, place.type), .endsString = true});
  }

  /// Either NULL, or one of the `places` bytes from `start` on.
  Value foundOrNull(const Value& start, const Value& places) {
    const Var result = out_.code.variables.size();
    out_.code.variables.push_back({.name = "_found", .pointee = Pointee()});
    out_.assign(result, {.kind = null, .constant = 1, .pointee = Pointee()});
    Value found = advanced(start, upTo(places + Value::of(-1)));
    found.fits = true;
    out_.optionally([&] { out_.assign(result, found); });
    return out_.read(result);
  }

  /// The same for a search from the start, which costs the bytes before the place that it finds, or else `all`.
  Value firstFound(const Value& start, const Value& places, const Value& all) {
    const Var result = out_.code.variables.size();
    out_.code.variables.push_back({.name = "_found", .pointee = Pointee()});
    const Node before = out_.at;
    const Node after = out_.newNode();
    out_.assign(result, {.kind = null, .constant = 1, .pointee = Pointee()});
    pay(upTo(all));
    out_.moveTo(after);
    out_.at = before;
    const Value distance = out_.saved(upTo(places + Value::of(-1)));
    pay(distance);
    Value found = advanced(start, distance);
    found.fits = true;
    out_.assign(result, found);
    out_.moveTo(after);
    return out_.read(result);
  }

  /// For a function that goes over the string at this argument, at most to its end.
  void scan(std::size_t i) {
    if (!call_.isFirstTranslation && call_.countsWork)
      pay(upTo(lengthOf(bytesAt(i))));
  }

  std::optional<Value> readNumber() {
    scan(0);
    return onlyRead();
  }

  /// glibc measures the whole string first, whatever the format reads of it.
  std::optional<Value> scanText() {
    const Syntax& format = objectOf(call_.node.children.at(2));
    // An `m` or an `a` may allocate, and a `p` may read an address.
    if (call_.isFirstTranslation || !format.is("StringLiteral") ||
        format.value.find_first_of("amp") != std::string::npos)
      return std::nullopt;
    scan(0);
    readAsBytes(0);
    for (std::size_t i = 2; i < call_.arguments.size(); ++i) {
      const Bytes size = argument(i).pointee.value_or(Pointee()).size;
      // Only a character may be the first of several.
      if (argument(i).isPointer())
        out_.fill(argument(i).as(Pointee()), size > 1 && format.value.find_first_of("sScC[") == std::string::npos
                                                 ? Value::of(size)
                                                 : Value{.type = measureType});
    }
    return onlyRead();
  }

  std::optional<Value> anything() { return anyValueOf(call_.node, lost); }

  std::optional<Value> onlyRead() {
    leaveOut();
    return anything();
  }

  std::optional<Value> set() {
    Value start = bytesAt(0);
    const Value size = sizeAt(name_ == "memset" ? 2 : 1);
    out_.checkBytes(start, size);
    pay(size);
    out_.fill(start, size, name_ == "memset" ? argument(1) : Value::of(0));
    return start;
  }

  std::optional<Value> move() {
    const Value start = bytesAt(0);
    const Value size = sizeAt(2);
    out_.checkBytes(start, size);
    out_.checkBytes(argument(1), size);
    pay(size);
    out_.emit(op::Scan{argument(1), size});
    out_.fill(start, size);
    return name_ == "mempcpy" ? advanced(start, size) : start;
  }

  std::optional<Value> compareBytes() {
    pay(upTo(sizeAt(2)));
    return anything();
  }

  std::optional<Value> findByte() {
    const Value size = count(2);
    if (name_ == "memchr" && !call_.isFirstTranslation)
      return firstFound(bytesAt(0), size, size);
    pay(upTo(size));
    return foundOrNull(bytesAt(0), size);
  }

  /// The length of the string, or the count at `limit` if there is one and it is less.
  Value lengthUpTo(const Value& text, std::size_t limit, bool hasLimit) {
    return hasLimit ? out_.saved(Value::lesser(lengthOf(text), count(limit))) : lengthOf(text);
  }

  std::optional<Value> measure() {
    Value size = lengthUpTo(bytesAt(0), 1, name_ == "strnlen");
    pay(size);
    return size;
  }

  std::optional<Value> compareStrings() {
    // A constant is the plainer limit, and needs no assumption.
    const auto isLiteral = [&](std::size_t i) { return objectOf(call_.node.children.at(i + 1)).is("StringLiteral"); };
    std::vector<Value> limits;
    if (name_.starts_with("strn"))
      limits.push_back(count(2));
    for (std::size_t i = 0; i < 2; ++i)
      if (isLiteral(i) || (!isLiteral(1 - i) && !name_.starts_with("strn")))
        limits.push_back(lengthOf(bytesAt(i)));
    std::vector<Constraint> below{{Polynomial::variable(0)}};
    for (Var i = 1; i <= limits.size(); ++i)
      below.push_back({Polynomial::variable(i) - Polynomial::variable(0)});
    pay(Value::among({below}, limits));
    return anything();
  }

  std::optional<Value> copyString() {
    const Value start = bytesAt(0);
    readAsBytes(1);
    Value size = lengthUpTo(bytesAt(1), 2, name_ == "strncat");
    if (name_.ends_with("cat"))
      size = out_.saved(lengthOf(start) + size);
    pay(size);
    out_.fill(start, size + Value::of(1));
    end(start, size);
    return name_ == "stpcpy" ? advanced(start, size) : start;
  }

  std::optional<Value> padString() {
    Value start = bytesAt(0);
    const Value size = sizeAt(2);
    out_.checkBytes(start, size);
    pay(size);
    readAsBytes(1);
    out_.fill(start, size);
    return start;
  }

  std::optional<Value> findCharacter() {
    const Value start = bytesAt(0);
    const Value size = lengthOf(start);
    const Syntax& wanted = call_.node.children.at(2);
    const auto character = Rational::parse(wanted.facts.constant);
    const bool mayBeTheEnd = !character || (*character / 256).isInteger();
    const bool isFromEnd = name_ == "strrchr" || name_ == "rindex";
    if (isFromEnd || call_.isFirstTranslation) {
      pay(isFromEnd ? size : upTo(size));
      return foundOrNull(start, size + Value::of(mayBeTheEnd ? 1 : 0));
    }
    return firstFound(start, size + Value::of(mayBeTheEnd ? 1 : 0), size);
  }

  std::optional<Value> search() {
    const Value start = bytesAt(0);
    const Value size = lengthOf(start);
    const Value other = lengthOf(bytesAt(1));
    pay(upTo(Value::ideal(multiply, size + Value::of(1), other) + size));
    const Syntax& wanted = objectOf(call_.node.children.at(2));
    const bool mayBeTheEnd = name_ == "strstr" && !(wanted.is("StringLiteral") && wanted.value.c_str()[0] != 0);
    return name_.ends_with("spn") ? upTo(size) : foundOrNull(start, size + Value::of(mayBeTheEnd ? 1 : 0));
  }

  std::optional<Value> duplicate() {
    const Value size = lengthUpTo(bytesAt(0), 1, name_ == "strndup");
    pay(size);
    readAsBytes(0);
    if (call_.replacements.empty()) {
      Value start = out_.created({.kind = Object::Kind::heap}, {});
      end(start, size);
      return start;
    }
    // The program's own allocator may hand out any memory, and may fail.
    const Var block = out_.temporaryFor("_block", call_.node).value_or(0);
    call_.callBack("malloc", {(size + Value::of(1)).fitting({.bits = 64, .isUnsigned = true})}, block, std::nullopt);
    out_.optionally([&] { out_.fill(out_.read(block), {.type = measureType}); });
    return out_.read(block);
  }

  std::optional<Value> allocate() {
    leaveOut();
    const Value bytes = name_ == "calloc" ? Value::ideal(multiply, argument(0), argument(1))
                                          : argument(name_ == "aligned_alloc" ? 1 : 0);
    Value start = out_.created({.kind = Object::Kind::heap}, {}, bytes);
    if (name_ == "calloc")
      out_.fill(start, Value::of(std::numeric_limits<int>::max()), Value::of(0));
    return start;
  }

  std::optional<Value> reallocate() {
    leaveOut();
    // It copies no more than the new block holds.
    if (!call_.isFirstTranslation && call_.countsWork)
      pay(upTo(count(1)));
    const Value old = bytesAt(0);
    out_.emit(op::Scan{old, {.type = measureType}});
    Value start = out_.created({.kind = Object::Kind::heap}, {}, argument(1));
    out_.fill(start, {.type = measureType});
    return start;
  }

  /// Through the second argument, unless that is NULL.
  void storeEnd(const Value& end) {
    const Value& target = argument(1);
    const Value place{.kind = load,
                      .operands = {target},
                      .pointee = Pointee(),
                      .access = {.size = target.pointee.value_or(Pointee()).size}};
    const Value* base = &target;
    while (base->kind == recast)
      base = &base->operands.at(0);
    if (base->kind == address)
      return out_.emit(op::Store{place, end});
    const Node after = out_.newNode();
    out_.branch("!=", target, {.kind = null, .pointee = target.pointee}, out_.newNode(), after);
    out_.emit(op::Store{place, end}, after);
  }

  std::optional<Value> parseNumber() {
    const Value start = bytesAt(0);
    const Value size{.kind = length, .type = lengthType, .operands = {start}};
    if (argument(1).kind == null || call_.isFirstTranslation || !call_.countsWork || !name_.ends_with('l')) {
      scan(0);
      if (argument(1).kind != null)
        storeEnd(advanced(start, upTo(size)));
      return onlyRead();
    }
    // An integer ends where the scan does, but for the `0x` before no digit. Without one, the scan may have gone far.
    const Value read = out_.saved(upTo(size));
    const std::array cases{out_.newNode(), out_.newNode(), out_.newNode()};
    out_.branch(">", read, Value::of(0), cases[0], cases[1]);
    pay(read + Value::of(1));
    out_.moveTo(cases[2]);
    out_.at = cases[1];
    scan(0);
    out_.moveTo(cases[2]);
    storeEnd(advanced(start, read));
    return onlyRead();
  }

  std::optional<Value> transfer() {
    // C does not reserve these names.
    if (!call_.node.has(Mark::isOfSystem))
      return std::nullopt;
    const std::size_t buffer = name_ == "getrandom" ? 0 : 1;
    const Value size = count(buffer + 1);
    leaveOut();
    out_.emitLoose(op::Scan{argument(buffer), size});
    if (name_ != "write")
      out_.fill(argument(buffer), size);
    return (upTo(size + Value::of(1)) + Value::of(-1)).fitting(typeOf(call_.node));
  }

  std::optional<Value> magnitude() {
    if (!call_.node.has(Mark::isLibrary))
      return std::nullopt;
    const Value number = out_.saved(argument(0));
    return Value::greater(number,
                          {.kind = subtract, .type = number.type, .operands = {Value::of(0, number.type), number}});
  }

  std::optional<Value> startArguments() {
    out_.fill(argument(0), {.type = measureType});
    return anything();
  }

  /// Only a format that is written out shows that it neither stores by `%n` nor gives an address away by `%p`.
  std::optional<Value> print() {
    // A checking version has a flag before its format, and the size of the buffer if it writes to one.
    const std::size_t checks = !isCheckingVersion(call_.name) ? 0 : name_.starts_with('s') ? 2 : 1;
    const std::size_t format = (name_ == "printf" ? 1 : name_ == "snprintf" ? 3 : 2) + checks;
    if (name_.ends_with("printf")) {
      const std::vector<Syntax>& parts = call_.node.children;
      if (parts.size() <= format || !objectOf(parts[format]).has(Mark::isPlainFormat))
        return std::nullopt;
    }
    for (std::size_t i = name_.starts_with('s') ? 1 : 0; i < call_.arguments.size(); ++i)
      if (argument(i).isPointer() && !argument(i).pointee->record.ends_with("FILE"))
        readAsBytes(i);
    // After a plain format, a pointer to characters is one to a string.
    for (std::size_t i = name_.ends_with("printf") ? format : 0; name_ != "fwrite" && i < call_.arguments.size(); ++i)
      if (argument(i).isPointer() && argument(i).pointee->type.ends_with("char"))
        scan(i);
    if (name_.starts_with('s'))
      out_.fill(argument(0).as(Pointee()), name_ == "snprintf" ? argument(1) : Value{.type = measureType});
    else
      out_.emit(op::Overwrite{.isByLibrary = true});
    return onlyRead();
  }

  /// The function of the program that an argument names.
  [[nodiscard]] std::optional<std::string> functionAt(std::size_t i) const {
    const Syntax* node = &objectOf(call_.node.children.at(i + 1));
    node = node->is(Construct::addressOf) ? &objectOf(node->children.at(0)) : node;
    const std::string name = out_.unit.calleeOf(*node);
    const bool isKnown =
        node->is(Construct::functionName) && !node->has(Mark::isWeak) && out_.unit.function(name) != nullptr;
    return isKnown ? std::optional(name) : std::nullopt;
  }

  /// `body` runs up to once for each of the values `from`, `next(from)`, ... above `last`.
  void repeat(const Value& from, int last, const std::function<Value(const Value&)>& next,
              const std::function<void()>& body) {
    const Var counter = out_.temporary("_left", from.type);
    out_.assign(counter, from);
    const Node head = out_.newNode(name_);
    const Node end = out_.newNode();
    out_.moveTo(head);
    out_.moveTo(end);
    out_.at = head;
    out_.assume(">", out_.read(counter), Value::of(last));
    body();
    out_.assign(counter, next(out_.read(counter)));
    out_.moveTo(head);
    out_.at = end;
  }

  std::size_t reachedLoopFor(const std::string& function) {
    const std::size_t loop = call_.loopFor(function);
    if (!call_.isFirstTranslation)
      out_.emit(op::ReachLoops{{loop}});
    return loop;
  }

  static Value halved(const Value& number) {
    return {.kind = divide, .type = number.type, .operands = {number, Value::of(2, number.type)}};
  }

  static Value anywhereFrom(const Value& start) { return advanced(start, {.type = measureType}); }

  std::optional<Value> sort() {
    const auto compare = functionAt(3);
    if (!compare)
      return std::nullopt;
    // The quicksort of newlib and avr-libc is quadratic at worst. The smoothsort of musl compares about twice as often
    // as the merge sort of glibc.
    const bool isQuadratic = !call_.isFirstTranslation && call_.node.has(Mark::isOfEmbeddedLibrary);
    const int factor = call_.isFirstTranslation || isQuadratic ? 1 : 3;
    out_.code.assumptions.insert(isQuadratic ? "qsort makes at most n^2 comparisons"
                                             : std::string("qsort makes at most ") + (factor == 1 ? "" : "3*") +
                                                   "n*(log(2, n) + 1) comparisons");
    const Value start = bytesAt(0);
    const Value size = count(1);
    const auto shuffle = [&] {
      out_.emit(op::Scan{start, {.type = measureType}});
      out_.fill(start, {.type = measureType});
    };
    const auto less = [](const Value& number) { return (number + Value::of(-1)).fitting(number.type); };
    const Value eachLevel = factor == 1 ? size : out_.saved(Value::ideal(multiply, size, Value::of(factor)));
    const std::size_t loop = reachedLoopFor(*compare);
    repeat(size, 0, isQuadratic ? +less : halved, [&] {
      repeat(eachLevel, 0, less, [&] {
        shuffle();
        pay(Value::of(1));
        call_.callBack(*compare, {anywhereFrom(start), anywhereFrom(start)}, std::nullopt, loop);
      });
    });
    shuffle();
    return anything();
  }

  std::optional<Value> bisect() {
    const auto compare = functionAt(4);
    if (!compare)
      return std::nullopt;
    out_.code.assumptions.insert("bsearch makes at most log(2, n) + 1 comparisons");
    const Value key = bytesAt(0);
    const Value start = bytesAt(1);
    const std::size_t loop = reachedLoopFor(*compare);
    repeat(count(2), 0, halved, [&] {
      pay(Value::of(1));
      call_.callBack(*compare, {key, anywhereFrom(start)}, std::nullopt, loop);
    });
    return foundOrNull(start, {.type = measureType});
  }

  Writer& out_;
  LibraryCall call_;
  std::string name_;
};

} // namespace

bool isKnownToLibrary(const std::string& symbol) {
  return Library::known().contains(plainName(symbol));
}

std::optional<Value> callOfLibrary(Writer& out, LibraryCall call) {
  return Library(out, std::move(call)).write();
}

} // namespace phasebound::frontend::c
