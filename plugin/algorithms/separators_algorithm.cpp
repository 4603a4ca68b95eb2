#include <convex_cover/check.h>
#include <convex_cover/separators.h>

#include <array>

#include "algorithms/algorithm.h"
#include "reading/cover_reader.h"

namespace convex_cover {
namespace {

/// The first few, and how many more there are.
template <class Item, class Describe>
QString listSome(const std::vector<Item>& items, Describe describe) {
  constexpr std::size_t kMostNamed = 10;
  QStringList names;
  for (std::size_t i = 0; i < std::min(items.size(), kMostNamed); ++i) names << describe(items[i]);
  if (items.size() > kMostNamed) names << tr("and %1 more").arg(items.size() - kMostNamed);
  return names.join(", ");
}

void requireConvexAndDisjoint(const ClaimedCovers& covers, Progress& progress) {
  const QString remedy = tr("Run Convex cover on the layer first, without groups.");
  if (!covers.dents.empty()) {
    fail(tr("These features are not convex: %1. %2")
             .arg(listSome(covers.dents,
                           [&](const auto& dent) { return toJson(covers.ids[dent.cover]); }),
                  remedy));
  }
  const std::vector<Meeting> meetings = findMeetings(covers.hulls, progress.execution());
  if (meetings.empty()) return;
  const auto describe = [&](const Meeting& meeting) {
    return tr("%1 and %2")
        .arg(toJson(covers.ids[meeting.first]), toJson(covers.ids[meeting.second]));
  };
  fail(tr("These features meet, so they are not disjoint: %1. %2")
           .arg(listSome(meetings, describe), remedy));
}

class SeparatorsAlgorithm : public Algorithm {
 public:
  QString name() const override { return "separators"; }
  QString displayName() const override { return tr("Separators between covers"); }
  QStringList tags() const override {
    return tr("convex,separate,line,gap,margin,passage").split(',');
  }
  QgsProcessingAlgorithm* createInstance() const override { return new SeparatorsAlgorithm; }

  QString shortDescription() const override {
    return tr("Draws the line that best separates each pair of nearby covers.");
  }

  QString shortHelpString() const override {
    return tr(
        "For each pair of covers within a distance, draws a stretch of the line that separates "
        "them "
        "by the widest margin. It runs as far as the two face each other.\n"
        "Each line has the IDs of both covers, and their distance in <i>gap</i>. The input must be "
        "convex and disjoint, as the result of Convex cover is.");
  }

  void initAlgorithm(const QVariantMap& /*configuration*/) override {
    declareInput("INPUT", tr("Covers"), tr("Convex, disjoint polygons, segments or points."));
    declareDistance("MAX_DISTANCE", tr("Maximum distance"),
                    tr("Pairs at most this far apart get a line. In the units of the layer's CRS."),
                    10.0);
    declare(new QgsProcessingParameterField("ID_FIELD", tr("ID field"), {}, "INPUT",
                                            compat::kAnyField, false, true),
            tr("If left empty, cover_id is used, or else the feature IDs."), Use::kAdvanced);
    declareOutput("OUTPUT", tr("Separators"), tr("One line for each pair."), compat::kLines);
  }

 protected:
  QVariantMap compute(const QVariantMap& parameters, QgsProcessingContext& context,
                      Progress& progress) override {
    const Input& source = *input("INPUT");
    const double maxDistance = distance(parameters, "MAX_DISTANCE", context);
    const QString idField = parameterAsString(parameters, "ID_FIELD", context);
    noteDegrees(source.crs(), true, progress);
    progress.begin(30, tr("Reading…"));
    const ClaimedCovers covers = readCovers(
        source,
        idField.isEmpty() ? source.fields().lookupField("cover_id") : source.fieldIndex(idField),
        {}, progress);
    progress.begin(40, tr("Separating…"));
    requireConvexAndDisjoint(covers, progress);
    progress.begin(60);
    const std::vector<Separator> lines =
        separators(covers.hulls, maxDistance, progress.execution());

    const QMetaType::Type idType = commonType(covers.ids);
    Table table;
    table.geometryType = compat::WkbType::LineString;
    table.style = "separators.qml";
    table.crs = source.crs();
    table.rowCount = lines.size();
    table.addField("cover_a", idType, tr("First cover"));
    table.addField("cover_b", idType, tr("Second cover"));
    table.addField("gap", QMetaType::Double, tr("Gap"));
    table.forEachRow = [&](const RowHandler& handle) {
      for (const Separator& line : lines) {
        const std::array ends{line.from, line.to};
        handle({QVector<QVariant>{toVariant(covers.ids[line.first], idType),
                                  toVariant(covers.ids[line.second], idType), line.gap},
                ends});
      }
    };
    QVariantMap results = outputs().write({{"OUTPUT", table}}, context, progress);
    progress.inform(
        tr("Drew %1 separator(s) between %2 cover(s).").arg(lines.size()).arg(covers.ids.size()));
    return results;
  }
};

}  // namespace

Algorithm* newSeparatorsAlgorithm() {
  return new SeparatorsAlgorithm;
}

}  // namespace convex_cover
