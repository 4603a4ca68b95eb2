#include "ogr/writing/database_file.h"

#include <algorithm>
#include <utility>

#include "ogr/paths.h"
#include "ogr/writing/format_limits.h"
#include "ogr/writing/geopackage.h"
#include "ogr/writing/read_back.h"
#include "ogr/writing/staged_files.h"
#include "ogr/writing/standing_table.h"
#include "ogr/writing/transaction.h"
#include "support/message.h"

namespace convex_cover {

/// A file that takes one or more of a run's tables.
class DatabaseFile {
 public:
  explicit DatabaseFile(Destination destination) : first_(std::move(destination)) {
    const bool holdsNothing = isEmptyFile(first_.file) && !pathExists(first_.file + "-journal");
    if (pathExists(first_.file) && !holdsNothing) {
      openExisting();
    } else {
      staged_.emplace(folderOf(first_.file));
      const ScopedOption noJournal("OGR_SQLITE_JOURNAL", "MEMORY");
      const ScopedOption noSync("OGR_SQLITE_SYNCHRONOUS", "OFF");
      dataset_ = createDataset(stagedPath(), first_);
    }
    transaction_.emplace(dataset_.get(), first_.parameter);
  }

  ~DatabaseFile() {
    const GdalErrors ignored;
    transaction_.reset();
    dataset_.reset();
  }

  bool is(const Destination& destination) const {
    return isSameFile(destination.file, first_.file);
  }
  bool isNew() const { return staged_.has_value(); }

  /// Returns whether the file holds other layers.
  bool write(const Table& table, Destination destination, Progress& progress) {
    GdalErrors errors;
    destination.driver = driverOf(dataset_.get());
    OGRLayerH standing = clearOldTable(destination);
    const Table fitted = fitToFormat(table, destination, progress).table;
    standing != nullptr ? refillLayer(dataset_.get(), standing, fitted, destination, progress)
                        : writeNewTable(fitted, destination, progress);
    errors.warnOf(destination.shownName, progress);
    if (fitted.geometryType != kNoGeometry && isPlainSqlite()) {
      progress.warn(
          say("{} is no spatial database, so “{}” has its geometry as a column of WKB, with no "
              "CRS, and opens as a table. Write a GeoPackage, or a new file.",
              destination.uri, destination.layerName));
    }
    return GDALDatasetGetLayerCount(dataset_.get()) > 1;
  }

  void prepare() {
    if (!transaction_) return;
    transaction_->flush();
    if (isNew()) commit();
  }

  void install() {
    if (std::exchange(isInstalled_, true)) return;
    if (!isNew()) return commit();
    if (pathExists(first_.file) && !isEmptyFile(first_.file)) {
      failWriting(first_.parameter, "another program has made that file meanwhile");
    }
    // SQLite would apply the journal of a deleted file to the new one.
    const std::string name = fileNameOf(first_.file);
    staged_->install(name, {name + "-wal", name + "-shm", name + "-journal"});
  }

  void keep() {
    if (isNew()) staged_->keep();
  }

 private:
  std::string stagedPath() const { return staged_->pathFor(fileNameOf(first_.file)); }

  void writeNewTable(const Table& table, const Destination& destination, Progress& progress) const {
    GdalErrors errors;
    OGRLayerH layer =
        createLayer(dataset_.get(), destination.layerName, table, destination, progress);
    const auto flush = [&] {
      if (OGR_L_SyncToDisk(layer) != OGRERR_NONE || errors.any()) {
        failWriting(destination.parameter, errors.first());
      }
    };
    sqlite3* connection = sqlite::connectionOf(dataset_.get());
    if (connection != nullptr && destination.format().is(Format::kGeoPackage) &&
        canFillGeoPackage(table) && findField(table.fields, OGR_L_GetFIDColumn(layer)) < 0) {
      flush();
      warnOfChangedValues(fillGeoPackage(connection, layer, table, progress), destination,
                          progress);
    } else {
      const WrittenLayer written = writeRows(layer, table, destination, progress);
      flush();
      checkLayer(layer, written, destination, progress);
    }
    errors.warnOf(destination.shownName, progress);
  }

  /// Tables that describe geometries would make GDAL stop listing the user's own.
  bool isPlainSqlite() const {
    return !formatOf(dataset_.get()).is(Format::kGeoPackage) &&
           !hasRows(dataset_.get(), "sqlite_master WHERE name = 'geometry_columns'");
  }

  void openExisting() {
    const GdalErrors errors;
    // GDAL lists tables that it has not registered only on request.
    dataset_ = openDataset(first_.file, GDAL_OF_VECTOR | GDAL_OF_UPDATE, {"LIST_ALL_TABLES=YES"},
                           {"GPKG", "SQLite"});
    if (dataset_) return;
    failWriting(first_.parameter, say("{} cannot be opened as a database, so what it holds is not "
                                      "known ({})",
                                      first_.uri, errors.first()));
  }

