#include "phasebound/cli/arguments.hpp"

#include "phasebound/cli/commands.hpp"
#include "phasebound/cli/config.hpp"
#include "phasebound/cli/options.hpp"

#include <CLI/CLI.hpp>

namespace phasebound::cli {
namespace {

using Given = std::map<std::string, Names>;

void declare(CLI::App& command, const Option& option, Given& given) {
  const std::string flag = "--" + option.name;
  if (option.kind == Option::Kind::toggle) {
    command
        .add_flag_function(
            flag + ",!--no-" + option.name, [&](std::int64_t on) { given[option.name] = {on > 0 ? "true" : "false"}; },
            option.help)
        ->take_last();
    return;
  }
  const auto store = [&](const CLI::results_t& results) {
    given[option.name] = results;
    return true;
  };
  CLI::Option* declared = command.add_option(option.name == "output" ? "-o," + flag : flag, store, option.help)
                              ->type_name(option.placeholder);
  if (option.kind == Option::Kind::words || option.kind == Option::Kind::table)
    declared->take_all();
  else
    declared->take_last();
}

void applyFlag(const Option& option, const Names& texts, Settings& settings) {
  const auto values = mapped(texts, [&](const std::string& text) { return Value{text, {"--" + option.name}}; });
  option.apply(settings, option.kind == Option::Kind::list ? itemsOf(values[0]) : values);
}

[[noreturn]] void refuseExtra(const std::string& word, const CLI::App& command) {
  if (!word.starts_with("-") || word == "-")
    throw InputError("'" + command.get_name() + "' takes one file, so '" + word + "' is too much");
  const Names flags = mapped(command.get_options(), [](const CLI::Option* option) { return option->get_name(); });
  const std::string flag = word.substr(0, word.find('='));
  throw InputError("'" + flag + "' is no option of '" + command.get_name() + "'" + suggestion(flag, flags));
}

} // namespace

std::optional<Settings> parseArguments(const Names& arguments, std::ostream& out) {
  const Names names = mapped(commands(), &Command::name);
  if (arguments.empty())
    throw InputError("name a command: " + joined(names, ", ") + "; --help says more");
  if (!arguments[0].starts_with("-") && !contains(names, arguments[0]))
    throw InputError("'" + arguments[0] + "' is no command" + suggestion(arguments[0], names));

  Settings settings;
  Given given;
  std::optional<std::string> config;
  CLI::App app("Cost analysis of integer programs by control-flow refinement.", "phasebound");
  app.set_version_flag("--version", "phasebound " PHASEBOUND_VERSION);
  app.require_subcommand(1);
  for (const Command& each : commands()) {
    CLI::App* command = app.add_subcommand(each.name, each.help)->allow_extras();
    if (each.name != arguments[0]) // Declaring options takes a good part of a short run.
      continue;
    command->add_option("FILE", settings.file, "The program, or - for standard input.")->required();
    command->add_option("--config", config, "A YAML file whose keys are these options.")->type_name("PATH");
    for (const Option& option : options())
      if (option.commands.empty() || contains(option.commands, each.name))
        declare(*command, option, given);
  }
  try {
    app.parse(Names(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::Success& request) {
    app.exit(request, out);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }
  const CLI::App& command = *app.get_subcommands()[0];
  if (const Names extras = filtered(command.remaining(), [](const std::string& word) { return word != "--"; });
      !extras.empty())
    refuseExtra(extras[0], command);

  settings.command = command.get_name();
  if (config)
    applyConfig(Source::fromFile(*config), settings);
  for (const Option& option : options())
    if (const auto texts = given.find(option.name); texts != given.end())
      applyFlag(option, texts->second, settings);
  settings.refinement.locations = mapped(settings.locations, &Value::text);
  return settings;
}

} // namespace phasebound::cli
