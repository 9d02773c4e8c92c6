#include "cli/commands/arguments.hpp"

#include "cli/commands/commands.hpp"
#include "cli/settings/config.hpp"
#include "cli/settings/options.hpp"
#include "cli/settings/version.hpp"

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
  CLI::Option* declared =
      command.add_option(option.letter.empty() ? flag : "-" + option.letter + "," + flag, store, option.help)
          ->type_name(option.placeholder);
  declared->take_all();
}

/// A later flag beats an earlier one. Where that changes the question, a user may have meant both.
Names lastOf(const Option& option, const Names& texts, Settings& settings) {
  if (option.kind == Option::Kind::words || option.kind == Option::Kind::table ||
      all(texts, [&](const std::string& text) { return text == texts.back(); }))
    return option.kind == Option::Kind::single ? Names{texts.back()} : texts;
  if (option.name == "cost-variable")
    throw InputError("it is given more than once, and a run bounds only one variable", {"--" + option.name});
  if (contains(Names{"assume", "at", "function", "project", "compiler"}, option.name))
    settings.warnings.push_back("--" + option.name + " is given more than once, and only '" + texts.back() +
                                "' counts");
  return {texts.back()};
}

/// Declaring all options takes a good part of a short run. A single dash may be followed by several letters.
bool mayBeMeant(const Option& option, const Names& arguments) {
  return any(arguments, [&](const std::string& word) {
    return word.starts_with("--") ? word.starts_with("--help") || word.find(option.name) != std::string::npos
                                  : word.starts_with("-");
  });
}

Choice choiceOf(const Option& option, const Names& texts) {
  const auto values = mapped(texts, [&](const std::string& text) { return Value{text, {"--" + option.name}}; });
  return {&option, option.kind == Option::Kind::list ? itemsOf(values[0]) : values};
}

/// The words that are no options.
Names operandsOf(const CLI::App& parsed, const Command& command) {
  Names operands;

  for (const std::string& word : parsed.get_parent()->remaining(true)) {
    if (word.starts_with("-") && word != "-") {
      Names flags{"--help", "--config"};
      for (const Option& option : options())
        if (option.belongsTo(command.name))
          flags.push_back("--" + option.name);
      const std::string flag = word.substr(0, word.find('='));
      throw InputError("'" + flag + "' is no option of '" + command.name + "'" + suggestion(flag, flags));
    }

    operands.push_back(word);
  }
  return operands;
}

void checkOperands(const Settings& settings, const Command& command) {
  Names operands = settings.files;
  if (command.name == "check" && operands.size() < (settings.project ? 1U : 2U))
    throw InputError("'check' needs a file and a certificate, as in: phasebound check " + command.example);
  if (command.name == "check")
    operands.pop_back();
  const std::size_t wanted = command.operand.empty() ? 0 : 1;
  if (operands.size() < wanted && !settings.project)
    throw InputError("'" + command.name + "' needs a file, as in: phasebound " + command.name + " " + command.example);
  const bool areC =
      command.operand.starts_with("FILE") && (settings.from == "c" || all(operands, [](const std::string& name) {
                                                return name.ends_with(".c") || name.ends_with(".i");
                                              }));
  if (operands.size() > wanted && !command.operand.ends_with("...") && !areC)
    throw InputError("'" + command.name + "' takes " + (wanted == 0 ? "no" : "one") + " file, so '" + operands[wanted] +
                     "' is too much");
}

} // namespace

std::string programVersion() {
  return PHASEBOUND_VERSION;
}

std::optional<Settings> parseArguments(const Names& arguments, std::ostream& out) {
  const Names names = mapped(commands(), &Command::name);
  if (arguments.empty())
    throw InputError("name a command: " + joined(names, ", ") + "; --help says more");
  if (!arguments[0].starts_with("-") && !contains(names, arguments[0]))
    throw InputError("'" + arguments[0] + "' is no command" + suggestion(arguments[0], names));

  Given given;
  std::optional<std::string> config;
  CLI::App app("Cost analysis of integer programs by control-flow refinement.", "phasebound");
  app.set_version_flag("--version", "phasebound " + programVersion());
  app.require_subcommand(1);
  Names examples;
  for (const Command& each : commands()) {
    examples.push_back("  phasebound " + each.name + " " + each.example);
    if (each.name != arguments[0] && contains(names, arguments[0]))
      continue;
    CLI::App* command = app.add_subcommand(each.name, each.help)->allow_extras();
    command->footer(
        (each.operand.empty()
             ? ""
             : "Takes " + each.operand +
                   (each.operand == "FILE" ? ", or - for standard input, or several files of C.\n" : "\n")) +
        "Example:\n" + examples.back());
    command->add_option("--config", config, "A YAML file whose keys are these options.")->type_name("PATH");
    for (const Option& option : options())
      if (option.belongsTo(each.name) && mayBeMeant(option, arguments))
        declare(*command, option, given);
  }
  app.footer("Examples:\n" + joined(examples, "\n"));

  // What follows "--" is never an option.
  const auto mark = std::ranges::find(arguments, "--");
  try {
    app.parse(Names(std::make_reverse_iterator(mark), arguments.rend()));
  } catch (const CLI::Success& request) {
    app.exit(request, out);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }

  const CLI::App& parsed = *app.get_subcommands()[0];
  const Command& command = *std::ranges::find(commands(), parsed.get_name(), &Command::name);
  Settings settings{command.name, operandsOf(parsed, command)};
  if (mark != arguments.end())
    settings.files.insert(settings.files.end(), mark + 1, arguments.end());
  if (config && command.name == "batch")
    throw InputError("'batch' takes its options from the batch file, and not from --config");
  settings.configuration = config;
  if (config)
    applyConfig(Source::fromFile(*config), settings);
  for (const Option& option : options()) {
    if (const auto texts = given.find(option.name); texts != given.end()) {
      settings.flags.push_back(choiceOf(option, lastOf(option, texts->second, settings)));
      option.apply(settings, settings.flags.back().values);
    }
  }
  checkOperands(settings, command);
  settings.refinement.locations = mapped(settings.locations, &Value::text);
  return settings;
}

} // namespace phasebound::cli
