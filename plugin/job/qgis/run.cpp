#include <algorithm>

#include "job/qgis/delimited_layer.h"
#include "job/qgis/inputs.h"
#include "job/qgis/outputs.h"
#include "ogr/projections.h"
#include "support/message.h"
#include "tools/reading/margins.h"

namespace convex_cover::qgis {
namespace {

using Kind = Parameter::Kind;

/// In Desktop a message gives each parameter's label, and elsewhere its name.
class SpellingLog : public Log {
 public:
  SpellingLog(Log& plain, const Tool& tool, bool usesLabels)
      : plain_(plain), tool_(tool), usesLabels_(usesLabels) {}

  std::string spelled(const std::string& message) const {
    return usesLabels_ ? tool_.withLabels(message) : withNames(message);
  }
  void inform(const std::string& message) override { plain_.inform(spelled(message)); }
  void warn(const std::string& message) override { plain_.warn(spelled(message)); }
  void showStep(const std::string& message) override { plain_.showStep(spelled(message)); }
  bool showProgress(double percent) override { return plain_.showProgress(percent); }
  void noteLastStep() override { plain_.noteLastStep(); }

 private:
  Log& plain_;
  const Tool& tool_;
  bool usesLabels_;
};

/// Uses the operation that the project has chosen for a pair of systems, if there is one.
class ProjectProjections : public OgrProjections {
 public:
  explicit ProjectProjections(Provider& provider) : provider_(provider) {}

  Transform transform(const Crs& from, const Crs& to) const override {
    const Operation chosen = provider_.chosenOperation(from, to);
    return chosen.definition.empty() ? OgrProjections::transform(from, to)
                                     : transformByOperation(chosen.definition, chosen.isReversed);
  }

