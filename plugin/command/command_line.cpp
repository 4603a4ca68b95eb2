#include "command/command_line.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <iostream>

#include "command/console_log.h"
#include "command/usage.h"
#include "data/json.h"
#include "job/file_job.h"
#include "ogr/postgres.h"
#include "support/message.h"

namespace convex_cover {
namespace {

using Kind = Parameter::Kind;

/// What all tools take, as GDAL's programs do.
struct CommonOptions : FileOptions {
  Strings configuration;
  bool printsJson = false;
  bool isQuiet = false;
};

std::string wrapped(const std::string& text, std::size_t width) {
  std::string lines;
  std::size_t length = 0;
  for (const std::string& word : split(spell(text, optionOf), ' ')) {
    const bool breaks = length + 1 + word.size() > width;
    if (length > 0) lines += breaks ? '\n' : ' ';
    length = word.size() + (breaks || length == 0 ? 0 : length + 1);
    lines += word;
  }
  return lines;
}

constexpr std::size_t kHelpWidth = 66;

void addParameter(CLI::App& app, const Parameter& parameter) {
  const std::string byDefault =
      isNull(parameter.byDefault)
          ? ""
          : " Default: " + toText(parameter.byDefault, FieldType::kText) + '.';
  const std::string name = optionOf(parameter.name);
  const std::string help = wrapped(parameter.help + byDefault, kHelpWidth);
  CLI::Option* option =
      parameter.kind == Kind::kFlag
          ? app.add_flag(name)->description(help)
          : app.add_option(name)->description(help)->type_name(placeholderOf(parameter));
  if (parameter.kind == Kind::kFields) option->take_all();
  if (parameter.isRequired()) option->required();
  if (parameter.isAdvanced) option->group("Advanced");
}

void addCommonOptions(CLI::App& app, CommonOptions& common) {
  const auto add = [&](const char* names, auto& value, const char* placeholder, const char* help) {
    return app.add_option(names, value, wrapped(help, kHelpWidth))
        ->type_name(placeholder)
        ->group("Common");
  };
  const auto addPairs = [&](const char* names, Strings& pairs, const char* help) {
    add(names, pairs, "KEY=VALUE", help)
        ->allow_extra_args(false)
        ->check([](const std::string& pair) {
          return pair.find('=') == pair.npos ? "it takes KEY=VALUE, not " + pair : "";
        });
  };
  add("-l,--input-layer", common.inputLayer, "NAME",
      "The layer of INPUT. Any input or output may also end in |layername=NAME.");
  add("--where", common.where, "SQL", "Reads only the features of INPUT that meet this condition.");
  add("--bbox", common.box, "XMIN,YMIN,XMAX,YMAX",
      "Reads only the features of INPUT that meet this box, which is in its CRS. Each is read "
      "whole.");
  addPairs("--oo,--open-option", common.openOptions, "An open option for INPUT.");
  add("-f,--output-format", common.format, "NAME",
      "The GDAL driver for OUTPUT, if its suffix does not tell.");
  add("--output-layer", common.outputLayer, "NAME",
      "The layer of OUTPUT. Other layers of a database stay.");
  addPairs("--co,--creation-option", common.datasetOptions,
           "A dataset option, for outputs in the format of OUTPUT.");
  addPairs("--lco,--layer-creation-option", common.layerOptions, "A layer option, likewise.");
  addPairs("--config", common.configuration, "A configuration option of GDAL.");
  add("--threads", common.threads, "N", "The most threads to use. Default: one for each processor.")
      ->check([](const std::string& text) {
        const std::int64_t count = parseInteger(text).value_or(-1);
        return count >= 0 && count <= 1024 ? "" : "it takes an integer from 1 to 1024";
      });
  app.add_flag("--overwrite", common.overwrites, "Replaces outputs that exist.")->group("Common");
  app.add_flag("--json", common.printsJson, "Prints the results as JSON.")->group("Common");
  app.add_flag("-q,--quiet", common.isQuiet, "Shows only warnings and errors.")->group("Common");
}

/// Takes ogr2ogr's spellings too: -oo, -where, -nln, -spat with four words and --config with two.
Strings respelled(const Strings& words) {
  const std::map<std::string, std::string> kSpellings{{"-oo", "--oo"},
                                                      {"-lco", "--lco"},
                                                      {"-dsco", "--co"},
                                                      {"-co", "--co"},
                                                      {"-where", "--where"},
                                                      {"-overwrite", "--overwrite"},
                                                      {"-nln", "--output-layer"},
                                                      {"-of", "-f"},
                                                      {"--of", "-f"},
                                                      {"--format", "-f"}};
  Strings result;
  for (auto word = words.begin(); word != words.end(); ++word) {
    const bool isHalf = !result.empty() && result.back() == "--config" && word + 1 != words.end() &&
                        word->find('=') == word->npos;
    const auto other = kSpellings.find(*word);
    result.push_back(other != kSpellings.end() ? other->second : *word);
    if (*word == "-spat" && words.end() - word > 4) {
      result.back() = "--bbox=" + join({word + 1, word + 5}, ",");
      word += 4;
    }
    if (isHalf) result.back() += '=' + *++word;
  }
  return result;
}

/// Where INPUT may be left out, a lone file is OUTPUT.
Strings textsOf(const CLI::App& command, const Parameter& parameter) {
  const Strings& own = command.get_option(optionOf(parameter.name))->results();
  if (command.count("OUTPUT") > 0) return own;
  if (command.count("INPUT") == 0) {
    fail("OUTPUT is required. See convex-cover {} --help.", command.get_name());
  }
  if (parameter.name == "OUTPUT") return command.get_option("INPUT")->results();
  return parameter.name == "INPUT" ? Strings() : own;
}

Job jobOf(const CLI::App& command, const CommonOptions& common, Streams& streams) {
  const Tool& tool = *findTool(command.get_name());
  std::multimap<std::string, std::string> texts;
  for (const Parameter& parameter : tool.parameters) {
    for (const std::string& text : textsOf(command, parameter)) {
      if (common.printsJson && parameter.isWritten() && text == "-") {
        fail(
            "--json and an output named - both need the standard output. Write that output to a "
            "file.");
      }
      texts.emplace(parameter.name, text);
    }
  }
  const std::string& standIn = tool.at("INPUT").standIn;
  if (!texts.contains("INPUT") && !texts.contains(standIn)) {
    fail("Give both INPUT and OUTPUT, or else {} and OUTPUT.", named(standIn));
  }
  const auto redirect = [&](auto& layer) { streams.redirect(layer); };
  return fileJob(tool, texts, common, {redirect, redirect});
}

OrderedJson commonOptionsOf(const CLI::App& command) {
  OrderedJson options = OrderedJson::array();
  for (const CLI::Option* option : command.get_options()) {
    if (option->get_group() != "Common") continue;
    Strings names;
    for (const std::string& name : option->get_snames()) names.push_back('-' + name);
    for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
    options.push_back({{"options", names},
                       {"value", option->get_expected_max() > 0 ? option->get_type_name() : ""},
                       {"help", replaced(option->get_description(), "\n", " ")}});
  }
  return options;
}

void printUsageAsJson(const CLI::App& app, const Strings& words) {
  OrderedJson all{{"name", app.get_name()},
                  {"version", CONVEX_COVER_VERSION},
                  {"summary", app.get_description()},
                  {"common_options", commonOptionsOf(*app.get_subcommand(tools()[0].name))},
                  {"tools", OrderedJson::array()}};
  for (const Tool& tool : tools()) all["tools"].push_back(usageOf(tool));
  const Tool* tool = findTool(words[0]);
  std::cout << (tool != nullptr ? usageOf(*tool) : all).dump(2) << '\n';
}

}  // namespace

void startGdal(const Strings& configuration) {
  for (const std::string& option : configuration) {
    const std::size_t equals = option.find('=');
    CPLSetConfigOption(option.substr(0, equals).c_str(), option.substr(equals + 1).c_str());
  }
  // Whatever matters is caught where it happens, and told in words of our own.
  CPLSetErrorHandler([](CPLErr, CPLErrorNum, const char*) {});
  GDALAllRegister();
}

std::optional<CommandLine> parseCommandLine(const Strings& words, Streams& streams) {
  CommonOptions common;
  CLI::App app("Covers vector layers by disjoint convex polygons of least area.", "convex-cover");
  app.allow_windows_style_options(false)->require_subcommand(0, 1);
  app.get_formatter()->column_width(32);
  app.get_formatter()->label("SUBCOMMAND", "TOOL");
  app.set_version_flag("--version", [] {
    return say("convex-cover {}, with GDAL {}", CONVEX_COVER_VERSION,
               GDALVersionInfo("RELEASE_NAME"));
  });
  constexpr const char* kUsageHelp = "Prints the description of every parameter as JSON.";
  app.add_flag("--json-usage", kUsageHelp);
  app.footer("Example:\n  convex-cover " + tools()[0].name + ' ' + tools()[0].example +
             "\n\nFor a tool's options: convex-cover TOOL --help");
  Strings names;
  for (const Tool& tool : tools()) {
    names.push_back(tool.name);
    CLI::App& command = *app.add_subcommand(tool.name, tool.summary)->group("Tools")->fallthrough();
    for (const Parameter& parameter : tool.parameters) addParameter(command, parameter);
    command.get_option("OUTPUT")->required(tool.at("INPUT").isRequired());
    addCommonOptions(command, common);
    command.add_flag("--json-usage", kUsageHelp)->group("Common");
    std::string footer;
    for (const std::string& paragraph : tool.help) footer += wrapped(paragraph, 98) + "\n\n";
    command.footer(footer + "An input or output named - is GeoJSONSeq on the standard stream.\n\n" +
                   "Example:\n  convex-cover " + tool.name + ' ' + tool.example);
  }

  if (std::ranges::count(words, "--json-usage") > 0) {
    printUsageAsJson(app, words);
    return std::nullopt;
  }
  if (words.empty() || (!words[0].starts_with('-') && std::ranges::count(names, words[0]) == 0)) {
    fail("The first word must be a tool: {}. See convex-cover --help.", join(names, ", "));
  }
  try {
    Strings reversed = respelled(words);
    std::ranges::reverse(reversed);
    app.parse(reversed);
    if (app.get_subcommands().empty()) throw CLI::RequiredError("A tool");
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    fail("{}. See convex-cover {}--help.", withoutPassword(error.what()),
         words[0].starts_with('-') ? "" : words[0] + ' ');
  }
  startGdal(common.configuration);
  return CommandLine{jobOf(*app.get_subcommands().front(), common, streams), common.isQuiet,
                     common.printsJson};
}

}  // namespace convex_cover
