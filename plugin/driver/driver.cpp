// The driver ConvexCover: opening CONVEXCOVER:name runs a tool, whose tables are the layers.
#include "driver/gdal_log.h"
#include "driver/open_options.h"
#include "driver/result_dataset.h"
#include "driver/verbs.h"
#include "job/file_job.h"
#include "ogr/projections.h"
#include "support/message.h"

namespace convex_cover {
namespace {

constexpr std::string_view kPrefix = "CONVEXCOVER:";

const Tool& toolIn(const Strings& options) {
  const std::string name = optionValue(options, "TOOL").value_or(tools()[0].name);
  const Tool* tool = findTool(name);
  if (tool == nullptr) fail("There is no tool “{}”. See ogrinfo --format ConvexCover.", name);
  return *tool;
}

/// A misspelt option would give a wrong answer, so GDAL's warning is not enough.
void requireKnown(const Strings& options, const Tool& tool) {
  for (const std::string& option : options) {
    const std::string name = toUpper(option.substr(0, option.find('=')));
    const Parameter* parameter = tool.find(name);
    if (name == "TOOL" || name == "LAYER" || name == "WHERE" || name == "BBOX") continue;
    // Clients pass these to any driver, unasked.
    if (name == "VALIDATE_OPEN_OPTIONS" || name == "NATIVE_DATA") continue;
    if (parameter != nullptr && isOpenOption(*parameter) && option.size() > name.size()) continue;
    fail("The tool {} has no open option “{}”. See ogrinfo --format ConvexCover.", tool.name,
         option);
  }
}

GDALDataset* runTool(const std::string& input, const Strings& options) {
  const Tool& tool = toolIn(options);
  requireKnown(options, tool);
  std::multimap<std::string, std::string> texts;
  if (!input.empty() || tool.at("INPUT").isRequired()) texts.emplace("INPUT", input);
  std::set<std::string> wanted;
  for (const Parameter& parameter : tool.parameters) {
    const std::optional<std::string> text = optionValue(options, parameter.name);
    if (parameter.kind == Parameter::Kind::kOutput) {
      if (!isOpenOption(parameter) || (text && CPLTestBool(text->c_str())))
        wanted.insert(parameter.name);
    } else if (text) {
      texts.emplace(parameter.name, *text);
    } else if (parameter.kind == Parameter::Kind::kSource && !parameter.isOptional &&
               isOpenOption(parameter)) {
      fail("The tool {} needs the open option {}.", tool.name, parameter.name);
    }
  }
  FileOptions files;
  files.inputLayer = optionValue(options, "LAYER").value_or("");
  files.where = optionValue(options, "WHERE").value_or("");
  files.box = optionValue(options, "BBOX").value_or("");
  files.threads = allowedThreads();
  Job job = fileJob(tool, texts, files);
  job.keptTables = wanted;
  GdalLog log(withNames);
  return new ResultDataset(tool, wanted, runJob(job, OgrProjections(), log).results);
}

int identify(GDALOpenInfo* info) {
  return EQUALN(info->pszFilename, kPrefix.data(), kPrefix.size());
}

GDALDataset* open(GDALOpenInfo* info) {
  if (identify(info) == 0) return nullptr;
  try {
    if (info->eAccess == GA_Update)
      fail("The driver ConvexCover is read-only. Open it for reading.");
    return runTool(info->pszFilename + kPrefix.size(),
                   takeList(CSLDuplicate(info->papszOpenOptions)));
  } catch (...) {
    reportCurrentException();
    return nullptr;
  }
}

}  // namespace
}  // namespace convex_cover

extern "C" __attribute__((visibility("default"))) void RegisterOGRConvexCover() noexcept {
  using namespace convex_cover;
  if (!GDAL_CHECK_VERSION("ConvexCover") || GDALGetDriverByName("ConvexCover") != nullptr) return;
  try {
    auto driver = std::make_unique<GDALDriver>();
    driver->SetDescription("ConvexCover");
    driver->SetMetadataItem(GDAL_DCAP_VECTOR, "YES");
    driver->SetMetadataItem(GDAL_DMD_LONGNAME, "Disjoint convex cover of least area");
    driver->SetMetadataItem(GDAL_DMD_CONNECTION_PREFIX, kPrefix.data());
    driver->SetMetadataItem(GDAL_DMD_OPENOPTIONLIST, openOptionList().c_str());
    driver->SetMetadataItem("CONVEX_COVER_VERSION", CONVEX_COVER_VERSION);
    driver->pfnIdentify = identify;
    driver->pfnOpen = convex_cover::open;
    GetGDALDriverManager()->RegisterDriver(driver.release());
    declareVerbs();
  } catch (...) {
    reportCurrentException();
  }
}
