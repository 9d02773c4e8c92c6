// What the analyser asks of the reader, the program that links Clang's libraries, and what the reader answers.
#pragma once

#include "core/support/wire.hpp"
#include "frontend/c/tree/dialect.hpp"
#include "frontend/c/tree/syntax.hpp"

namespace phasebound::frontend::c {

using core::Fields;
using Words = std::vector<std::string>;

/// To parse `text` as the file `name`.
struct ParseRequest {
  std::string name;
  std::string text;
  /// As for `clang`, or after "-cc1" as another Clang gives them to its compiler.
  Words flags;
  /// Empty for this machine. Where Clang lacks the target, one with the same pointers stands in.
  std::string target;
  /// Each of these is passed over if Clang does not take it.
  Words optionalFlags;
  std::optional<Dialect> dialect;
  bool recordsLookups = false;
};

/// A question that the reader put to the file system.
enum class Lookup : std::uint8_t {
  /// "file", "folder", or empty where there is nothing.
  kind,
  /// The digest of a file.
  contents,
  /// The names in a folder, sorted and each with a line feed.
  listing,
  /// The path without links.
  realPath,
  /// The size and the time of a library of the reader itself.
  stamp,
  /// A macro has the time of day, so the tree cannot be used again.
  clock,
};

/// Each question with its path, and the answer. While the answers stay the same, so does the tree.
using Lookups = std::map<std::pair<Lookup, std::string>, std::string>;

/// The tree, or the first error.
struct Reading {
  Syntax root;
  std::string error;
  /// The file is empty for the input itself.
  core::Place place;
  /// The feature tests for which the dialect has no answer. If there are any, the rest counts for nothing.
  std::set<std::string> openTests;
  /// The target that Clang took, and what it took of the optional flags.
  std::string target;
  Words takenFlags;
  /// Where the compiler may read the file otherwise than Clang did.
  std::set<std::string> assumptions;
  Lookups lookups;
};

/// One option of a compiler's command.
struct Flag {
  /// As Clang's driver calls it, such as "-D" for `--define-macro`. An option that it does not know is its own name.
  std::string name;
  std::string value;
  /// As they were written.
  Words words;
};

/// One entry of a compilation database, without its launchers and with its response files read.
struct DatabaseEntry {
  std::string folder;
  std::string file;
  std::string compiler;
  /// What the command sets before the compiler, each as NAME=VALUE.
  Words environment;
  std::vector<Flag> flags;
  /// The words that are no options.
  Words inputs;
  /// Why the flags are incomplete, if they are.
  std::string error;
};

struct Database {
  std::vector<DatabaseEntry> entries;
  std::string error;
};

/// What the machine code of a function shows.
struct MachineCode {
  /// The global symbols that it refers to.
  std::set<std::string> references;
  /// On x86-64: whether it is sure to have a call instruction.
  bool makesCall = false;
  /// On x86: the greatest alignment that it may give to the stack pointer.
  std::int64_t alignment = 0;
};

/// For each object file, by the symbols of its functions.
using ObjectFiles = std::vector<std::map<std::string, MachineCode>>;

template <class Wire>
void listFields(Fields<Wire>& fields, MachineCode& code) {
  fields.each(code.references, code.makesCall, code.alignment);
}

template <class Wire>
void listFields(Fields<Wire>& fields, IntegerType& type) {
  fields.each(type.bits, type.isUnsigned, type.mayBeBoolean);
}

template <class Wire>
void listFields(Fields<Wire>& fields, Syntax& node) {
  Facts& facts = node.facts;
  fields.each(node.kind, node.id, node.name, node.type, node.otherType, node.operation, node.value, node.isMarked,
              node.line, node.children, node.members);
  fields.each(facts.construct, facts.integer, facts.inner, facts.constant, facts.marks, facts.size, facts.stride,
              facts.offset, facts.position, facts.record, facts.plainType, facts.innerType);
}

template <class Wire>
void listFields(Fields<Wire>& fields, Dialect& dialect) {
  fields.each(dialect.isGcc, dialect.macros, dialect.folders, dialect.tests, dialect.answers, dialect.measures);
}

template <class Wire>
void listFields(Fields<Wire>& fields, ParseRequest& request) {
  fields.each(request.name, request.text, request.flags, request.target, request.optionalFlags, request.dialect,
              request.recordsLookups);
}

template <class Wire>
void listFields(Fields<Wire>& fields, Reading& reading) {
  fields.each(reading.error, reading.place.file, reading.place.line, reading.place.column, reading.openTests,
              reading.target, reading.takenFlags, reading.assumptions, reading.lookups, reading.root);
}

template <class Wire>
void listFields(Fields<Wire>& fields, Flag& flag) {
  fields.each(flag.name, flag.value, flag.words);
}

template <class Wire>
void listFields(Fields<Wire>& fields, DatabaseEntry& entry) {
  fields.each(entry.folder, entry.file, entry.compiler, entry.environment, entry.flags, entry.inputs, entry.error);
}

template <class Wire>
void listFields(Fields<Wire>& fields, Database& database) {
  fields.each(database.entries, database.error);
}

} // namespace phasebound::frontend::c
