#include "driver/table_layer.h"

#include "ogr/fields.h"
#include "ogr/projections.h"
#include "support/message.h"

namespace convex_cover {

TableLayer::TableLayer(const std::string& name, Table table)
    : table_(std::move(table)), definition_(new OGRFeatureDefn(name.c_str())) {
  definition_->Reference();
  SetDescription(name.c_str());
  definition_->SetGeomType(toOgrGeometryType(table_.geometryType));
  if (table_.geometryType != kNoGeometry) {
    definition_->GetGeomFieldDefn(0)->SetSpatialRef(
        OGRSpatialReference::FromHandle(toStoredReference(table_.crs).get()));
  }
  for (const Field& field : table_.fields) {
    columns_.push_back(definition_->GetFieldCount());
    definition_->AddFieldDefn(OGRFieldDefn::FromHandle(toDefinition(field).get()));
  }
}

TableLayer::~TableLayer() {
  definition_->Release();
}

bool TableLayer::can(const char* capability) const {
  for (const char* always :
       {OLCStringsAsUTF8, OLCRandomRead, OLCCurveGeometries, OLCMeasuredGeometries}) {
    if (EQUAL(capability, always)) return true;
  }
  return EQUAL(capability, OLCFastFeatureCount) && !isFiltered();
}

OGRFeature* TableLayer::GetNextFeature() {
  while (OGRFeatureUniquePtr feature{GetFeature(next_ + 1)}) {
    ++next_;
    if ((m_poFilterGeom == nullptr || FilterGeometry(feature->GetGeometryRef()) != 0) &&
        (m_poAttrQuery == nullptr || m_poAttrQuery->Evaluate(feature.get()) != 0)) {
      return feature.release();
    }
  }
  return nullptr;
}

OGRFeature* TableLayer::GetFeature(GIntBig id) {
  try {
    if (id < 1 || id > std::ssize(rows())) return nullptr;
    const StoredRow& row = rows()[id - 1];
    OGRFeatureUniquePtr feature(new OGRFeature(definition_));
    feature->SetFID(id);
    setRow(OGRFeature::ToHandle(feature.get()), table_.fields, columns_, row.values, row.wkb);
    if (OGRGeometry* geometry = feature->GetGeometryRef())
      geometry->assignSpatialReference(GetSpatialRef());
    return feature.release();
  } catch (...) {
    reportCurrentException();
    return nullptr;
  }
}

GIntBig TableLayer::GetFeatureCount(int force) {
  try {
    return isFiltered() ? OGRLayer::GetFeatureCount(force) : std::ssize(rows());
  } catch (...) {
    reportCurrentException();
    return -1;
  }
}

const std::vector<TableLayer::StoredRow>& TableLayer::rows() {
  if (rows_) return *rows_;
  std::vector<StoredRow> made;
  std::string buffer;
  table_.forEachRow([&](const Row& row) {
    made.push_back({{row.values.begin(), row.values.end()}, std::string(row.anyWkb(buffer))});
  });
  return rows_.emplace(std::move(made));
}

void reportCurrentException() noexcept {
  try {
    CPLError(CE_Failure, CPLE_AppDefined, "%s", withNames(describeCurrentException()).c_str());
  } catch (...) {
    CPLError(CE_Failure, CPLE_OutOfMemory, "Out of memory.");
  }
}

}  // namespace convex_cover
