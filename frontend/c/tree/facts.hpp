// What Clang knows of a node of the syntax tree. The translation reads these, and never a printed type.
#pragma once

#include "frontend/c/tree/types.hpp"

#include <cstdint>

namespace phasebound::frontend::c {

/// What a node does. The comments name its children.
enum class Construct : std::uint8_t {
  /// Nothing happens: a part that is left out, `;`, an attribute, a literal.
  none,
  /// Its meaning is not known. `Syntax::name` says what it is.
  unsupported,

  function, ///< The parameters, and the body if it has one.
  variable, ///< The initialiser, if it has one.
  parameter,
  typeName,
  /// The length of a variable-length array. It follows the other children of the node whose type has it.
  arrayLength,

  block,
  ifElse,    ///< The condition, and one or two branches.
  whileLoop, ///< The condition and the body.
  doLoop,    ///< The body and the condition.
  forLoop,   ///< The start, nothing, the condition, the increment and the body.
  switchOn,  ///< The subject and the body.
  caseLabel, ///< One value or the two ends of a range, and a statement.
  defaultLabel,
  breakOut,
  continueOn,
  returnFrom,
  label,
  goTo,
  goToComputed,
  assembly, ///< The operands, and the labels that it may jump to. `Syntax::value` is its text.

  /// It has the value of its first child, and is the same object.
  transparent,
  variableName,
  functionName,
  labelAddress,
  /// From one integer type to another, or to `_Bool`.
  conversion,
  /// `Syntax::operation` on one or two integers.
  arithmetic,
  comparison,
  logical,
  negation,
  comma,
  assignment,
  /// `x += y` and its kind.
  update,
  /// `++` and `--`.
  increment,
  choice,      ///< The condition and two values.
  shortChoice, ///< `a ?: b`.
  call,        ///< The callee and the arguments. `Syntax::id` is the callee's symbol, unless it is a pointer.
  blockValue,  ///< `({ ... })`.
  addressOf,
  dereference,
  member,
  subscript,
  /// All children are evaluated, in any order, and the value is not followed.
  computed,
  /// The same, but each child may also be left out.
  partlyComputed,
  /// The same, and it may store through its operands.
  atomic,
};

enum class Mark : std::uint8_t {
  isExpression,
  isVolatile,
  isConst,
  isArray,
  isInUnion,
  /// Signed arithmetic that wraps around, as under -fwrapv.
  wraps,
  /// An array length that need not be evaluated.
  isOptional,
  /// A variable that outlives a call.
  isStatic,
  /// Other files can name it.
  isExternal,
  isDefinition,
  /// It is written in the input file, and in none of its headers.
  isOwn,
  /// The compiler or the linker may take another definition than the file's.
  isWeak,
  neverReturns,
  returnsTwice,
  /// A function that Clang knows from the C library, or has built in.
  isLibrary,
  /// A function whose name does not tell which body runs.
  isRedirected,
  /// A constructor, or a variable that lists some.
  runsAtStart,
  runsAtExit,
  /// A pointer to data.
  isPointer,
  /// A struct or a union.
  isRecord,
  /// What it points to is larger than its alignment, so not every address is a multiple of that size.
  isUnaligned,
  /// It may be accessed whatever the type of the object is, as under -fno-strict-aliasing.
  mayAlias,
  /// An array at the end of a record, which programs let run past its length.
  isTrailing,
  isBitField,
  /// A function that a header of the system declares.
  isOfSystem,
  /// A function that a file of the project defines, which the input file includes. `Syntax::value` is that file, and
  /// its lines are of that file.
  isIncluded,
  /// An inline version of a function that another file defines with the same body.
  repeatsAnother,
  /// A function of the C library that ends the run if a check of `_FORTIFY_SOURCE` fails.
  isFortified,
  /// A function of newlib, picolibc or avr-libc.
  isOfEmbeddedLibrary,
  /// A string literal that as a format of `printf` neither stores by `%n` nor gives an address away by `%p`.
  isPlainFormat,
};

struct Facts {
  Construct construct = Construct::none;
  /// The type of an expression or a variable, or of a function's result, if it is an integer or an enumeration.
  std::optional<IntegerType> integer;
  /// The type that an update or an increment computes in, or the values that a bit-field can hold.
  std::optional<IntegerType> inner;
  /// In decimal, for an integer constant. Evaluating it does nothing else.
  std::string constant;
  std::uint32_t marks = 0;
  // In bytes. A size is 0 if it is not known.
  std::int64_t size = 0;
  /// The size of what a pointer leads to, or of an array's element.
  std::int64_t stride = 0;
  /// Of a member in its record. Of a local variable, its alignment.
  std::int64_t offset = 0;
  /// Of an item in what its list initialises. Of an array of variable length, what its marked lengths are multiplied
  /// by, or -1 if those do not tell its size.
  std::int64_t position = 0;
  /// The name of the record that it is, points to or is an array of.
  std::string record;
  /// Its type without qualifiers, and that of what it points to or is an array of.
  std::string plainType;
  std::string innerType;

  [[nodiscard]] bool has(Mark mark) const { return (marks >> static_cast<unsigned>(mark) & 1U) != 0; }
  void mark(Mark mark, bool holds = true) { marks |= (holds ? 1U : 0U) << static_cast<unsigned>(mark); }
  void unmark(Mark mark) { marks &= ~(1U << static_cast<unsigned>(mark)); }
};

} // namespace phasebound::frontend::c
