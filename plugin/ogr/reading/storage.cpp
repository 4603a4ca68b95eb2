#include "ogr/reading/storage.h"

#include <algorithm>

#include "ogr/formats.h"
#include "ogr/paths.h"
#include "ogr/postgres.h"
#include "support/text.h"

namespace convex_cover {
namespace {

/// The files on disk within a name such as /vsizip/a.zip/b.shp or GPKG:a.gpkg:roads.
Strings realFilesIn(const std::string& name) {
  if (pathExists(name)) return {name};
  Strings files;
  for (std::size_t start = 0; start < name.size(); ++start) {
    if (start > 0 && std::string_view("/:{,=\"").find(name[start - 1]) == name.npos) continue;
    for (std::size_t end = start; end < name.size();) {
      end = std::min(name.find_first_of("/\\:}\"", end + 1), name.size());
      const std::string part = name.substr(start, end - start);
      if (pathExists(part) && !isFolder(part)) files.push_back(part);
    }
  }
  return files;
}

/// `text`, and the definition of every view or virtual table that it leads to.
std::string withDefinitions(GDALDatasetH database, std::string text) {
  std::vector<Strings> views =
      runSql(database,
             "SELECT name || '' AS n, sql || '' AS s FROM sqlite_master WHERE rootpage = 0 AND "
             "type IN ('view', 'table')");
  const auto follow = [&](const Strings& view) {
    const bool isUsed = view.size() == 2 && mentions(text, view[0]);
    if (isUsed) text += '\n' + view[1];
    return isUsed;
  };
  while (std::erase_if(views, follow) > 0) continue;
  return text;
}

void addStorage(GDALDatasetH dataset, const std::string& name, const std::string& layer,
                const std::string& query, int depth, Places& places) {
  const Format& format = formatOf(dataset);
  if (format.is(Format::kPostgres)) {
    if (layer.empty()) return;
    places.push_back(postgresPlaceOfLayer(sqlRunnerOf(dataset), layer));
    places.back().query = query;
    return;
  }
  if (format.is(Format::kSqlite)) {
    const std::string given = layer + '\n' + query;
    const std::string tables = withDefinitions(dataset, given);
    // The text has grown if it leads to a view or a virtual table.
    if (tables != given) places.push_back({.file = {}, .isOpaque = true});
    for (const std::string& file : realFilesIn(name)) places.push_back({file, layer, tables});
    return;
  }
  if (isFolder(name) && suffixOf(resolvedPath(name)) != "gdb" && !layer.empty()) {
    const std::string stem = name + '/' + layer + '.';
    for (const std::string& file : namesakesOf(stem)) places.push_back({file});
    return;
  }
  for (const std::string& file : realFilesIn(name)) places.push_back({file});
  constexpr int kDeepestVrt = 16;
  const bool isVirtual = format.is(Format::kVirtual) && depth < kDeepestVrt;
  const std::string definition = !isVirtual              ? ""
                                 : name.starts_with('<') ? name
                                                         : FileReader(name).read();
  if (format.is(Format::kVirtual))
    places.push_back({.file = {}, .query = definition, .isOpaque = true});
  for (const std::string& part :
       dataset != nullptr ? takeList(GDALGetFileList(dataset)) : Strings()) {
    if (part == name) continue;
    const Dataset source = isVirtual ? openDataset(part) : nullptr;
    addStorage(source.get(), part, {}, query + definition, depth + 1, places);
  }
}

}  // namespace

Places storageOf(GDALDatasetH dataset, const std::string& name, const std::string& layer,
                 const std::string& query) {
  const GdalErrors ignored;
  Places places;
  addStorage(dataset, name, layer, query, 0, places);
  // A service may be backed by anything.
  if (mentions(query, "select") || (places.empty() && !name.starts_with("/vsi")))
    places.push_back({.file = {}, .isOpaque = true});
  return places;
}

}  // namespace convex_cover
