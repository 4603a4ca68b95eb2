#include <convex_cover/measures.h>

#include "algorithms/algorithm.h"
#include "algorithms/cover_result.h"

namespace convex_cover {
namespace {

class CoverAlgorithm : public Algorithm {
 public:
  QString name() const override { return "cover"; }
  QString displayName() const override { return tr("Convex cover"); }
  QgsProcessingAlgorithm* createInstance() const override { return new CoverAlgorithm; }

  QStringList tags() const override {
    return tr("convex,hull,cover,disjoint,merge,dissolve,cluster,group,obstacle,clearance")
        .split(',');
  }

  QString shortDescription() const override {
    return tr("Covers a layer by disjoint convex polygons of least area.");
  }

  QString shortHelpString() const override {
    return tr(
        "Covers a layer by disjoint convex polygons of least total area. It takes the convex hull "
        "of "
        "each shape, merges hulls that meet or touch, and repeats until none do. The result is "
        "exact.\n"
        "Each cover lists the IDs of its features in <i>source_ids</i>, and has their number, its "
        "area and its perimeter. Covers that are only a segment or a point have their own "
        "outputs.\n"
        "A <b>gap</b> also merges covers that are close. A <b>margin</b> keeps a clearance round "
        "every shape; unlike buffered covers, the results stay disjoint.\n"
        "For one hull for each feature, see Convex hull. For one for each class, see Minimum "
        "bounding geometry.");
  }

  void initAlgorithm(const QVariantMap& /*configuration*/) override {
    declareInput("INPUT", tr("Input layer"),
                 tr("Points, lines or polygons, mixed or invalid too."));
    declare(new QgsProcessingParameterField("ID_FIELD", tr("ID field"), {}, "INPUT",
                                            compat::kAnyField, false, true),
            tr("The values to list in source_ids. If left empty, the feature IDs are used."));
    declareKeepPartsTogether(Use::kUsual);
    declareDistance(
        "GAP", tr("Gap"),
        tr("Covers at most this far apart merge, so the results are more than this apart. "
           "In the units of the CRS that the covers are computed in."),
        0.0);
    declareDistance("MARGIN", tr("Margin"),
                    tr("Each shape first grows by at least this much, so every cover keeps this "
                       "clearance. In the units of the CRS that the covers are computed in."),
                    0.0);
    declare(new QgsProcessingParameterNumber("SEGMENTS", tr("Segments of the margin"),
                                             compat::kWholeNumber, CoverOptions().segments, false,
                                             1, kMaxSegments),
            tr("The segments in a quarter circle. They lie outside the true circle."),
            Use::kAdvanced);
    declare(new QgsProcessingParameterField("GROUP_FIELDS", tr("Group by"), {}, "INPUT",
                                            compat::kAnyField, true, true),
            tr("Features with the same values are covered on their own, and their covers get those "
               "values. Covers of different groups may overlap."),
            Use::kAdvanced);
    declare(new QgsProcessingParameterCrs("CRS", tr("Compute in this CRS"), {}, true),
            tr("The CRS of the computation, the distances and the outputs. If left empty, the "
               "input's."),
            Use::kAdvanced);
    declare(
        new QgsProcessingParameterBoolean("IDS_ARE_LISTS", tr("The ID field holds lists"), false),
        tr("The ID field holds JSON arrays, as source_ids does, and they are united. Use it to "
           "cover earlier covers."),
        Use::kAdvanced);
    declareOutput("OUTPUT", tr("Covers"), tr("The covers that are polygons."), compat::kPolygons);
    declareOutput("OUTPUT_LINES", tr("Segment covers"), tr("The covers that are a segment."),
                  compat::kLines, true);
    declareOutput("OUTPUT_POINTS", tr("Point covers"), tr("The covers that are a point."),
                  compat::kPoints, true);
    declareOutput("LINKS", tr("Links"),
                  tr("A row of cover_id and source_id for each link, for joins."), compat::kTable,
                  true);
    declareOutput("LABELLED", tr("Labelled input"),
                  tr("The input with its attributes and cover_id. A feature whose parts lie in "
                     "several covers is split among them."),
                  compat::kAnyGeometry, true);
    declareOutput("MERGES", tr("Merges"),
                  tr("A line for each merge, which shows why features share a cover."),
                  compat::kLines, true);
    addOutput(new QgsProcessingOutputNumber("COVER_COUNT", tr("Number of covers")));
  }

