#include "ogr/writing/file_output.h"

#include <algorithm>
#include <fstream>

#include "ogr/paths.h"
#include "ogr/writing/format_limits.h"
#include "ogr/writing/index_order.h"
#include "ogr/writing/old_dataset.h"
#include "ogr/writing/read_back.h"
#include "support/message.h"

namespace convex_cover {
namespace {

class FileOutput : public StagedOutput {
 public:
  FileOutput(Destination destination, OutputSession& session)
      : destination_(std::move(destination)),
        session_(session),
        files_(folderOf(destination_.file)),
        mainName_(fileNameOf(destination_.file)) {}

  void writeTable(const Table& table) {
    requireNothingElseIn(destination_);
    const FittedTable fitted =
        fitToFormat(inIndexOrder(table, destination_), destination_, session_.progress);
    writeDataset(fitted.table);
    if (fitted.droppedLists > 0) {
      writeLinks(table, fitted.droppedLists);
    } else if (table.links && pathExists(linksPath()) &&
               session_.outputs.userOf({linksPath()}).empty()) {
      session_.progress.warn(say("{} is not from this run, and may not match it.", linksPath()));
    }
  }

  void writeText(const std::string& text) {
    std::ofstream file(toPath(files_.pathFor(mainName_)), std::ios::binary);
    file << text;
    file.close();
    if (!file) failWriting(destination_.parameter, "the file is incomplete");
  }

  void prepare() override {
    stale_ = staleFilesOf(destination_, mainName_, files_);
    for (const Strings& names : {files_.names(), stale_}) {
      for (const std::string& name : names) {
        session_.outputs.claim(destination_.parameter, files_.targetOf(name));
      }
    }
    if (links_) links_->prepare();
  }

  bool isUndoable() const override { return true; }

  std::string install() override {
    if (links_) links_->install();
    files_.install(mainName_, stale_);
    if (mainName_ != fileNameOf(destination_.file)) return files_.targetOf(mainName_);
    return destination_.uri + (isLayerNamed_ ? "|layername=" + destination_.layerName : "");
  }

  void keep() override {
    if (links_) links_->keep();
    files_.keep();
  }

 private:
  void writeDataset(const Table& table) {
    const Format& format = destination_.format();
    const bool hasSuffix = driverForPath(mainName_) == destination_.driver;
    if (!hasSuffix && format.is(Format::kFileSet)) {
      fail("{} needs the suffix of its format, {}. Add it to the name.", destination_.uri,
           format.driver);
    }
    const bool keepsName = hasSuffix || !format.is(Format::kSuffixOrFolder);
    const std::string name = keepsName ? mainName_ : 'a' + std::string(format.suffixes);

    GdalErrors errors;
    Dataset dataset = createDataset(files_.pathFor(name), destination_);
    OGRLayerH layer =
        createLayer(dataset.get(), destination_.layerName, table, destination_, session_.progress);
    isLayerNamed_ = destination_.namesLayer && destination_.layerName == OGR_L_GetName(layer) &&
                    !format.is(Format::kNamedByFile);
    const WrittenLayer written = writeRows(layer, table, destination_, session_.progress);
    dataset.reset();
    if (errors.any()) failWriting(destination_.parameter, errors.first());
    errors.warnOf(destination_.shownName, session_.progress);
    if (!written.jsonMarks.unmark(files_.pathFor(name)))
      failWriting(destination_.parameter, "the file is incomplete");
    if (name != mainName_) files_.rename(name, mainName_);
    adoptWrittenNames();
    checkFile(files_.pathFor(mainName_), written, destination_, session_.progress);
  }

  /// GDAL writes a Shapefile's suffixes in lower case, and only its .dbf if it has no geometry.
  void adoptWrittenNames() {
    const std::string asked = mainName_.substr(withoutSuffix(mainName_).size());
    const bool isUpper = asked != toLower(asked) && asked == toUpper(asked);
    for (const std::string& name : files_.names()) {
      if (name == mainName_ || !isUpper || !destination_.format().is(Format::kDbase)) continue;
      files_.rename(name, withoutSuffix(name) + '.' + toUpper(suffixOf(name)));
    }
    const Strings names = files_.names();
    if (std::ranges::count(names, mainName_) > 0) return;
    for (const std::string& suffix : {suffixOf(mainName_), std::string("dbf")}) {
      const auto found = std::ranges::find(names, suffix, suffixOf);
      if (found != names.end()) return void(mainName_ = *found);
    }
    failWriting(destination_.parameter, "its format makes no file of that name for this table");
  }

  std::string linksPath() const { return withoutSuffix(destination_.file) + "_links.csv"; }

  void writeLinks(const Table& table, std::size_t droppedLists) {
    session_.progress.warn(
        say("{} list{|s} of IDs {does|do} not fit the format of {}, and {is|are} NULL there. "
            "Every link is in {}.",
            droppedLists, destination_.uri, linksPath()));
    if (session_.outputs.userOf({linksPath()}) == table.linksParameter) return;
    session_.outputs.claim(destination_.parameter, linksPath());
    const std::string header = join(namesOf(table.links->fields), ",");
    const std::string start = FileReader(linksPath()).read(header.size() + 1);
    if (pathExists(linksPath()) && trimmed(start) != header) {
      fail("{} needs the file {}, which exists and is no table of links. Choose another name.",
           named(destination_.parameter), linksPath());
    }
    Destination csv{.parameter = destination_.parameter,
                    .uri = linksPath(),
                    .mayReplace = destination_.mayReplace};
    csv.resolve();
    links_ = std::make_unique<FileOutput>(csv, session_);
    links_->writeTable(*table.links);
  }

  const Destination destination_;
  OutputSession& session_;
  StagedFiles files_;
  std::string mainName_;
  bool isLayerNamed_ = false;
  Strings stale_;
  std::unique_ptr<FileOutput> links_;
};

}  // namespace

std::unique_ptr<StagedOutput> stageFile(const Destination& destination, OutputSession& session) {
  auto output = std::make_unique<FileOutput>(destination, session);
  output->writeTable(session.tables.at(destination.parameter));
  return output;
}

std::unique_ptr<StagedOutput> stageDocument(const Destination& destination,
                                            OutputSession& session) {
  auto output = std::make_unique<FileOutput>(destination, session);
  output->writeText(session.documents.at(destination.parameter));
  return output;
}

}  // namespace convex_cover
