#include "cli/options.hpp"

#include <algorithm>
#include <map>

#include <boost/program_options/errors.hpp>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>

#include "core/error.hpp"
#include "core/text.hpp"
#include "io/config_file.hpp"

namespace firebreak::cli {
namespace {

namespace po = boost::program_options;
using Option = Options::Option;

struct Given {
  std::string value;
  std::string place;  ///< For messages.
};
using GivenOptions = std::map<const Option*, std::vector<Given>>;

const Option* find_option(const std::vector<Option>& options, const std::string& name) {
  const auto found = std::ranges::find_if(options, [&](const Option& option) {
    return !option.positional && !name.empty() && (option.name == name || option.alias == name);
  });
  return found == options.end() ? nullptr : &*found;
}

std::string option_hint(const std::vector<Option>& options, const std::string& typed, const std::string& dashes) {
  std::vector<std::string> names;
  for (const Option& option : options) {
    if (!option.positional) names.push_back(dashes + option.name);
    if (!option.alias.empty()) names.push_back(dashes + option.alias);
  }
  const std::string hint = did_you_mean(typed, names);
  return hint.empty() ? "; --help lists the options" : hint;
}

std::vector<po::option> split_command_line(const std::vector<Option>& options, const std::vector<std::string>& words) {
  po::options_description known;
  for (const Option& option : options) {
    for (const std::string& name : {option.name, option.alias}) {
      if (name.empty() || option.positional) continue;
      known.add_options()(name.c_str(), new po::untyped_value(option.value_name.empty()));
    }
  }
  try {
    // No abbreviations: a script that used one would break when a later release adds an option.
    const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
    return po::command_line_parser(words).options(known).style(style).run().options;
  } catch (const po::unknown_option& unknown) {
    const std::string typed = unknown.get_option_name().substr(0, unknown.get_option_name().find('='));
    throw InputError("unknown option '{}'{}", typed, option_hint(options, typed, "--"));
  } catch (const po::error& error) {
    throw InputError("{}; see --help", error.what());
  }
}

GivenOptions read_command_line(const std::vector<Option>& options, const std::vector<std::string>& words) {
  GivenOptions given;
  for (const po::option& word : split_command_line(options, words)) {
    const std::string value = word.value.empty() ? "yes" : word.value.front();
    if (const Option* named = find_option(options, word.string_key)) {
      // Boost takes the next word as the value even if it is an option itself.
      if (value.starts_with("--") && word.original_tokens.size() > 1) {
        throw InputError("--{} needs a value: write --{} {}", word.string_key, word.string_key, named->value_name);
      }
      given[named].push_back({value, "--" + word.string_key});
      continue;
    }
    const auto operand = std::ranges::find_if(options, [&](const Option& option) {
      return option.positional && (option.repeatable || !given.contains(&option));
    });
    if (operand == options.end()) {
      throw InputError("'{}' belongs to no option; separate the items of a list by commas, without spaces", value);
    }
    given[&*operand].push_back({value, operand->value_name});
  }
  return given;
}

GivenOptions read_config(const std::vector<Option>& options, const std::filesystem::path& file) {
  GivenOptions given;
  for (const ConfigEntry& entry : read_config_file(file)) {
    const std::string place = fmt::format("{}, line {}", file.string(), entry.line);
    const Option* option = find_option(options, entry.key);
    if (option == nullptr || option->name == "config") {
      throw InputError("{}: this command has no setting '{}'{}", place, entry.key, option_hint(options, entry.key, ""));
    }
    given[option].push_back({entry.value, place + ", " + entry.key});
  }
  return given;
}

}  // namespace

Option& Options::add_reader(std::string name, std::string value_name, std::string help, Reader read) {
  return options_.emplace_back(
      Option{std::move(name), std::move(value_name), std::move(help), group_, std::move(read)});
}

Option& Options::operand(const std::string& value_name, std::vector<std::filesystem::path>& files,
                         const std::string& help) {
  Option& option = add_reader("operand", value_name, help,
                              [&files](const std::string& text) { parse_value(text, files.emplace_back()); });
  option.positional = option.required = option.repeatable = true;
  return option;
}

void Options::parse(const std::vector<std::string>& words) const {
  GivenOptions given = read_command_line(options_, words);
  if (const auto config = given.find(find_option(options_, "config")); config != given.end()) {
    given.merge(read_config(options_, config->second.front().value));
  }
  for (const Option& option : options_) {
    const std::vector<Given>& values = given[&option];
    if (values.empty() && option.required) {
      const std::string name = option.positional ? "" : "--" + option.name + ' ';
      throw InputError("{}{} is missing: {}", name, option.value_name, option.help);
    }
    for (const auto& [value, place] : values) {
      if (!option.repeatable && value != values.front().value) {
        throw InputError("{}: given twice, as '{}' and as '{}'; keep one", place, values.front().value, value);
      }
      try {
        option.read(value);
      } catch (const InputError& error) {
        throw InputError("{}: {}", place, error.what());
      }
    }
  }
}

}  // namespace firebreak::cli