 private:
  Provider& provider_;
};

std::string withoutCrs(std::string point) {
  const std::size_t open = point.find('[');
  return open == point.npos ? point : point.erase(open, point.rfind(']') + 1 - open);
}

void setArgument(Arguments& arguments, const Parameter& parameter, const Request& request) {
  const ValueFacts& value = request.values.at(parameter.name);
  if (value.needsFeature) {
    if (!parameter.addedField.empty() && request.inputs.contains(parameter.source)) return;
    fail(
        "{} is one value for the whole layer, but its expression needs a feature. Give a plain "
        "value.",
        named(parameter.name));
  }
  if (value.texts.empty() && parameter.kind != Kind::kFields) {
    fail("The expression for {} gives no value. Fix it, or give a plain value.",
         named(parameter.name));
  }
  for (const std::string& text : value.texts) {
    const std::optional<double> number = parseReal(text);
    if (parameter.kind == Kind::kCrs) {
      if (!value.crs && !text.empty()) failOnUnknownCrs(text);
      arguments.setCrs(parameter, value.crs);
    } else if (parameter.kind == Kind::kPoint && value.crs) {
      // QGIS knows systems by names that GDAL does not.
      arguments.parse(parameter, withoutCrs(text), OgrProjections());
      arguments.setCrs(parameter, value.crs);
    } else if (parameter.kind == Kind::kFields) {
      arguments.setText(parameter, text);
    } else if (parameter.kind == Kind::kInteger && number) {
      arguments.setNumber(parameter, std::round(*number));
    } else {
      arguments.parse(parameter, text, OgrProjections());
    }
  }
}

/// Points the tool to the values of a distance that varies by feature of the source, if one does.
std::optional<Evaluation> evaluationFor(const std::string& source, const Request& request,
                                        Arguments& arguments) {
  for (const auto& [name, value] : request.values) {
    const Parameter& distance = arguments.tool().at(name);
    if (!value.needsFeature || distance.source != source) continue;
    // A plain field is read as any other, with the unit that the table gives it.
    const std::string field(value.texts.empty() ? kEvaluatedMargin : value.texts[0]);
    const bool isTaken = !arguments.text(distance.addedField).empty();
    arguments.setText(isTaken ? distance : arguments.tool().at(distance.addedField), field);
    if (value.texts.empty()) return Evaluation{name, field};
  }
  return std::nullopt;
}

Job jobOf(const Tool& tool, const Request& request, Provider& provider) {
  Job job(tool);
  for (const int limit : request.threadLimits) {
    if (limit > 0) job.threads = job.threads > 0 ? std::min<unsigned>(job.threads, limit) : limit;
  }
  for (const auto& [name, value] : request.values)
    setArgument(job.arguments, tool.at(name), request);
  for (const Parameter& parameter : tool.parameters) {
    const std::string& name = parameter.name;
    if (request.inputs.contains(name)) {
      job.inputs[name] =
          inputOf(request.inputs.at(name), evaluationFor(name, request, job.arguments), provider);
      if (const auto& layer = request.inputs.at(name).layer; layer && name == "INPUT") {
        job.inputs[name] = withUnitsOfText(job.inputs[name], *layer, marginFields(job.arguments));
      }
    } else if (request.outputs.contains(name)) {
      job.outputs.push_back(outputOf(parameter, request.outputs.at(name), provider));
    } else if (parameter.kind == Kind::kSource && !parameter.isOptional) {
      fail("Could not open {}. Give it a vector layer.", named(name));
    } else if (parameter.isWritten() && !parameter.isOptional) {
      fail("{} has no destination. Give it a file, or TEMPORARY_OUTPUT.", named(name));
    }
  }
  return job;
}

MapLayer mapLayerOf(const Parameter& parameter, const Table& table) {
  const GeometryType type = flatType(multiType(table.geometryType));
  const bool isLines = type == wkb::kMultiLineString || type == wkb::kMultiCurve;
  MapLayer layer{replaced(parameter.style, "*",
                          type == wkb::kMultiPoint ? "points"
                          : isLines                ? "lines"
                                                   : "polygons"),
                 {}};
  for (const Field& field : table.fields) {
    if (!field.alias.empty()) layer.aliases[field.name] = field.alias;
  }
  return layer;
}

/// An empty layer is left out, unless a script waits for the main output and gets no other.
std::map<std::string, MapLayer> layersToLoad(const Tool& tool, const Request& request,
                                             const Tables& tables) {
  std::map<std::string, MapLayer> full;
  std::map<std::string, MapLayer> main;
  for (const auto& [name, output] : request.outputs) {
    if (!output.isForProject || !tables.contains(name)) continue;
    const Table& table = tables.at(name);
    if (table.rowCount > 0 || !tool.at(name).isOptional) {
      (table.rowCount > 0 ? full : main)[name] = mapLayerOf(tool.at(name), table);
    }
  }
  return full.empty() && !request.isInBackground ? main : full;
}

/// It errs towards yes: a reload does no harm.
bool mayShow(const Uri& layer, const Place& place) {
  if (layer.provider == "postgres") return !place.database.empty() && layer.table == place.table;
  return !layer.path.empty() && Place{layer.path}.isChangedBy(place);
}

}  // namespace

Reply run(const Request& request, Provider& provider) {
  const Tool* tool = findTool(request.tool);
  if (tool == nullptr) fail("The plugin has changed since QGIS loaded it. Restart QGIS.");
  SpellingLog log(provider, *tool, request.isInDesktop);
  try {
    const Job job = jobOf(*tool, request, provider);
    Strings files;
    for (const Output& output : job.outputs) {
      if (!output.place.file.empty()) files.push_back(output.place.file);
    }
    provider.noteFiles(files);
    const auto [results, written] = runJob(job, ProjectProjections(provider), log);
    Reply reply{written, results.scalars, layersToLoad(*tool, request, results.tables), {}};
    for (const auto& layer : request.projectLayers) {
      const auto shows = [&](const Output& output) { return mayShow(layer.second, output.place); };
      if (std::ranges::any_of(job.outputs, shows)) reply.layersToReload.push_back(layer.first);
    }
    return reply;
  } catch (const std::exception&) {
    throw Error(log.spelled(describeCurrentException()));
  }
}

}  // namespace convex_cover::qgis