 protected:
  QVariantMap compute(const QVariantMap& parameters, QgsProcessingContext& context,
                      Progress& progress) override {
    const Input& source = *input("INPUT");
    CoverOptions options{.gap = distance(parameters, "GAP", context),
                         .margin = distance(parameters, "MARGIN", context),
                         .segments = parameterAsInt(parameters, "SEGMENTS", context),
                         .recordMerges = outputs().wants("MERGES")};
    const ShapeRequest request{
        .wholeFeatures = outputs().wants("LABELLED"),
        .keepsPartsTogether = parameterAsBoolean(parameters, "KEEP_PARTS_TOGETHER", context),
        .crs = workingCrs(parameters, context),
        .transformContext = context.transformContext()};
    noteDegrees(request.crs, options.gap > 0 || options.margin > 0, progress);

    progress.begin(35, tr("Reading…"));
    CoverResult::Sources sources;
    LayerShapes layer = read(parameters, context, request, sources, progress);
    const std::size_t shapeCount = layer.shapes.size();

    progress.begin(55, tr("Covering…"));
    const std::vector<std::uint32_t> groups = sources.groups.numbers(layer, progress);
    options.groups = groups;
    Covers covers = cover(layer.shapes, options, progress.execution());
    const auto coverCount = static_cast<qint64>(covers.size());
    for (std::size_t i = 0; options.recordMerges && i < shapeCount; ++i) {
      sources.centres.push_back(centre(layer.shapes.corners(i)));
    }
    layer.shapes = {};
    sources.featureOf = std::move(layer.featureOf);
    const CoverResult result(std::move(covers), std::move(sources));

    QMap<QString, Table> tables{{"OUTPUT", result.coverTable(CoverResult::kPolygon)},
                                {"OUTPUT_LINES", result.coverTable(CoverResult::kSegment)},
                                {"OUTPUT_POINTS", result.coverTable(CoverResult::kPoint)},
                                {"LINKS", result.linkTable()},
                                {"MERGES", result.mergeTable()}};
    if (request.wholeFeatures) tables["LABELLED"] = labelledTable(result, source, request);
    QVariantMap results = outputs().write(tables, context, progress);
    results["COVER_COUNT"] = coverCount;

    warnIfUnwritten("OUTPUT_LINES", result.count(CoverResult::kSegment),
                    tr("%1 cover(s) are segments and were not written. Set %2 to keep them."),
                    progress);
    warnIfUnwritten("OUTPUT_POINTS", result.count(CoverResult::kPoint),
                    tr("%1 cover(s) are points and were not written. Set %2 to keep them."),
                    progress);
    progress.inform(tr("Covered %1 shape(s) of %2 feature(s) by %3 cover(s): %4 polygon(s), %5 "
                       "segment(s), %6 point(s).")
                        .arg(shapeCount)
                        .arg(layer.featureCount)
                        .arg(coverCount)
                        .arg(result.count(CoverResult::kPolygon))
                        .arg(result.count(CoverResult::kSegment))
                        .arg(result.count(CoverResult::kPoint)));
    return results;
  }

 private:
  QgsCoordinateReferenceSystem workingCrs(const QVariantMap& parameters,
                                          QgsProcessingContext& context) const {
    const QgsCoordinateReferenceSystem crs = parameterAsCrs(parameters, "CRS", context);
    const QString given = parameters.value("CRS").toString();
    if (!crs.isValid() && !given.isEmpty()) {
      fail(tr("The CRS “%1” is not known. Give one such as EPSG:3035, or leave it empty.")
               .arg(given));
    }
    return crs.isValid() ? crs : input("INPUT")->crs();
  }

  LayerShapes read(const QVariantMap& parameters, QgsProcessingContext& context,
                   ShapeRequest request, CoverResult::Sources& sources, Progress& progress) const {
    const Input& source = *input("INPUT");
    for (const QString& field :
         compat::fieldNames(parameterDefinition("GROUP_FIELDS"), parameters, context)) {
      const int index = source.fieldIndex(field);
      if (sources.groupFields.append(source.fields().at(index))) request.fields.push_back(index);
    }
    const std::size_t groupCount = request.fields.size();
    const QString idField = parameterAsString(parameters, "ID_FIELD", context);
    sources.crs = request.crs;
    sources.groups = GroupValues(groupCount);
    sources.ids = SourceIds(parameterAsBoolean(parameters, "IDS_ARE_LISTS", context));
    if (!idField.isEmpty()) {
      request.fields.push_back(source.fieldIndex(idField));
    } else if (sources.ids.areLists()) {
      fail(tr("IDS_ARE_LISTS needs an ID field. Set ID_FIELD, for instance to source_ids."));
    } else if (source.isTemporary()) {
      progress.warn(
          tr("The input is a temporary layer, which numbers its features afresh. For IDs "
             "that match your data, choose an ID field."));
    }

    request.onFeature = [&](const Record& record, const Parts& /*parts*/) {
      sources.groups.add(std::span(record.values).first(groupCount));
      sources.ids.add(idField.isEmpty() ? QVariant(record.featureId) : record.values.back(),
                      record.featureId);
      if (record.feature != nullptr) sources.features.push_back(*record.feature);
    };
    LayerShapes layer = readShapes(source, request, progress);
    sources.ids.warnOfAmbiguity(progress);
    return layer;
  }

  void warnIfUnwritten(const QString& output, std::size_t count, const QString& warning,
                       Progress& progress) const {
    if (count > 0 && !outputs().wants(output))
      progress.warn(warning.arg(QString::number(count), output));
  }
};

}  // namespace

Algorithm* newCoverAlgorithm() {
  return new CoverAlgorithm;
}

}  // namespace convex_cover
