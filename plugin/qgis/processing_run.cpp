#include "qgis/processing_run.h"

#include <qgsabstractdatabaseproviderconnection.h>
#include <qgsproject.h>
#include <qgsprovidermetadata.h>
#include <qgsproviderregistry.h>

#include <QCoreApplication>
#include <QFileInfo>
#include <QThread>

#include "qgis/conversions.h"
#include "qgis/facts.h"
#include "qgis/map_layers.h"
#include "qgis/parameters.h"
#include "qgis/resources.h"
#include "qgis/sinks.h"

namespace convex_cover {
namespace {

/// A value of a layer's parameter, in its fullest form.
template <class Definition>
Definition definitionIn(const QVariant& value) {
  if (value.userType() == qMetaTypeId<Definition>()) return value.value<Definition>();
  return value.userType() == qMetaTypeId<QgsProperty>() ? value.value<QgsProperty>()
                                                        : QgsProperty::fromValue(value);
}

bool isLeftOut(const QVariant& value) {
  return compat::isNull(value) ||
         (value.userType() == QMetaType::QString && value.toString().isEmpty());
}

}  // namespace

ProcessingRun::ProcessingRun(const QgsProcessingAlgorithm& algorithm, QVariantMap values,
                             QgsProcessingContext& context)
    : algorithm_(algorithm), values_(std::move(values)), context_(&context) {
  request_.tool = algorithm.name().toStdString();
  request_.threadLimits = {QgsApplication::maxThreads(), compat::processingThreads(context)};
  request_.isInDesktop = isInDesktop;
  for (const QgsProcessingParameterDefinition* parameter : algorithm.parameterDefinitions()) {
    if (isLeftOut(values_.value(parameter->name()))) continue;
    if (parameter->isDestination()) {
      describeOutput(static_cast<const QgsProcessingDestinationParameter&>(*parameter));
    } else if (parameter->type() == "source") {
      describeInput(parameter->name());
    } else {
      request_.values[parameter->name().toStdString()] = valueFacts(*parameter, values_, context);
    }
  }
  if (context.project() == nullptr) return;
  for (const QgsVectorLayer* layer : context.project()->layers<QgsVectorLayer*>()) {
    request_.projectLayers[layer->id().toStdString()] =
        uriFacts(layer->providerType(), layer->source());
  }
}

void ProcessingRun::describeInput(const QString& name) {
  const auto input = definitionIn<QgsProcessingFeatureSourceDefinition>(values_[name]);
  const QVariant& layer = layers_[name.toStdString()] =
      input.source.value(context_->expressionContext());
  const QString text = layer.userType() == QMetaType::QString ? layer.toString() : QString();
  const bool isUnopened =
      namesFile(layer) && QgsProcessingUtils::mapLayerFromString(text, *context_, false) == nullptr;
  request_.inputs[name.toStdString()] = {text.toStdString(), input.selectedFeaturesOnly,
                                         compat::hasFilterExpression(input), input.featureLimit,
                                         isUnopened ? std::nullopt : openInput(name.toStdString())};
}

void ProcessingRun::describeOutput(const QgsProcessingDestinationParameter& parameter) {
  auto output = definitionIn<QgsProcessingOutputLayerDefinition>(values_[parameter.name()]);
  QString text = output.sink.valueAsString(context_->expressionContext());
  if (text == QgsProcessing::TEMPORARY_OUTPUT) text = parameter.generateTemporaryDestination();
  if (text.isEmpty()) return;
  if (output.destinationName.isEmpty()) output.destinationName = parameter.description();
  const std::string name = parameter.name().toStdString();
  request_.outputs[name] = {text.toStdString(), output.useRemapping(),
                            output.destinationProject != nullptr};
  outputs_[name] = output;
}

QVariantMap ProcessingRun::run(QgsProcessingContext& context, QgsProcessingFeedback& feedback) {
  context_ = &context;
  feedback_ = &feedback;
  request_.isInBackground = QThread::currentThread() != QCoreApplication::instance()->thread();
  // qgis_process hears Ctrl-C through its event loop, which it runs only every two seconds.
  const QString program = QFileInfo(QCoreApplication::applicationFilePath()).fileName();
  if (!request_.isInBackground && program.startsWith("qgis_process")) sincePump_.start();

  const qgis::Reply reply = qgis::run(request_, *this);
  QVariantMap results;
  for (const auto& [name, layer] : reply.outputs) {
    results[toQt(name)] = toQt(layer);
    if (!files_.empty()) files_.push_back(layer.substr(0, layer.find('|')));
  }
  for (const auto& [name, value] : reply.scalars) {
    const bool isFlag = algorithm_.outputDefinition(toQt(name))->type() == "outputBoolean";
    results[toQt(name)] = toQt(value, isFlag ? FieldType::kBoolean : FieldType::kInteger64);
  }
  // QGIS shares open files between layers, and one that it opened earlier lacks the new table.
  for (const std::string& file : files_) compat::forgetOpenFile(toQt(file));
  reloadLayers(reply.layersToReload, context.project());
  for (const auto& [name, look] : reply.layersToLoad) {
    loadOnCompletion(toQt(reply.outputs.at(name)), toQt(name), outputs_.at(name), look, context);
  }
  feedback.setProgress(100);
  return results;
}

void ProcessingRun::inform(const std::string& message) {
  feedback_->pushInfo(toQt(message));
}

void ProcessingRun::warn(const std::string& message) {
  feedback_->pushWarning(toQt(message));
}

void ProcessingRun::showStep(const std::string& message) {
  feedback_->setProgressText(toQt(message));
}

bool ProcessingRun::showProgress(double percent) {
  feedback_->setProgress(percent);
  if (sincePump_.isValid() && sincePump_.hasExpired(50)) {
    QCoreApplication::processEvents();
    sincePump_.restart();
  }
  return !feedback_->isCanceled();
}

qgis::Uri ProcessingRun::parseUri(const std::string& provider, const std::string& text) {
  return uriFacts(toQt(provider), toQt(text));
}

std::optional<qgis::LayerFacts> ProcessingRun::describeLayer(const qgis::Uri& uri) {
  const QgsVectorLayer layer(toQt(uri.text), {}, toQt(uri.provider));
  return layer.isValid() ? std::optional(layerFacts(layer, layer)) : std::nullopt;
}

std::optional<qgis::LayerFacts> ProcessingRun::openInput(const std::string& parameter) {
  const auto* definition = algorithm_.parameterDefinition(toQt(parameter));
  const QgsVectorLayer* layer =
      QgsProcessingParameters::parameterAsVectorLayer(definition, layers_.at(parameter), *context_);
  if (layer == nullptr || !layer->isValid()) return std::nullopt;
  auto& features = features_[parameter];
  features.reset(QgsProcessingParameters::parameterAsSource(definition, values_, *context_));
  return features ? std::optional(layerFacts(*layer, *features)) : std::nullopt;
}

void ProcessingRun::read(const qgis::Reading& reading,
                         const std::function<void(qgis::Feature&)>& handle) {
  const QgsProcessingFeatureSource& source = *features_.at(reading.parameter);
  const auto property = values_.value(toQt(reading.evaluated)).value<QgsProperty>();
  QgsExpressionContext expressions = context_->expressionContext();
  if (QgsExpressionContextScope* scope = source.createExpressionContextScope())
    expressions << scope;
  expressions.setFields(source.fields());
  property.prepare(expressions);
  QgsFeatureRequest request;
  if (reading.mayOmitFields)
    request.setSubsetOfAttributes({reading.columns.begin(), reading.columns.end()});

  const GdalErrors errors;  // QGIS ends a failed read as if it were complete.
  QgsFeatureIterator features = source.getFeatures(request, compat::kSkipValidityChecks);
  qgis::Feature shown;
  for (QgsFeature feature; features.nextFeature(feature) && !errors.any();) {
    shown.id = feature.id();
    shown.wkb = feature.geometry().asWkb().toStdString();
    shown.values.clear();
    for (std::size_t i = 0; i < reading.columns.size(); ++i) {
      shown.values.push_back(fromQt(feature.attribute(reading.columns[i]), reading.fields[i].type));
    }
    if (!reading.evaluated.empty()) {
      expressions.setFeature(feature);
      shown.values.push_back(fromQt(property.value(expressions), FieldType::kText));
    }
    handle(shown);
  }
  if (errors.any()) throw qgis::Refusal(errors.first());
}

std::unique_ptr<qgis::Sink> ProcessingRun::openSink(const qgis::Writing& writing) {
  return newSink(writing, outputs_.at(writing.parameter), *context_);
}

std::string ProcessingRun::temporaryPath(const std::string& fileName) {
  return QgsProcessingUtils::generateTempFilename(toQt(fileName)).toStdString();
}

std::vector<Strings> ProcessingRun::runSql(const std::string& connection, const std::string& sql) {
  QgsProviderMetadata* provider = QgsProviderRegistry::instance()->providerMetadata("postgres");
  if (provider == nullptr) throw qgis::Refusal("this QGIS has no PostgreSQL provider");
  std::vector<Strings> rows;
  try {
    const std::unique_ptr<QgsAbstractProviderConnection> open(
        provider->createConnection(toQt(connection), {}));
    auto& database = static_cast<QgsAbstractDatabaseProviderConnection&>(*open);
    for (const QVariantList& row : database.executeSql(toQt(sql))) {
      rows.emplace_back();
      for (const QVariant& cell : row) rows.back().push_back(cell.toString().toStdString());
    }
  } catch (const QgsProviderConnectionException& error) {
    throw qgis::Refusal(error.what().toStdString());
  }
  return rows;
}

qgis::Operation ProcessingRun::chosenOperation(const Crs& source, const Crs& target) {
  const QgsCoordinateTransformContext choices = context_->transformContext();
  if (choices.coordinateOperations().isEmpty()) return {};
  const QgsCoordinateReferenceSystem from = toQgis(source);
  const QgsCoordinateReferenceSystem to = toQgis(target);
  return {choices.calculateCoordinateOperation(from, to).toStdString(),
          choices.mustReverseCoordinateOperation(from, to)};
}

}  // namespace convex_cover