  /// Only a plain table that GDAL takes for a layer is ours to replace. Drops it, or returns it
  /// if it must stand.
  OGRLayerH clearOldTable(const Destination& destination) const {
    const GdalErrors errors;
    const std::string name = "lower(" + quotedText(destination.layerName) + ')';
    const std::vector<Strings> found =
        runSql(dataset_.get(),
               "SELECT type || (rootpage > 0) AS kind, name || '' AS spelled FROM "
               "sqlite_master WHERE lower(name) = " +
                   name);
    if (errors.any()) failWriting(destination.parameter, errors.first());
    if (found.empty() && !isReservedTableName(destination.layerName)) return nullptr;
    const std::vector<OGRLayerH> layers = layersOf(dataset_.get());
    const auto layer = std::ranges::find_if(layers, [&](OGRLayerH each) {
      return equalsIgnoringCase(OGR_L_GetName(each), destination.layerName);
    });
    const bool isGeoPackage = destination.format().is(Format::kGeoPackage);
    // A virtual table keeps its rows in tables that are named after it.
    constexpr std::string_view kShadowSuffixes =
        "node parent rowid content segments segdir docsize stat data idx config";
    if (isReservedTableName(destination.layerName) || found[0].at(0) != "table1" ||
        layer == layers.end() ||
        GDALDatasetIsLayerPrivate(dataset_.get(), static_cast<int>(layer - layers.begin())) != 0 ||
        (isAmong(toLower(destination.layerName.substr(destination.layerName.rfind('_') + 1)),
                 kShadowSuffixes) &&
         hasRows(dataset_.get(), "sqlite_master WHERE type = 'table' AND rootpage = 0 AND instr(" +
                                     name + ", lower(name) || '_') = 1")) ||
        (isGeoPackage && hasRows(dataset_.get(),
                                 "gpkg_contents WHERE data_type NOT IN ('features', 'attributes', "
                                 "'aspatial') AND lower(table_name) = " +
                                     name))) {
      fail(
          "“{}” in {} is a view, a raster or a part of QGIS or of the database itself, and no "
          "table to "
          "replace. Choose another name for {}.",
          destination.layerName, destination.uri, named(destination.parameter));
    }
    requireLeaveToReplace(destination,
                          say("The table “{}” in {}", destination.layerName, destination.uri));
    if (isBuiltOn(dataset_.get(), OGR_L_GetName(*layer))) return *layer;
    if (errors.any() ||
        GDALDatasetDeleteLayer(dataset_.get(), layer - layers.begin()) != OGRERR_NONE ||
        errors.any()) {
      failWriting(destination.parameter, errors.first());
    }
    // SpatiaLite registers a name in lower case, where GDAL does not look for it.
    if (!isGeoPackage && !isPlainSqlite())
      runSql(dataset_.get(), "DELETE FROM geometry_columns WHERE lower(f_table_name) = " + name);
    return nullptr;
  }

  void commit() {
    const GdalErrors errors;
    transaction_->commit();
    transaction_.reset();
    dataset_.reset();
    if (isNew() && errors.any()) failWriting(first_.parameter, errors.first());
  }

  const Destination first_;
  std::optional<StagedFiles> staged_;
  Dataset dataset_;
  std::optional<Transaction> transaction_;
  bool isInstalled_ = false;
};

namespace {

class TableInFile : public StagedOutput {
 public:
  TableInFile(std::shared_ptr<DatabaseFile> file, std::string result)
      : file_(std::move(file)), result_(std::move(result)) {}

  void prepare() override { file_->prepare(); }
  bool isUndoable() const override { return file_->isNew(); }
  void keep() override { file_->keep(); }

  std::string install() override {
    file_->install();
    return result_;
  }

 private:
  std::shared_ptr<DatabaseFile> file_;
  std::string result_;
};

}  // namespace

std::unique_ptr<StagedOutput> stageInDatabase(const Destination& destination,
                                              OutputSession& session) {
  const Table& table = session.tables.at(destination.parameter);
  auto& files = session.databases;
  auto file = std::ranges::find_if(files, [&](const auto& each) { return each->is(destination); });
  if (file == files.end()) {
    Destination first = destination;
    // Beside its own tables of geometries, GDAL lists no plain ones.
    if (!first.format().is(Format::kGeoPackage) && !first.namesLayer &&
        table.geometryType == kNoGeometry) {
      addUnlessSet(first.datasetOptions, "METADATA", "NO");
    }
    file = files.insert(file, std::make_shared<DatabaseFile>(first));
  }
  const bool hasOthers = (*file)->write(table, destination, session.progress);
  if (hasOthers && !destination.namesLayer) {
    session.progress.inform(say("{} keeps its other layers; the result is its layer “{}”.",
                                destination.uri, destination.layerName));
  }
  const bool namesLayer = hasOthers || destination.namesLayer;
  return std::make_unique<TableInFile>(
      *file, destination.uri + (namesLayer ? "|layername=" + destination.layerName : ""));
}

}  // namespace convex_cover
