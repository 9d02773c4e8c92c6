// Every option, declared once. The flags, the YAML keys and the help all come from this table.
#pragma once

#include "cli/settings/settings.hpp"

namespace phasebound::cli {

struct Option {
  enum class Kind : std::uint8_t {
    single,
    /// A YAML list, or items between commas.
    list,
    /// A YAML list, or a flag for each item.
    words,
    /// A YAML map from a name to values, or a flag for each "name: value".
    table,
    /// --name and --no-name, or true and false.
    toggle,
  };

  std::string name;
  Kind kind;
  std::string placeholder;
  std::string help;
  /// A single value or a toggle is a list of one.
  void (*apply)(Settings& settings, const std::vector<Value>& values);
  /// The commands that have the flag. If there are none, it is of all that read programs. A YAML file may hold any key.
  Names commands;
  /// Of its short flag.
  std::string letter;

  /// A batch hands the options of `analyze` on to its jobs.
  [[nodiscard]] bool belongsTo(const std::string& command) const;
};

[[nodiscard]] const std::vector<Option>& options();

/// The items between the commas of a value.
[[nodiscard]] std::vector<Value> itemsOf(const Value& value);

} // namespace phasebound::cli
