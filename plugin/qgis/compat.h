#pragma once

// Every difference between the versions of QGIS and Qt. What one header brings in differs too, so
// each common one is named.
#include <qgsapplication.h>
#include <qgsconfig.h>
#include <qgscoordinatereferencesystem.h>
#include <qgscoordinatetransformcontext.h>
#include <qgsexpressioncontext.h>
#include <qgsfeature.h>
#include <qgsfeatureiterator.h>
#include <qgsfeaturerequest.h>
#include <qgsfeaturesink.h>
#include <qgsfield.h>
#include <qgsfields.h>
#include <qgsgeometry.h>
#include <qgsprocessing.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingcontext.h>
#include <qgsprocessingfeedback.h>
#include <qgsprocessingoutputs.h>
#include <qgsprocessingparameters.h>
#include <qgsprocessingutils.h>
#include <qgsproperty.h>
#include <qgssettings.h>
#include <qgsvectorlayer.h>
#include <qgswkbtypes.h>

#if _QGIS_VERSION_INT >= 32800
#include <qgsvariantutils.h>
#endif

namespace convex_cover::compat {

using AlgorithmFlags = decltype(std::declval<QgsProcessingAlgorithm>().flags());
using WkbType = decltype(QgsGeometry().wkbType());

#if _QGIS_VERSION_INT >= 33600
using SourceType = Qgis::ProcessingSourceType;
inline constexpr SourceType kAnyGeometry = SourceType::VectorAnyGeometry;
inline constexpr SourceType kPoints = SourceType::VectorPoint;
inline constexpr SourceType kLines = SourceType::VectorLine;
inline constexpr SourceType kPolygons = SourceType::VectorPolygon;
inline constexpr SourceType kTable = SourceType::Vector;
inline constexpr auto kNotInToolbox = Qgis::ProcessingAlgorithmFlag::HideFromToolbox;
inline constexpr auto kAdvanced = Qgis::ProcessingParameterFlag::Advanced;
inline constexpr auto kOptional = Qgis::ProcessingParameterFlag::Optional;
inline constexpr auto kInteger = Qgis::ProcessingNumberParameterType::Integer;
inline constexpr auto kAnyField = Qgis::ProcessingFieldParameterDataType::Any;
inline constexpr auto kSkipValidityChecks =
    Qgis::ProcessingFeatureSourceFlag::SkipGeometryValidityChecks;
#else
using SourceType = QgsProcessing::SourceType;
inline constexpr SourceType kAnyGeometry = QgsProcessing::TypeVectorAnyGeometry;
inline constexpr SourceType kPoints = QgsProcessing::TypeVectorPoint;
inline constexpr SourceType kLines = QgsProcessing::TypeVectorLine;
inline constexpr SourceType kPolygons = QgsProcessing::TypeVectorPolygon;
inline constexpr SourceType kTable = QgsProcessing::TypeVector;
inline constexpr auto kNotInToolbox = QgsProcessingAlgorithm::FlagHideFromToolbox;
inline constexpr auto kAdvanced = QgsProcessingParameterDefinition::FlagAdvanced;
inline constexpr auto kOptional = QgsProcessingParameterDefinition::FlagOptional;
inline constexpr auto kInteger = QgsProcessingParameterNumber::Integer;
inline constexpr auto kAnyField = QgsProcessingParameterField::Any;
inline constexpr auto kSkipValidityChecks =
    QgsProcessingFeatureSource::FlagSkipGeometryValidityChecks;
#endif

inline QMetaType::Type typeOf(const QgsField& field) {
  return static_cast<QMetaType::Type>(field.type());
}

inline QgsField makeField(const QString& name, QMetaType::Type type,
                          QMetaType::Type itemType = QMetaType::UnknownType) {
#if _QGIS_VERSION_INT >= 33800
  using Type = QMetaType::Type;
#else
  using Type = QVariant::Type;
#endif
  return {name, static_cast<Type>(type), {}, 0, 0, {}, static_cast<Type>(itemType)};
}

/// Whether the field is stored, not virtual, joined or unsaved.
inline bool isStored(const QgsFields& fields, int index) {
#if _QGIS_VERSION_INT >= 33800
  return fields.fieldOrigin(index) == Qgis::FieldOrigin::Provider;
#else
  return fields.fieldOrigin(index) == QgsFields::OriginProvider;
#endif
}

inline bool isNull(const QVariant& value) {
#if _QGIS_VERSION_INT >= 32800
  return QgsVariantUtils::isNull(value);
#else
  return value.isNull();
#endif
}

inline bool hasFilterExpression(
    [[maybe_unused]] const QgsProcessingFeatureSourceDefinition& source) {
#if _QGIS_VERSION_INT >= 33200
  return !source.filterExpression.isEmpty();
#else
  return false;
#endif
}

inline QString wktOf(const QgsCoordinateReferenceSystem& crs) {
#if _QGIS_VERSION_INT >= 33600
  return crs.toWkt(Qgis::CrsWktVariant::Preferred);
#else
  return crs.toWkt(QgsCoordinateReferenceSystem::WKT_PREFERRED);
#endif
}

inline QStringList fieldNames(const QgsProcessingParameterDefinition* parameter,
                              const QVariantMap& values, QgsProcessingContext& context) {
#if _QGIS_VERSION_INT >= 33200
  return QgsProcessingParameters::parameterAsStrings(parameter, values, context);
#else
  return QgsProcessingParameters::parameterAsFields(parameter, values, context);
#endif
}

/// Uses a call that QGIS exports, but outside its stable interface.
void forgetOpenFile(const QString& path);

/// The limit that Processing sets on threads, or a number below 1 if there is none.
inline int processingThreads([[maybe_unused]] const QgsProcessingContext& context) {
#if _QGIS_VERSION_INT >= 33200
  return context.maximumThreads();
#else
  return QgsSettings().value(QStringLiteral("qgis/max_threads"), -1).toInt();
#endif
}

}  // namespace convex_cover::compat
