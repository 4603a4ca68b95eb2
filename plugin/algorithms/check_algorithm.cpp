#include <convex_cover/check.h>

#include "algorithms/algorithm.h"
#include "reading/cover_reader.h"

namespace convex_cover {
namespace {

/// A feature of one of the inputs.
struct Origin {
  QVariant layer;
  QVariant featureId;
};

struct FaultRow {
  const char* kind;
  Point where;
  Origin origin;
  Origin other = {};
};

Table faultTable(const std::vector<FaultRow>& faults, const QgsCoordinateReferenceSystem& crs) {
  Table table;
  table.geometryType = compat::WkbType::Point;
  table.style = "faults.qml";
  table.crs = crs;
  table.rowCount = faults.size();
  table.addField("fault", QMetaType::QString, tr("Fault"));
  table.addField("layer", QMetaType::QString, tr("Layer"));
  table.addField("feature_id", QMetaType::LongLong, tr("Feature ID"));
  table.addField("met_layer", QMetaType::QString, tr("Layer of the cover that it meets"));
  table.addField("met_id", QMetaType::LongLong, tr("Feature ID of the cover that it meets"));
  table.forEachRow = [&faults](const RowHandler& handle) {
    for (const FaultRow& fault : faults) {
      handle({QVector<QVariant>{QString(fault.kind), fault.origin.layer, fault.origin.featureId,
                                fault.other.layer, fault.other.featureId},
              {&fault.where, 1}});
    }
  };
  return table;
}

class CheckAlgorithm : public Algorithm {
 public:
  QString name() const override { return "check"; }
  QString displayName() const override { return tr("Check convex cover"); }
  QStringList tags() const override { return tr("convex,cover,check,validate,verify").split(','); }
  QgsProcessingAlgorithm* createInstance() const override { return new CheckAlgorithm; }

  QString shortDescription() const override {
    return tr("Says whether a layer is the least disjoint convex cover of another.");
  }

  QString shortHelpString() const override {
    return tr(
        "Says whether a layer, perhaps edited or made elsewhere, is exactly the least disjoint "
        "convex cover of the input, with no gap, margin or groups.\n"
        "A point marks each fault: a cover that is not convex, two that meet, a shape left "
        "uncovered, or a cover that is larger than needed. A fault makes the result <i>VALID</i> "
        "false; the run still succeeds.");
  }

  void initAlgorithm(const QVariantMap& /*configuration*/) override {
    declareInput("INPUT", tr("Input layer"), tr("The shapes that should be covered."));
    declareInput("COVERS", tr("Covers"), tr("The covers to check. They need no attributes."));
    declareInput("COVER_LINES", tr("Segment covers"), tr("The covers that are a segment, if any."),
                 compat::kLines, true);
    declareInput("COVER_POINTS", tr("Point covers"), tr("The covers that are a point, if any."),
                 compat::kPoints, true);
    declareKeepPartsTogether(Use::kAdvanced);
    declareOutput("OUTPUT", tr("Faults"), tr("A point for each fault."), compat::kPoints);
    addOutput(new QgsProcessingOutputBoolean("VALID", tr("The covers are right")));
  }

 protected:
  QVariantMap compute(const QVariantMap& parameters, QgsProcessingContext& context,
                      Progress& progress) override {
    const Input& source = *input("INPUT");
    noteDegrees(source.crs(), false, progress);
    progress.begin(35, tr("Reading…"));
    std::vector<qint64> featureIds;
    const LayerShapes layer = readShapes(
        source,
        {.keepsPartsTogether = parameterAsBoolean(parameters, "KEEP_PARTS_TOGETHER", context),
         .onFeature = [&](const Record& record,
                          const Parts&) { featureIds.push_back(record.featureId); }},
        progress);

    Shapes claimed;
    std::vector<Origin> origins;
    std::vector<FaultRow> rows;
    for (const QString parameter : {"COVERS", "COVER_LINES", "COVER_POINTS"}) {
      progress.begin(progress.phaseEnd() + 10);
      if (input(parameter) == nullptr) continue;
      ClaimedCovers covers =
          readCovers(*input(parameter), -1, inCrsOfInput(parameter, context, progress), progress);
      for (const Id& id : covers.ids) origins.push_back({parameter, std::get<qint64>(id)});
      for (const auto& dent : covers.dents) {
        rows.push_back({"not_convex", dent.where, origins[claimed.size() + dent.cover]});
      }
      claimed.append(std::move(covers.hulls));
    }

    progress.begin(90, tr("Checking…"));
    const Faults faults = checkCovers(layer.shapes, claimed, progress.execution());
    for (const Meeting& meeting : faults.meetings) {
      rows.push_back(
          {"covers_meet", meeting.where, origins[meeting.first], origins[meeting.second]});
    }
    for (const Fault& fault : faults.uncovered) {
      rows.push_back({"uncovered",
                      fault.where,
                      {source.parameter(), featureIds[layer.featureOf[fault.index]]}});
    }
    for (const Fault& fault : faults.tooLarge)
      rows.push_back({"too_large", fault.where, origins[fault.index]});

    QVariantMap results =
        outputs().write({{"OUTPUT", faultTable(rows, source.crs())}}, context, progress);
    results["VALID"] = rows.empty();
    progress.inform(
        rows.empty()
            ? tr("The %1 cover(s) are right.").arg(claimed.size())
            : tr("Found %1 fault(s) in %2 cover(s).").arg(rows.size()).arg(claimed.size()));
    return results;
  }

 private:
  ShapeRequest inCrsOfInput(const QString& parameter, const QgsProcessingContext& context,
                            Progress& progress) const {
    const QgsCoordinateReferenceSystem& from = input(parameter)->crs();
    const QgsCoordinateReferenceSystem& to = input("INPUT")->crs();
    if (!from.isValid() || !to.isValid() || from == to) return {};
    progress.warn(
        tr("%1 is transformed to the CRS of INPUT, which rounds its corners. For an exact "
           "check, give both in the CRS that the covers were made in.")
            .arg(parameter));
    return {.crs = to, .transformContext = context.transformContext()};
  }
};

}  // namespace

Algorithm* newCheckAlgorithm() {
  return new CheckAlgorithm;
}

}  // namespace convex_cover
