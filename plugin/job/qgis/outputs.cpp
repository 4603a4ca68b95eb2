#include "job/qgis/outputs.h"

#include <unordered_set>

#include "job/qgis/inputs.h"
#include "ogr/formats.h"
#include "ogr/writing/format_limits.h"
#include "support/message.h"

namespace convex_cover::qgis {
namespace {

class StagedLayer : public StagedOutput {
 public:
  /// With a scratch table, that is what gets filled, and its rows then replace the target's.
  StagedLayer(Writing writing, const Table& table, Provider& provider, Progress& progress,
              std::unique_ptr<ScratchTable> scratch = {})
      : parameter_(writing.parameter), progress_(progress), scratch_(std::move(scratch)) {
    writing.fields = table.fields;
    writing.geometryType = table.geometryType;
    writing.crs = table.crs;
    orFail([&] {
      sink_ = provider.openSink(writing);
      table.forEachRow([&](const Row& row) {
        progress.tick(++rowCount_, table.rowCount);
        if (writing.kind != "memory") requireWholeTexts(row, table.fields, parameter_);
        sink_->write(row);
      });
      sink_->flush();
    });
  }

  void prepare() override {
    if (scratch_) scratch_->check(rowCount_);
  }

  std::string install() override {
    if (scratch_) scratch_->replaceTarget(progress_);
    std::string name;
    orFail([&] { name = sink_->install(); });
    return name;
  }

 private:
  void orFail(const std::function<void()>& action) const {
    try {
      action();
    } catch (const Refusal& refusal) {
      failWriting(parameter_, withoutPassword(refusal.what()));
    }
  }

  std::string parameter_;
  Progress& progress_;
  std::unique_ptr<ScratchTable> scratch_;
  std::unique_ptr<Sink> sink_;
  std::size_t rowCount_ = 0;
};

/// Saving a layer to a GeoPackage makes a field named fid its key, and loses the rows where that
/// repeats. Such a field gets another name.
void renameFalseKey(Table& table, const std::string& parameter, Progress& progress) {
  const int key = findField(table.fields, "fid");
  if (key < 0) return;
  std::unordered_set<std::int64_t> seen;
  bool isKey = true;
  table.forEachRow([&](const Row& row) {
    progress.tick();
    const auto* value = std::get_if<std::int64_t>(&row.values[key]);
    isKey = isKey && value != nullptr && seen.insert(*value).second;
  });
  if (isKey) return;
  table.fields[key].name = unusedName(table.fields, "source_fid");
  progress.warn(
      say("In {}, the field fid is named {}: a GeoPackage would take fid for its key, and "
          "its values are not unique integers.",
          named(parameter), table.fields[key].name));
}

Output temporaryOutput(const Writing& writing, Provider& provider) {
  return {writing.parameter,
          {},
          [=, &provider](OutputSession& session) -> std::unique_ptr<StagedOutput> {
            Table table = session.tables.at(writing.parameter);
            // A memory layer holds one type of geometry, and not every type.
            const GeometryType type = flatType(table.geometryType);
            if (type != kNoGeometry && (type == kMixedGeometry || type > wkb::kMultiSurface)) {
              const std::string path = provider.temporaryPath(writing.parameter + ".gpkg");
              return tableOutput({writing.parameter, path}).stage(session);
            }
            renameFalseKey(table, writing.parameter, session.progress);
            return std::make_unique<StagedLayer>(writing, table, provider, session.progress);
          }};
}

Output postgresOutputOf(const std::string& parameter, const Uri& uri, Provider& provider) {
  const Place place = storageOf({uri}, provider).at(0);
  return {parameter, place, [=, &provider](OutputSession& session) {
            const Table& table = session.tables.at(parameter);
            auto scratch = std::make_unique<ScratchTable>(sqlRunnerOf(uri, provider), place);
            Writing writing{parameter, "postgres", uri, scratch->name(),
                            scratch->keyColumn(table.fields)};
            std::string& column = writing.uri.geometryColumn;
            column = table.geometryType == kNoGeometry
                         ? ""
                         : scratch->geometryColumn(table.fields, column.empty() ? "geom" : column);
            writing.uri.schema = place.schema;
            return std::make_unique<StagedLayer>(writing, table, provider, session.progress,
                                                 std::move(scratch));
          }};
}

Output appendedOutput(const std::string& parameter, Uri uri, Provider& provider) {
  if (uri.provider == "ogr" && !uri.database.empty())
    uri.text = uri.database + "|layername=" + uri.table;
  const std::optional<LayerFacts> layer = provider.describeLayer(uri);
  if (!layer) {
    fail("The layer that {} should be appended to cannot be opened. Check that it exists.",
         named(parameter));
  }
  if (!formatOf(layer->driver).is(Format::kGeoPackage) && uri.provider != "postgres") {
    fail(
        "{} can be appended safely only to a GeoPackage or PostGIS table. Choose one, or write a "
        "new file.",
        named(parameter));
  }
  return {parameter, storageOf(layer->uris, provider).at(0),
          [=, &provider](OutputSession& session) {
            return std::make_unique<StagedLayer>(Writing{parameter, "appended", uri},
                                                 session.tables.at(parameter), provider,
                                                 session.progress);
          },
          /*replaces=*/false};
}

Output fileOutputOf(const std::string& parameter, const Uri& uri) {
  Destination destination =
      uri.database.empty() ? Destination::parse(parameter, uri.text)
                           : Destination{parameter, uri.database, uri.table, !uri.table.empty()};
  destination.geometryColumn = uri.geometryColumn;
  if (driverForPath(destination.uri).empty()) destination.uri += ".gpkg";
  return tableOutput(destination);
}

/// From a destination such as out.shp, memory:Covers or postgres://dbname='gis' table="covers".
Uri uriOf(const std::string& text, Provider& provider) {
  const std::size_t colon =
      text.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
  if (colon < 3 || colon == text.npos || text[colon] != ':') return {"ogr", text};
  const std::string name = text.substr(0, colon);
  const std::string rest = text.substr(colon + (text.compare(colon, 3, "://") == 0 ? 3 : 1));
  if (name == "memory") return {name, rest};
  return provider.parseUri(name == "postgis" ? "postgres" : name, rest);
}

}  // namespace

Output outputOf(const Parameter& parameter, const OutputFacts& facts, Provider& provider) {
  const std::string& name = parameter.name;
  if (parameter.kind == Parameter::Kind::kDocument) return documentOutput({name, facts.text});
  const Uri uri = uriOf(facts.text, provider);
  if (uri.provider == "memory") return temporaryOutput({name, "memory", uri}, provider);
  if (facts.isAppended) return appendedOutput(name, uri, provider);
  if (uri.provider == "postgres") return postgresOutputOf(name, uri, provider);
  if (uri.provider == "ogr" || uri.provider == "spatialite") return fileOutputOf(name, uri);
  fail(
      "{} cannot be written safely through the provider “{}”. Write a GeoPackage, and import that.",
      named(name), uri.provider);
}

}  // namespace convex_cover::qgis
