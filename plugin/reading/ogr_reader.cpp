#include "reading/ogr_reader.h"

#include <algorithm>
#include <array>

#include "ogr_wkb.h"

namespace convex_cover {
namespace {

bool readsAlike(const OGRFieldDefn& column, const QgsField& field, bool hasUtf8Text) {
  if (column.GetSubType() != OFSTNone) return false;
  switch (compat::typeOf(field)) {
    case QMetaType::Int:
      return column.GetType() == OFTInteger;
    case QMetaType::LongLong:
      return column.GetType() == OFTInteger64;
    case QMetaType::Double:
      return column.GetType() == OFTReal;
    case QMetaType::QString:
      return column.GetType() == OFTString && hasUtf8Text;
    default:
      return false;
  }
}

}  // namespace

std::unique_ptr<OgrReader> OgrReader::open(const OgrLayer& where, const QgsFields& fields,
                                           const std::vector<int>& wanted) {
  auto reader = std::make_unique<OgrReader>();
  const QByteArray driver = where.driver.toUtf8();
  const std::array<const char*, 2> drivers{driver.constData(), nullptr};
  reader->dataset_.reset(
      GDALDataset::Open(qUtf8Printable(where.path), GDAL_OF_VECTOR, drivers.data()));
  if (!reader->dataset_) return nullptr;
  reader->layer_ = where.name.isEmpty()
                       ? reader->dataset_->GetLayer(where.index)
                       : reader->dataset_->GetLayerByName(qUtf8Printable(where.name));
  if (reader->layer_ == nullptr) return nullptr;

  OGRFeatureDefn& columns = *reader->layer_->GetLayerDefn();
  for (const int index : wanted) {
    const QgsField field = fields.at(index);
    const int column = columns.GetFieldIndex(qUtf8Printable(field.name()));
    const bool alike = column < 0
                           ? field.name() == QString::fromUtf8(reader->layer_->GetFIDColumn())
                           : readsAlike(*columns.GetFieldDefn(column), field, where.hasUtf8Text);
    if (!alike || !compat::isStored(fields, index)) return nullptr;
    reader->columns_.push_back(column < 0 ? kFeatureId : column);
  }
  CPLStringList ignored;
  for (int column = 0; column < columns.GetFieldCount(); ++column) {
    if (std::ranges::count(reader->columns_, column) == 0) {
      ignored.AddString(columns.GetFieldDefn(column)->GetNameRef());
    }
  }
  reader->layer_->SetIgnoredFields(const_cast<const char**>(ignored.List()));
  return reader;
}

void OgrReader::read(const RecordHandler& handle) {
  Record record;
  record.values.resize(columns_.size());
  std::vector<unsigned char> wkb;
  while (const OGRFeatureUniquePtr feature{layer_->GetNextFeature()}) {
    exportWkb(*feature, wkb);
    record.featureId = feature->GetFID();
    record.wkb = wkb;
    for (std::size_t i = 0; i < columns_.size(); ++i)
      record.values[i] = valueOf(*feature, columns_[i]);
    handle(record);
  }
}

void OgrReader::restoreEmptyPoints(QgsFeature& feature) {
  const OGRFeatureUniquePtr stored(feature.id() >= 0 ? layer_->GetFeature(feature.id()) : nullptr);
  const OGRGeometry* geometry = stored ? stored->GetGeometryRef() : nullptr;
  if (geometry == nullptr) return;
  if (geometry->IsEmpty()) return feature.clearGeometry();
  if (wkbFlatten(geometry->getGeometryType()) != wkbMultiPoint) return;
  QgsGeometry points = feature.geometry();
  for (int i = geometry->toMultiPoint()->getNumGeometries(); i-- > 0;) {
    if (geometry->toMultiPoint()->getGeometryRef(i)->IsEmpty()) points.deletePart(i);
  }
  feature.setGeometry(points);
}

QVariant OgrReader::valueOf(OGRFeature& feature, int column) const {
  if (column == kFeatureId) return static_cast<qint64>(feature.GetFID());
  if (!feature.IsFieldSetAndNotNull(column)) return {};
  switch (layer_->GetLayerDefn()->GetFieldDefn(column)->GetType()) {
    case OFTInteger:
      return feature.GetFieldAsInteger(column);
    case OFTInteger64:
      return static_cast<qint64>(feature.GetFieldAsInteger64(column));
    case OFTReal:
      return feature.GetFieldAsDouble(column);
    default:
      return QString::fromUtf8(feature.GetFieldAsString(column));
  }
}

}  // namespace convex_cover
