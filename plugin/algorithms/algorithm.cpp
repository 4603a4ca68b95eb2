#include "algorithms/algorithm.h"

#include <algorithm>
#include <cmath>

namespace convex_cover {
namespace {

/// Any other exception leaves qgis_process waiting in a dialog that nobody sees.
template <class Action>
auto withOnlyProcessingExceptions(Action action) {
  try {
    return action();
  } catch (const QgsProcessingException&) {
    throw;
  } catch (const Cancelled&) {
    fail(tr("Cancelled. No output was changed."));
  } catch (const std::bad_alloc&) {
    fail(
        tr("Out of memory. Cover the layer in parts, and then cover their covers with "
           "IDS_ARE_LISTS."));
  } catch (const std::length_error& error) {
    fail(tr("The input is too large: %1. Cover it in parts, and then cover their covers with "
            "IDS_ARE_LISTS.")
             .arg(error.what()));
  } catch (const std::invalid_argument& error) {
    fail(tr("Cannot go on: %1. Change that parameter.").arg(error.what()));
  } catch (const QgsException& error) {
    fail(error.what());
  } catch (const std::exception& error) {
    fail(tr("Unexpected error: %1").arg(error.what()));
  } catch (...) {
    fail(tr("Unexpected error."));
  }
}

}  // namespace

bool Algorithm::prepareAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                                 QgsProcessingFeedback* /*feedback*/) {
  return withOnlyProcessingExceptions([&] {
    for (const QgsProcessingParameterDefinition* parameter : parameterDefinitions()) {
      if (parameter->type() != QgsProcessingParameterFeatureSource::typeName()) continue;
      if (std::optional<Input> opened = Input::open(parameter, parameters, context)) {
        outputs_.protect(inputs_.emplace_back(std::move(*opened)));
      }
    }
    for (const QgsProcessingParameterDefinition* parameter : destinationParameterDefinitions()) {
      const auto* output = static_cast<const QgsProcessingDestinationParameter*>(parameter);
      if (auto destination = Destination::of(output, parameters, context)) {
        outputs_.addOutput(std::move(*destination));
      }
    }
    return true;
  });
}

QVariantMap Algorithm::processAlgorithm(const QVariantMap& parameters,
                                        QgsProcessingContext& context,
                                        QgsProcessingFeedback* feedback) {
  return withOnlyProcessingExceptions([&] {
    QgsProcessingFeedback silent(false);
    QgsProcessingFeedback& log = feedback != nullptr ? *feedback : silent;
    Progress progress(log, context);
    QVariantMap results = compute(parameters, context, progress);
    log.setProgress(100);
    return results;
  });
}

const Input* Algorithm::input(const QString& parameter) const {
  const auto found = std::ranges::find(inputs_, parameter, &Input::parameter);
  return found != inputs_.end() ? &*found : nullptr;
}

void Algorithm::declare(QgsProcessingParameterDefinition* parameter, const QString& help, Use use) {
  parameter->setHelp(help);
  if (use == Use::kAdvanced) parameter->setFlags(parameter->flags() | compat::kAdvanced);
  addParameter(parameter);
}

void Algorithm::declareInput(const char* name, const QString& title, const QString& help,
                             compat::SourceType type, bool optional) {
  // A layer of mixed or unknown geometry passes only the filter that takes tables too.
  const int filter = static_cast<int>(type == compat::kAnyGeometry ? compat::kTable : type);
  declare(new QgsProcessingParameterFeatureSource(name, title, {filter}, {}, optional), help);
}

void Algorithm::declareOutput(const char* name, const QString& title, const QString& help,
                              compat::SourceType type, bool optional) {
  declare(new QgsProcessingParameterFeatureSink(name, title, type, {}, optional, !optional, true),
          help);
}

void Algorithm::declareDistance(const char* name, const QString& title, const QString& help,
                                const QVariant& value) {
  declare(new QgsProcessingParameterDistance(name, title, value, "INPUT", false, 0), help);
}

void Algorithm::declareKeepPartsTogether(Use use) {
  declare(
      new QgsProcessingParameterBoolean("KEEP_PARTS_TOGETHER",
                                        tr("Keep the parts of each feature together"), false),
      tr("If on, a multipart feature is one shape and lies in one cover. If off, each part is a "
         "shape of its own."),
      use);
}

double Algorithm::distance(const QVariantMap& parameters, const QString& name,
                           QgsProcessingContext& context) const {
  const double value = parameterAsDouble(parameters, name, context);
  if (!std::isfinite(value) || value < 0)
    fail(tr("%1 must be a finite distance of at least 0.").arg(name));
  return value;
}

void Algorithm::noteDegrees(const QgsCoordinateReferenceSystem& crs, bool usesDistances,
                            Progress& progress) {
  if (!crs.isGeographic()) return;
  if (usesDistances) {
    progress.warn(
        tr("The CRS is geographic: the result is planar in degrees, and so are the "
           "distances given. For metres, work in a projected CRS."));
  } else {
    progress.inform(tr("The CRS is geographic: the result is planar in degrees."));
  }
}

}  // namespace convex_cover
