#include "qgis/parameters.h"

#include <array>

#include "ogr/reading/layer_address.h"
#include "qgis/conversions.h"
#include "qgis/feedback_log.h"

namespace convex_cover {
namespace {

using Kind = Parameter::Kind;

/// Takes files that QGIS itself would not open, or would open wrongly.
class SourceParameter : public QgsProcessingParameterFeatureSource {
 public:
  using QgsProcessingParameterFeatureSource::QgsProcessingParameterFeatureSource;
  QgsProcessingParameterDefinition* clone() const override { return new SourceParameter(*this); }

  bool checkValueIsAcceptable(const QVariant& value, QgsProcessingContext* context) const override {
    const bool isFile = value.userType() == QMetaType::QString &&
                        LayerAddress::parse(value.toString().toStdString()).isOnDisk();
    return isFile || QgsProcessingParameterFeatureSource::checkValueIsAcceptable(value, context);
  }
};

compat::SourceType sourceTypeOf(Parameter::Geometry geometry) {
  return std::array{compat::kAnyGeometry, compat::kPoints, compat::kLines, compat::kPolygons,
                    compat::kTable}[static_cast<int>(geometry)];
}

QgsProcessingParameterDefinition* newOfKind(const Parameter& parameter) {
  const QString name = toQt(parameter.name);
  const QString label = toQt(parameter.label);
  const bool optional = parameter.isOptional;
  const QVariant byDefault = toQt(parameter.byDefault, FieldType::kInteger);
  const compat::SourceType type = sourceTypeOf(parameter.geometry);
  switch (parameter.kind) {
    case Kind::kSource:
      // A layer of mixed or unknown geometry passes only the filter that takes tables too.
      return new SourceParameter(
          name, label, {static_cast<int>(type == compat::kAnyGeometry ? compat::kTable : type)}, {},
          optional);
    case Kind::kOutput:
      return new QgsProcessingParameterFeatureSink(
          name, label, type, {}, optional, parameter.offer == Parameter::Offer::kAlways, true);
    case Kind::kDocument:
      return new QgsProcessingParameterFileDestination(
          name, label, toQt(parameter.label + " (*." + parameter.suffix + ')'), {}, optional,
          !optional);
    case Kind::kField:
    case Kind::kFields:
      return new QgsProcessingParameterField(name, label, {}, "INPUT", compat::kAnyField,
                                             parameter.kind == Kind::kFields, optional);
    case Kind::kFlag:
      return new QgsProcessingParameterBoolean(name, label, false);
    case Kind::kDistance: {
      // QGIS would show the unit of the input, which is false once UNITS or CRS is set.
      auto* distance = new QgsProcessingParameterDistance(name, label, byDefault, {}, optional, 0);
      distance->setMetadata(compat::plainNumberWidget());
      return distance;
    }
    case Kind::kInteger:
      return new QgsProcessingParameterNumber(name, label, compat::kInteger, byDefault, optional,
                                              parameter.least, parameter.most);
    case Kind::kChoice: {
      QStringList choices;
      for (const std::string& choice : parameter.tokens()) choices << toQt(choice);
      return new QgsProcessingParameterEnum(name, label, choices, false, byDefault, optional, true);
    }
    case Kind::kCrs:
      return new QgsProcessingParameterCrs(name, label, {}, optional);
    case Kind::kText:
      break;
  }
  return new QgsProcessingParameterString(name, label, byDefault, false, optional);
}

}  // namespace

QgsProcessingParameterDefinition* newDefinition(const Parameter& parameter, const Tool& tool) {
  QgsProcessingParameterDefinition* definition = newOfKind(parameter);
  definition->setHelp(spelled(parameter.help, tool, true));
  if (parameter.isAdvanced) definition->setFlags(definition->flags() | compat::kAdvanced);
  return definition;
}

bool isLeftOut(const QVariant& value) {
  return compat::isNull(value) ||
         (value.userType() == QMetaType::QString && value.toString().isEmpty());
}

Arguments readArguments(const Tool& tool, const QgsProcessingAlgorithm& algorithm,
                        const QVariantMap& values, QgsProcessingContext& context) {
  using Read = QgsProcessingParameters;
  Arguments arguments(tool);
  for (const Parameter& parameter : tool.parameters) {
    const auto* definition = algorithm.parameterDefinition(toQt(parameter.name));
    const QVariant value = values.value(definition->name());
    if (isLeftOut(value) || definition->isDestination() || parameter.kind == Kind::kSource)
      continue;
    if (parameter.kind == Kind::kFlag) {
      arguments.setNumber(parameter, Read::parameterAsBoolean(definition, values, context) ? 1 : 0);
    } else if (parameter.kind == Kind::kDistance) {
      arguments.setNumber(parameter, Read::parameterAsDouble(definition, values, context));
    } else if (parameter.kind == Kind::kInteger) {
      arguments.setNumber(parameter,
                          std::round(Read::parameterAsDouble(definition, values, context)));
    } else if (parameter.kind == Kind::kFields) {
      for (const QString& name : compat::fieldNames(definition, values, context)) {
        arguments.setText(parameter, name.toStdString());
      }
    } else if (parameter.kind == Kind::kCrs) {
      const QgsCoordinateReferenceSystem crs = Read::parameterAsCrs(definition, values, context);
      if (!crs.isValid() && !value.toString().isEmpty())
        failOnUnknownCrs(value.toString().toStdString());
      arguments.setCrs(parameter, toCrs(crs));
    } else {
      arguments.setText(parameter,
                        Read::parameterAsString(definition, values, context).toStdString());
    }
  }
  return arguments;
}

}  // namespace convex_cover
