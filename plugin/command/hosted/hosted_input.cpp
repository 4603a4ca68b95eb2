#include "command/hosted/hosted_input.h"

#include "command/hosted/encoding.h"
#include "ogr/reading/ogr_source.h"
#include "ogr/reading/shown_layer.h"

namespace convex_cover {
namespace {

class HostedLayer : public ShownLayer {
 public:
  HostedLayer(const std::string& parameterName, const Json& layer, Channel& channel)
      : channel_(channel) {
    parameter = parameterName;
    fields = decodeFields(layer.at("fields"));
    crs = decodeCrs(layer.at("crs"));
    geometryType = layer.at("geometry_type");
    setOrigin({layer.at("provider"), layer.at("driver"), layer.at("uri"), layer.at("count"),
               layer.at("count_is_estimate")});
  }

 private:
  void readShown(const std::vector<int>& wantedFields, const FeatureHandler& handle) override {
    const auto refuse = [&](const std::string& cause) { failReading(parameter, cause); };
    channel_.ask("start_reading", {{"parameter", parameter}, {"fields", wantedFields}}, refuse);
    Feature feature;
    while (true) {
      const Json rows = channel_.ask("read", {{"parameter", parameter}}, refuse);
      if (rows.empty()) return;
      for (const Json& row : rows) {
        feature.id = row.at(0);
        feature.wkb = decodeBytes(row.at(1));
        feature.values.resize(wantedFields.size());
        for (std::size_t i = 0; i < wantedFields.size(); ++i) {
          feature.values[i] = decodeValue(row.at(i + 2), fields[wantedFields[i]].type);
        }
        handle(feature);
      }
    }
  }

  Channel& channel_;
};

}  // namespace

HostedInput openHostedInput(const std::string& parameter, const Json& input, ReadingHints hints,
                            Channel& channel, Progress& progress) {
  if (!input.contains("file")) {
    return {std::make_shared<HostedLayer>(parameter, input, channel),
            hostedStorage(input.at("storage"), channel)};
  }
  LayerAddress address = LayerAddress::parse(input["file"]);
  if (input.value("first_layer", false) && address.layer.empty() && address.layerIndex < 0) {
    address.layerIndex = 0;
  }
  address.limit = input.at("limit");
  if (input.contains("selection")) {
    address.selection = input["selection"].get<std::unordered_set<std::int64_t>>();
  }
  if (hints.encoding.empty()) hints.encoding = input.value("encoding", "");
  const auto source = std::make_shared<OgrSource>(parameter, std::move(address), hints, progress);
  if (input.contains("crs")) source->crs = decodeCrs(input["crs"]);
  return {source, source->storage()};
}

Places hostedStorage(const Json& stores, Channel& channel) {
  Places places;
  for (const Json& store : stores) {
    if (store.contains("connection")) {
      places.push_back(postgresPlace(hostedSql(store["connection"], channel), store.at("schema"),
                                     store.at("table")));
      continue;
    }
    LayerAddress address = LayerAddress::parse(store.at("file"));
    if (store.contains("table")) address.where = store["table"];
    if (address.layer.empty()) address.layerIndex = std::max(0, address.layerIndex);
    for (Place& place : storageOf(address)) places.push_back(std::move(place));
  }
  return places;
}

SqlRunner hostedSql(const Json& connection, Channel& channel) {
  return [connection = connection.get<std::string>(), &channel](const std::string& sql) {
    return channel.ask("sql", {{"connection", connection}, {"sql", sql}}, failOnRefusal)
        .get<std::vector<Strings>>();
  };
}

}  // namespace convex_cover
