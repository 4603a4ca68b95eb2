#include "ogr/writing/postgres_output.h"

#include "ogr/postgres.h"
#include "ogr/writing/format_limits.h"
#include "ogr/writing/read_back.h"
#include "support/message.h"

namespace convex_cover {
namespace {

class PostgresTable : public StagedOutput {
 public:
  PostgresTable(std::shared_ptr<void> connection, const Place& place, Destination destination,
                Progress& progress)
      : progress_(progress),
        connection_(std::move(connection)),
        scratch_(sqlRunnerOf(connection_.get()), place),
        destination_(std::move(destination)) {
    addUnlessSet(destination_.layerOptions, "SCHEMA", place.schema);
  }

  void fill(const Table& table) {
    GdalErrors errors;
    // A connection of its own, so that whatever fails there, the table can be dropped.
    Dataset dataset = openDataset(destination_.uri, GDAL_OF_VECTOR | GDAL_OF_UPDATE);
    if (!dataset || GDALDatasetStartTransaction(dataset.get(), FALSE) != OGRERR_NONE) {
      failOnRefusal(errors.first());
    }
    const Table fitted = fitToFormat(table, destination_, progress_).table;
    addUnlessSet(destination_.layerOptions, "FID", scratch_.keyColumn(fitted.fields));
    destination_.geometryColumn =
        scratch_.geometryColumn(fitted.fields, std::string(destination_.format().geometryColumn));
    OGRLayerH layer = createLayer(dataset.get(), scratch_.name(), fitted, destination_, progress_);
    const WrittenLayer written = writeRows(layer, fitted, destination_, progress_);
    rowCount_ = written.rowCount;
    if (GDALDatasetCommitTransaction(dataset.get()) != OGRERR_NONE) failOnRefusal(errors.first());
    checkLayer(layer, written, destination_, progress_);
    dataset.reset();
    if (errors.any()) failOnRefusal(errors.first());
    errors.warnOf(destination_.shownName, progress_);
  }

  void prepare() override { scratch_.check(rowCount_); }

  std::string install() override {
    scratch_.replaceTarget(progress_);
    return withoutPassword(destination_.uri) + "|layername=" + destination_.layerName;
  }

 private:
  Progress& progress_;
  std::shared_ptr<void> connection_;
  ScratchTable scratch_;
  Destination destination_;
  std::size_t rowCount_ = 0;
};

}  // namespace

Output postgresOutput(Destination destination) {
  const GdalErrors errors;
  destination.driver = "PostgreSQL";
  destination.shownName = destination.layerName;
  const std::shared_ptr<void> connection =
      openDataset(destination.uri, GDAL_OF_VECTOR | GDAL_OF_UPDATE);
  if (!connection) failOnRefusal(errors.first());
  const SqlRunner run = sqlRunnerOf(connection.get());
  const std::string& name = destination.layerName;
  const std::size_t dot = name.find('.');
  const std::string schema = dot != name.npos
                                 ? name.substr(0, dot)
                                 : optionValue(destination.layerOptions, "SCHEMA").value_or("");
  const Place place = postgresPlace(run, schema, name.substr(dot + 1));
  std::erase_if(destination.layerOptions,
                [](const std::string& option) { return optionValue({option}, "SCHEMA"); });
  if (place.fields) requireLeaveToReplace(destination, say("The table “{}”", name));
  return {destination.parameter, place, [connection, place, destination](OutputSession& session) {
            auto output =
                std::make_unique<PostgresTable>(connection, place, destination, session.progress);
            output->fill(session.tables.at(destination.parameter));
            return output;
          }};
}

}  // namespace convex_cover
