// The driver ConvexCover: opening CONVEXCOVER:name runs a tool, whose tables are the layers.
#include <algorithm>

#include "driver/open_options.h"
#include "driver/table_layer.h"
#include "job/job.h"
#include "ogr/projections.h"
#include "support/message.h"

namespace convex_cover {
namespace {

constexpr std::string_view kPrefix = "CONVEXCOVER:";

/// Keeps what a run says until it is over: while it reads, it takes GDAL's errors for itself.
class DeferredLog : public Log {
 public:
  ~DeferredLog() override {
    for (const std::string& text : notes_) CPLDebug("ConvexCover", "%s", text.c_str());
    for (const std::string& text : warnings_)
      CPLError(CE_Warning, CPLE_AppDefined, "%s", text.c_str());
  }

  void inform(const std::string& message) override { notes_.push_back(withNames(message)); }
  void warn(const std::string& message) override { warnings_.push_back(withNames(message)); }

 private:
  Strings notes_;
  Strings warnings_;
};

class ResultDataset : public GDALDataset {
 public:
  ResultDataset(const Tool& tool, const std::set<std::string>& wanted, Results results) {
    for (const Parameter* output : tool.ofKind(Parameter::Kind::kOutput)) {
      if (!wanted.contains(output->name)) continue;
      layers_.push_back(
          std::make_unique<TableLayer>(output->layer, std::move(results.tables.at(output->name))));
    }
    for (const Scalar& scalar : tool.scalars) {
      const FieldType type = scalar.isVerdict ? FieldType::kBoolean : FieldType::kInteger64;
      GDALDataset::SetMetadataItem(scalar.name.c_str(),
                                   toText(results.scalars.at(scalar.name), type).c_str());
    }
  }

#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 12, 0)
  int GetLayerCount() const override {
    return static_cast<int>(layers_.size());
  }
  const OGRLayer* GetLayer(int index) const override {
    return layerAt(index);
  }
#else
  int GetLayerCount() override {
    return static_cast<int>(layers_.size());
  }
  OGRLayer* GetLayer(int index) override {
    return layerAt(index);
  }
#endif

 private:
  OGRLayer* layerAt(int index) const {
    return index >= 0 && index < std::ssize(layers_) ? layers_[index].get() : nullptr;
  }

  std::vector<std::unique_ptr<TableLayer>> layers_;
};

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
  const OgrProjections projections;
  Job job(tool);
  LayerAddress address = LayerAddress::parse(input);
  address.layer = optionValue(options, "LAYER").value_or(address.layer);
  address.narrow(optionValue(options, "WHERE").value_or(""));
  if (const auto box = optionValue(options, "BBOX")) address.window = parseWindow(*box, "BBOX");
  job.inputs["INPUT"] = fileInput(address);
  for (const Parameter& parameter : tool.parameters) {
    const std::optional<std::string> text = optionValue(options, parameter.name);
    if (parameter.kind == Parameter::Kind::kOutput) {
      if (!isOpenOption(parameter) || (text && CPLTestBool(text->c_str())))
        job.keptTables.insert(parameter.name);
    } else if (text && parameter.kind == Parameter::Kind::kSource) {
      job.inputs[parameter.name] = fileInput(LayerAddress::parse(*text));
    } else if (text) {
      job.arguments.parse(parameter, *text, projections);
    } else if (parameter.kind == Parameter::Kind::kSource && !parameter.isOptional &&
               isOpenOption(parameter)) {
      fail("The tool {} needs the open option {}.", tool.name, parameter.name);
    }
  }
  job.threads = std::clamp<std::int64_t>(
      parseInteger(CPLGetConfigOption("GDAL_NUM_THREADS", "")).value_or(0), 0, 1024);
  DeferredLog log;
  return new ResultDataset(tool, job.keptTables, runJob(job, projections, log).results);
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
  } catch (...) {
    reportCurrentException();
  }
}
