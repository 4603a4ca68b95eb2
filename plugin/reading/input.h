#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "geometry/wkb_reader.h"
#include "place.h"
#include "progress.h"

namespace convex_cover {

/// One feature, valid until the next is read.
struct Record {
  qint64 featureId = 0;
  std::span<const unsigned char> wkb;   ///< Empty for a null geometry.
  std::vector<QVariant> values;         ///< Of the fields asked for, in their order.
  const QgsFeature* feature = nullptr;  ///< Only if whole features were asked for.
};

using RecordHandler = std::function<void(const Record&)>;

/// Words that follow "Feature N": the fault and its remedy.
QString describe(BadGeometry::Cause cause);

/// Where OGR finds a layer.
struct OgrLayer {
  QString path;
  QString name;
  int index = 0;
  QString driver;
  bool hasUtf8Text = false;
};

/// A vector parameter. Make it on the main thread; read it on any.
class Input {
 public:
  /// Nothing if an optional parameter was left out.
  static std::optional<Input> open(const QgsProcessingParameterDefinition* parameter,
                                   const QVariantMap& values, QgsProcessingContext& context);

  const QString& parameter() const { return parameter_; }
  const QgsFields& fields() const { return fields_; }
  const QgsCoordinateReferenceSystem& crs() const { return crs_; }
  compat::WkbType geometryType() const { return geometryType_; }
  const Place& place() const { return place_; }
  bool isTemporary() const { return provider_ == QLatin1String("memory"); }

  /// Fails if there is no such field.
  int fieldIndex(const QString& name) const;

  /// Gives every feature to `handle`, or fails: never fewer than the layer has.
  void read(const std::vector<int>& fields, bool wholeFeatures, Progress& progress,
            const RecordHandler& handle) const;

  [[noreturn]] void failOn(qint64 featureId, const QString& fault) const;

 private:
  void requireEmptyWkt(const QgsFeature& feature) const;
  void inspect(const QgsVectorLayer& layer, bool takesAllFeatures);
  void readThroughQgis(const std::vector<int>& fields, bool wholeFeatures,
                       const RecordHandler& handle) const;
  [[noreturn]] void failReading(const QString& cause) const;

  QString parameter_;
  QString provider_;
  std::shared_ptr<QgsProcessingFeatureSource> source_;
  QgsFields fields_;
  QgsCoordinateReferenceSystem crs_;
  compat::WkbType geometryType_{};
  Place place_;
  std::optional<OgrLayer> ogr_;
  bool isDirect_ = false;  ///< OGR reads the same features as QGIS.
  qint64 featureCount_ = -1;
  bool countIsExact_ = false;
  int wktField_ = -1;
  QString otherLayersNote_;
};

}  // namespace convex_cover
