#include "qgis/algorithm.h"

#include <QUrl>

#include "qgis/conversions.h"
#include "qgis/parameters.h"
#include "support/message.h"

namespace convex_cover {
namespace {

/// Any other exception leaves qgis_process waiting in a dialog that nobody sees.
[[noreturn]] void rethrowForProcessing() {
  try {
    throw;
  } catch (const QgsException& error) {
    throw QgsProcessingException(error.what());
  } catch (...) {
    throw QgsProcessingException(toQt(withNames(describeCurrentException())));
  }
}

}  // namespace

QString Algorithm::name() const {
  return toQt(tool_.name);
}

QString Algorithm::displayName() const {
  return toQt(tool_.title);
}

QString Algorithm::group() const {
  return toQt(tool_.groupName().label);
}

QString Algorithm::groupId() const {
  return toQt(tool_.groupName().token);
}

QString Algorithm::shortDescription() const {
  return toQt(tool_.summary);
}

QString Algorithm::shortHelpString() const {
  return toQt(tool_.withLabels(join(tool_.help, "\n")));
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
                                 QgsProcessingFeedback* /*feedback*/) {
  try {
    run_ = std::make_unique<ProcessingRun>(*this, parameters, context);
    return true;
  } catch (...) {
    rethrowForProcessing();
  }
}

QVariantMap Algorithm::processAlgorithm(const QVariantMap& /*parameters*/,
                                        QgsProcessingContext& context,
                                        QgsProcessingFeedback* feedback) {
  try {
    QgsProcessingFeedback silent(false);
    return std::exchange(run_, nullptr)->run(context, feedback != nullptr ? *feedback : silent);
  } catch (...) {
    rethrowForProcessing();
  }
}

}  // namespace convex_cover
