#include "writing/table_transaction.h"

#include <QFileInfo>

#include "gdal_errors.h"
#include "messages.h"
#include "writing/geopackage.h"

namespace convex_cover {

TableTransaction::TableTransaction(const QString& path, const Destination& destination)
    : destination_(destination) {
  const GdalErrors errors;
  dataset_.reset(GDALDataset::Open(qUtf8Printable(path),
                                   GDAL_OF_VECTOR | GDAL_OF_UPDATE | GDAL_OF_VERBOSE_ERROR));
  if (!dataset_) failWriting(destination, errors.first());
  if (dataset_->TestCapability(ODsCTransactions) == 0) {
    fail(tr("%1 holds other layers, and its format cannot take one more safely. Choose a new file, "
            "or a GeoPackage.")
             .arg(destination.uri));
  }
  isOpen_ = dataset_->StartTransaction() == OGRERR_NONE;
  if (!isOpen_) failWriting(destination, errors.first());
}

TableTransaction::~TableTransaction() {
  const GdalErrors ignored;
  if (isOpen_) dataset_->RollbackTransaction();
  dataset_.reset();
}

void TableTransaction::replaceTable(const QString& stagedFile, const Destination& destination,
                                    Progress& progress) {
  const GdalErrors errors;
  const auto require = [&](bool succeeded) {
    if (!succeeded || errors.any()) failWriting(destination, errors.first());
  };
  const GDALDatasetUniquePtr staged(GDALDataset::Open(qUtf8Printable(stagedFile), GDAL_OF_VECTOR));
  OGRLayer* source = staged ? staged->GetLayer(0) : nullptr;
  if (source == nullptr) failWriting(destination, errors.first());

  CPLStringList options;
  options.SetNameValue("OVERWRITE", "YES");
  options.SetNameValue("FID", source->GetFIDColumn());
  if (source->GetGeomType() != wkbNone)
    options.SetNameValue("GEOMETRY_NAME", source->GetGeometryColumn());
  OGRLayer* target =
      dataset_->CreateLayer(qUtf8Printable(destination.layerName), source->GetSpatialRef(),
                            source->GetGeomType(), options.List());
  if (target == nullptr) failWriting(destination, errors.first());
  for (int i = 0; i < source->GetLayerDefn()->GetFieldCount(); ++i) {
    require(target->CreateField(source->GetLayerDefn()->GetFieldDefn(i)) == OGRERR_NONE);
  }
  for (const auto& feature : *source) {
    progress.tick();
    OGRFeature copy(target->GetLayerDefn());
    require(copy.SetFrom(feature.get()) == OGRERR_NONE &&
            target->CreateFeature(&copy) == OGRERR_NONE);
  }
  require(target->SyncToDisk() == OGRERR_NONE);
}

void TableTransaction::commit() {
  const GdalErrors errors;
  if (dataset_->CommitTransaction() != OGRERR_NONE) failWriting(destination_, errors.first());
  isOpen_ = false;
  dataset_.reset();
}

bool holdsOtherTables(const Destination& destination) {
  const QString& path = destination.place.file;
  if (!QFileInfo::exists(path)) return false;
  if (destination.driver == "GPKG") return isSharedGeoPackage(path, destination.layerName);
  if (!QStringList{"SQLite", "OpenFileGDB", "FileGDB", "XLSX", "ODS"}.contains(
          destination.driver)) {
    return false;
  }
  const GdalErrors ignored;
  const GDALDatasetUniquePtr dataset(GDALDataset::Open(qUtf8Printable(path), GDAL_OF_VECTOR));
  const bool asksForTable = destination.kind == Destination::Kind::kTableInFile;
  return dataset && dataset->GetLayerCount() > (asksForTable ? 0 : 1);
}

}  // namespace convex_cover
