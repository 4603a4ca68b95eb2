#include "command/hosted/hosted_output.h"

#include "command/hosted/encoding.h"
#include "command/hosted/hosted_input.h"
#include "support/text.h"

namespace convex_cover {
namespace {

class HostedTable : public StagedOutput {
 public:
  HostedTable(std::string parameter, Channel& channel)
      : parameter_(std::move(parameter)), channel_(channel) {}

  /// Returns the number of rows.
  std::size_t fill(const Table& table, Progress& progress, Json details = Json::object()) {
    details.update({{"fields", encodeFields(table.fields)},
                    {"geometry_type", table.geometryType},
                    {"crs", encodeCrs(table.crs)}});
    ask("start_writing", std::move(details));
    constexpr std::size_t kBatchBytes = 1 << 19;
    Json rows = Json::array();
    std::size_t count = 0;
    std::size_t bytes = 0;
    std::string buffer;
    const auto send = [&] {
      ask("write", {{"rows", std::exchange(rows, Json::array())}});
      bytes = 0;
    };
    table.forEachRow([&](const Row& row) {
      const std::string_view wkb = row.anyWkb(buffer);
      Json& cells = rows.emplace_back(Json::array({toHex(wkb)}));
      for (std::size_t i = 0; i < table.fields.size(); ++i) {
        cells.push_back(encodeValue(row.values[i], table.fields[i].type));
      }
      progress.tick(++count, table.rowCount);
      if ((bytes += wkb.size() + 32 * cells.size()) >= kBatchBytes) send();
    });
    send();
    ask("end_writing");
    return count;
  }

  std::string install() override { return ask("install"); }

 private:
  Json ask(const std::string& name, Json details = Json::object()) {
    details["parameter"] = parameter_;
    return channel_.ask(name, std::move(details), [&](const std::string& cause) {
      failWriting(parameter_, withoutPassword(cause));
    });
  }

  std::string parameter_;
  Channel& channel_;
};

class HostedPostgresTable : public HostedTable {
 public:
  HostedPostgresTable(const Json& output, const Place& place, Channel& channel,
                      OutputSession& session)
      : HostedTable(output.at("parameter"), channel),
        scratch_(hostedSql(output.at("connection"), channel), place) {
    const Table& table = session.tables.at(output["parameter"]);
    const std::string wish = output.at("geometry_column");
    const std::string column = unusedName(table.fields, wish.empty() ? "geom" : wish);
    rowCount_ = fill(table, session.progress,
                     {{"schema", place.schema},
                      {"scratch_table", scratch_.name()},
                      {"geometry_column", table.geometryType == kNoGeometry ? "" : column},
                      {"key_column", unusedName(table.fields, "id")}});
  }

  void prepare() override { scratch_.check(rowCount_); }

  std::string install() override {
    scratch_.replaceTarget();
    return HostedTable::install();
  }

 private:
  ScratchTable scratch_;
  std::size_t rowCount_;
};

Output hostedFile(const std::string& parameter, const Json& output) {
  const std::string table = output.value("table", "");
  Destination destination = table.empty() ? Destination::parse(parameter, output.at("file"))
                                          : Destination{parameter, output.at("file"), table, true};
  destination.geometryColumn = output.value("geometry_column", "");
  if (driverForPath(destination.uri).empty()) destination.uri += ".gpkg";
  return tableOutput(destination);
}

/// A memory layer holds one type of geometry, and not every type.
bool fitsInMemoryLayer(const Table& table) {
  const GeometryType type = flatType(table.geometryType);
  return type == kNoGeometry || (type != kMixedGeometry && type <= wkb::kMultiSurface);
}

}  // namespace

Output hostedOutput(const Json& output, Channel& channel) {
  const std::string parameter = output.at("parameter");
  const std::string kind = output.at("kind");
  if (kind == "document") return documentOutput({parameter, output.at("file")});
  if (kind == "file") return hostedFile(parameter, output);

  Place place;
  if (kind == "postgres") place = hostedStorage(Json::array({output}), channel).at(0);
  if (kind == "appended") place = hostedStorage(output.at("storage"), channel).at(0);
  return {parameter, place,
          [=, &output, &channel](OutputSession& session) -> std::unique_ptr<StagedOutput> {
            if (kind == "postgres") {
              return std::make_unique<HostedPostgresTable>(output, place, channel, session);
            }
            const Table& table = session.tables.at(parameter);
            if (kind == "memory" && !fitsInMemoryLayer(table)) {
              return hostedFile(parameter, output).stage(session);
            }
            auto staged = std::make_unique<HostedTable>(parameter, channel);
            staged->fill(table, session.progress);
            return staged;
          }};
}

}  // namespace convex_cover
