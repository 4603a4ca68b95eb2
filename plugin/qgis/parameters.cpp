#include "qgis/parameters.h"

#include <QCoreApplication>
#include <QFileInfo>
#include <array>

#include "ogr/reading/layer_address.h"
#include "qgis/conversions.h"
#include "qgis/resources.h"
#include "support/text.h"

namespace convex_cover {
namespace {

using Kind = Parameter::Kind;

/// Takes files that QGIS itself would not open, or would open wrongly.
class SourceParameter : public QgsProcessingParameterFeatureSource {
 public:
  using QgsProcessingParameterFeatureSource::QgsProcessingParameterFeatureSource;
  QgsProcessingParameterDefinition* clone() const override { return new SourceParameter(*this); }

  bool checkValueIsAcceptable(const QVariant& value, QgsProcessingContext* context) const override {
    return namesFile(value) ||
           QgsProcessingParameterFeatureSource::checkValueIsAcceptable(value, context);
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
          name, label,
          toQt(parameter.label + " (*." + replaced(parameter.suffix, " ", " *.") + ')'), {},
          optional, !optional);
    case Kind::kField:
    case Kind::kFields:
      return new QgsProcessingParameterField(name, label, {}, toQt(parameter.source),
                                             compat::kAnyField, parameter.kind == Kind::kFields,
                                             optional);
    case Kind::kFlag:
      return new QgsProcessingParameterBoolean(name, label, false, optional);
    case Kind::kDistance:
      return new QgsProcessingParameterDistance(name, label, byDefault, {}, optional, 0);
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
    case Kind::kPoint:
      return new QgsProcessingParameterPoint(name, label, {}, optional);
    case Kind::kText:
      break;
  }
  return new QgsProcessingParameterString(name, label, byDefault, false, optional);
}

}  // namespace

QgsProcessingParameterDefinition* newDefinition(const Parameter& parameter, const Tool& tool) {
  QgsProcessingParameterDefinition* definition = newOfKind(parameter);
  definition->setHelp(toQt(tool.withLabels(parameter.help)));
  // plugin/python/loader.py sets this, and dialog.py reads the metadata.
  const std::string widgetType =
      QCoreApplication::instance()->property("convexCoverWidgetType").toString().toStdString();
  const bool hasWidget = parameter.kind == Kind::kDistance || parameter.kind == Kind::kChoice;
  if (hasWidget && widgetType != "plain") {
    QVariantList labels;
    for (const Choice& choice : parameter.choices) labels << toQt(choice.label);
    definition->setMetadata(
        {{"widget_wrapper",
          QVariantMap{{"class", QFileInfo(pluginFolder).fileName() + ".dialog.Widget"},
                      {"widget_type", toQt(widgetType)},
                      {"labels", labels},
                      {"stand_in", toQt(tool.at("INPUT").standIn)}}}});
  }
  if (!parameter.addedField.empty()) {
    definition->setIsDynamic(true);
    definition->setDynamicLayerParameterName(toQt(parameter.source));
    definition->setDynamicPropertyDefinition(
        {definition->name(), definition->description(), QgsPropertyDefinition::DoublePositive});
  }
  if (parameter.isAdvanced) definition->setFlags(definition->flags() | compat::kAdvanced);
  return definition;
}

bool namesFile(const QVariant& value) {
  return value.userType() == QMetaType::QString &&
         LayerAddress::parse(value.toString().toStdString()).isOnDisk();
}

}  // namespace convex_cover
