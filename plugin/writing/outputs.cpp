#include "writing/outputs.h"

#include <qgsrenderer.h>

#include <algorithm>

#include "messages.h"
#include "resources.h"
#include "writing/staged_output.h"
#include "writing/table_transaction.h"

namespace convex_cover {
namespace {

/// Gives a layer that Processing loads its style and its fields' aliases.
class Dresser : public QgsProcessingLayerPostProcessorInterface {
 public:
  explicit Dresser(const Table& table) : style_(table.style), fields_(table.fields) {}

  void postProcessLayer(QgsMapLayer* mapLayer, QgsProcessingContext& /*context*/,
                        QgsProcessingFeedback* /*feedback*/) override {
    auto* layer = qobject_cast<QgsVectorLayer*>(mapLayer);
    if (layer == nullptr) return;
    // Any other renderer is one that the user has saved or chosen.
    if (!style_.isEmpty() && layer->renderer() != nullptr &&
        layer->renderer()->type() == "singleSymbol") {
      bool loaded = false;
      layer->loadNamedStyle(resourcePath("styles/" + style_), loaded, false,
                            QgsMapLayer::Symbology);
    }
    for (const QgsField& field : fields_) {
      const int index = layer->fields().indexOf(field.name());
      if (index >= 0 && !field.alias().isEmpty()) layer->setFieldAlias(index, field.alias());
    }
  }

 private:
  QString style_;
  QgsFields fields_;
};

std::unique_ptr<StagedOutput> stage(const Table& table, const Destination& destination,
                                    OutputSession& session) {
  switch (destination.kind) {
    case Destination::Kind::kMemory:
      return stageMemory(table, destination, session);
    case Destination::Kind::kPostgres:
      return stagePostgres(table, destination, session);
    case Destination::Kind::kAppend:
      return stageAppend(table, destination, session);
    default:
      return stageFile(table, destination, session);
  }
}

}  // namespace

void Outputs::addOutput(Destination destination) {
  if (const QString user = userOf(destination.place); !user.isEmpty()) {
    fail(tr("%1 would overwrite %2. Choose another file, or a new table in a GeoPackage.")
             .arg(destination.parameter, user));
  }
  claims_.emplace_back(destination.parameter, destination.place);
  // Files come first, since putting one in place can be undone.
  const bool isFile = destination.kind == Destination::Kind::kFile;
  destinations_.insert(isFile ? destinations_.begin() : destinations_.end(),
                       std::move(destination));
}

bool Outputs::wants(const QString& parameter) const {
  return std::ranges::count(destinations_, parameter, &Destination::parameter) > 0;
}

QString Outputs::userOf(const Place& place) const {
  for (const auto& [parameter, claimed] : claims_) {
    if (place.overlaps(claimed)) return parameter;
  }
  return {};
}

QVariantMap Outputs::write(const QMap<QString, Table>& tables, QgsProcessingContext& context,
                           Progress& progress) const {
  OutputSession session{context, progress, [this](const QString& path) {
                          return userOf({path, {}, {}});
                        }};
  double rowsLeft = 0;
  for (const Destination& destination : destinations_)
    rowsLeft += 1 + tables[destination.parameter].rowCount;

  std::vector<std::unique_ptr<StagedOutput>> staged;
  for (const Destination& destination : destinations_) {
    const Table table = tables[destination.parameter];
    const double share = (1 + table.rowCount) / rowsLeft;
    rowsLeft -= 1 + table.rowCount;
    progress.begin(progress.phaseEnd() + (99 - progress.phaseEnd()) * share,
                   tr("Writing %1…").arg(destination.title));
    staged.push_back(stage(table, destination, session));
  }
  for (const auto& output : staged) output->prepare();
  progress.report(1);  // The last chance to cancel.

  QVariantMap results;
  for (std::size_t i = 0; i < staged.size(); ++i)
    results[destinations_[i].parameter] = staged[i]->install();
  for (const auto& [path, transaction] : session.transactions) transaction->commit();
  for (const auto& output : staged) output->keep();

  for (const Destination& destination : destinations_) {
    if (destination.definition.destinationProject == nullptr) continue;
    const QString layer = results[destination.parameter].toString();
    context.addLayerToLoadOnCompletion(
        layer, {destination.title, destination.definition.destinationProject, destination.parameter,
                QgsProcessingUtils::LayerHint::Vector});
    context.layerToLoadOnCompletionDetails(layer).setPostProcessor(
        new Dresser(tables[destination.parameter]));
  }
  return results;
}

}  // namespace convex_cover
