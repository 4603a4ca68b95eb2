#include "qgis/algorithm.h"

#include <QUrl>
#include <algorithm>

#include "job/job.h"
#include "qgis/conversions.h"
#include "qgis/feedback_log.h"
#include "qgis/map_layers.h"
#include "qgis/parameters.h"
#include "qgis/project_projections.h"
#include "support/message.h"

namespace convex_cover {
namespace {

bool showsLabels(const QgsProcessingFeedback* feedback) {
  return isInDesktop || isInDialog(feedback);
}

/// An empty layer is left out, unless a script asked for the main output and gets nothing else.
void loadResults(const std::vector<OutputRequest>& requests, const Tables& tables,
                 const QVariantMap& names, QgsProcessingContext& context,
                 const QgsProcessingFeedback& feedback) {
  const auto isWorthLoading = [&](const OutputRequest& request) {
    return request.loadsInto != nullptr && tables.at(request.parameter->name).rowCount > 0;
  };
  const bool keepsMain = !isInDialog(&feedback) && std::ranges::none_of(requests, isWorthLoading);
  for (const OutputRequest& request : requests) {
    const Parameter& parameter = *request.parameter;
    if (isWorthLoading(request) ||
        (keepsMain && request.loadsInto != nullptr && !parameter.isOptional)) {
      loadOnCompletion(names[toQt(parameter.name)].toString(), request,
                       tables.at(parameter.name).fields, context);
    }
  }
}

}  // namespace

QString Algorithm::name() const {
  return toQt(tool_.name);
}

QString Algorithm::displayName() const {
  return toQt(tool_.title);
}

QString Algorithm::shortDescription() const {
  return toQt(tool_.summary);
}

QString Algorithm::shortHelpString() const {
  return spelled(join(tool_.help, "\n"), tool_, true);
}

QString Algorithm::helpUrl() const {
  return QUrl::fromLocalFile(resourcePath("manual/" + name() + ".html")).toString();
}

QStringList Algorithm::tags() const {
  return toQt(join(tool_.tags, ",")).split(',');
}

void Algorithm::initAlgorithm(const QVariantMap& /*configuration*/) {
  for (const Parameter& parameter : tool_.parameters) addParameter(newDefinition(parameter, tool_));
  for (const Scalar& scalar : tool_.scalars) {
    if (scalar.isVerdict) {
      addOutput(new QgsProcessingOutputBoolean(toQt(scalar.name), toQt(scalar.label)));
    } else {
      addOutput(new QgsProcessingOutputNumber(toQt(scalar.name), toQt(scalar.label)));
    }
  }
}

bool Algorithm::prepareAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                                 QgsProcessingFeedback* feedback) {
  try {
    arguments_ = readArguments(tool_, *this, parameters, context);
    for (const Parameter* parameter : tool_.ofKind(Parameter::Kind::kSource)) {
      auto input = LayerInput::of(*parameterDefinition(toQt(parameter->name)), parameters, context);
      if (input) inputs_.push_back(std::move(*input));
    }
    return true;
  } catch (...) {
    rethrowForProcessing(feedback);
  }
}

QVariantMap Algorithm::processAlgorithm(const QVariantMap& parameters,
                                        QgsProcessingContext& context,
                                        QgsProcessingFeedback* feedback) {
  try {
    QgsProcessingFeedback silent(false);
    return runTool(parameters, context, feedback != nullptr ? *feedback : silent);
  } catch (...) {
    rethrowForProcessing(feedback);
  }
}

std::vector<OutputRequest> Algorithm::requestsIn(const QVariantMap& parameters,
                                                 QgsProcessingContext& context) const {
  std::vector<OutputRequest> requests;
  for (const QgsProcessingParameterDefinition* each : destinationParameterDefinitions()) {
    const auto& definition = static_cast<const QgsProcessingDestinationParameter&>(*each);
    auto request =
        OutputRequest::of(*tool_.find(each->name().toStdString()), definition, parameters, context);
    if (request) requests.push_back(std::move(*request));
  }
  return requests;
}

QVariantMap Algorithm::runTool(const QVariantMap& parameters, QgsProcessingContext& context,
                               QgsProcessingFeedback& feedback) {
  FeedbackLog log(feedback, tool_, showsLabels(&feedback));
  Job job(tool_);
  job.arguments = arguments_;
  job.threads = allowedThreads(context);
  for (LayerInput& input : inputs_) {
    job.inputs[input.parameter()] = [&](const std::string&, const ReadingHints& hints,
                                        Progress& progress) {
      const auto source = input.open(hints, progress);
      return OpenInput{source, input.storage()};
    };
  }
  const std::vector<OutputRequest> requests = requestsIn(parameters, context);
  for (const OutputRequest& request : requests) job.outputs.push_back(request.output);

  const auto [results, written] = runJob(job, ProjectProjections(context.transformContext()), log);
  QVariantMap values;
  for (const auto& [name, result] : written) {
    values[toQt(name)] = toQt(result);
  }
  for (const OutputRequest& request : requests) {
    reloadLayersAt(request.output.place, values[toQt(request.parameter->name)].toString(),
                   context.project());
  }
  loadResults(requests, results.tables, values, context, feedback);
  for (const Scalar& scalar : tool_.scalars) {
    values[toQt(scalar.name)] =
        toQt(results.scalars.at(scalar.name),
             scalar.isVerdict ? FieldType::kBoolean : FieldType::kInteger64);
  }
  feedback.setProgress(100);
  return values;
}

// Any other exception leaves qgis_process waiting in a dialog that nobody sees.
void Algorithm::rethrowForProcessing(const QgsProcessingFeedback* feedback) const {
  try {
    throw;
  } catch (const QgsException& error) {
    throw QgsProcessingException(error.what());
  } catch (...) {
    throw QgsProcessingException(spelled(describeCurrentException(), tool_, showsLabels(feedback)));
  }
}

}  // namespace convex_cover
