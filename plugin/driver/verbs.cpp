#include "driver/verbs.h"

#include <gdal.h>

#if GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 12, 0)

void convex_cover::declareVerbs() {}

#else

#include <gdal_priv.h>
#include <gdal_utils.h>
#include <gdalalgorithm.h>
#include <ogrsf_frmts.h>

#include "driver/gdal_log.h"
#include "driver/result_dataset.h"
#include "job/file_job.h"
#include "ogr/arrow/true_values.h"
#include "ogr/paths.h"
#include "ogr/postgres.h"
#include "ogr/projections.h"
#include "ogr/reading/storage.h"
#include "ogr/scratch_folder.h"
#include "support/message.h"

namespace convex_cover {
namespace {

std::string argumentOf(const std::string& parameter) {
  return replaced(toLower(parameter), "_", "-");
}

std::string withOptions(std::string_view message) {
  return spell(message, [](const std::string& name) { return "--" + argumentOf(name); });
}

/// Lets the destination add or replace one layer of its dataset, as --update and --overwrite-layer
/// do in GDAL's own verbs.
void narrowToLayer(Destination& destination) {
  if (isPostgres(destination.uri)) return;
  Destination found = destination;
  found.mayReplace = true;
  found.resolve();
  const bool exists = pathExists(found.file);
  if (!exists && destination.parameter == "OUTPUT") {
    fail("{} does not exist, so it cannot be updated. Leave out {UPDATE} and {OVERWRITE_LAYER}.",
         found.uri);
  }
  if (found.isDatabaseFile()) {
    destination.layerName = found.layerName;
    destination.namesLayer = true;
  } else if (exists && found.namesLayer && !found.format().is(Format::kNamedByFile)) {
    const GdalErrors ignored;
    const Dataset old = openForReading(found.file);
    if (old && GDALDatasetGetLayerByName(old.get(), found.layerName.c_str()) != nullptr) return;
    fail(
        "A layer can be added only to a GeoPackage, SQLite or PostGIS, and not to {}. Choose one "
        "of those, or another file.",
        found.uri);
  }
}

bool hasFilter(GDALDataset& dataset) {
  for (OGRLayer* layer : dataset.GetLayers()) {
    if (layer->GetAttrQueryString() != nullptr || layer->GetSpatialFilter() != nullptr) return true;
  }
  return false;
}

class Verb : public GDALAlgorithm {
 public:
  explicit Verb(const Tool& tool)
      : GDALAlgorithm("convex-" + tool.name, tool.summary, ""), tool_(tool) {
    m_longDescription = withOptions(join(tool.help, "\n\n"));
    AddProgressArg();
    // The job opens, guards and replaces the datasets itself.
    auto& input = AddInputDatasetArg(&input_, GDAL_OF_VECTOR, false);
    input.SetPositional().SetAutoOpenDataset(false);
    if (tool.at("INPUT").isRequired()) input.SetRequired();
    AddOutputDatasetArg(&output_, GDAL_OF_VECTOR)
        .SetAutoOpenDataset(false)
        .SetDatasetInputFlags(GADV_NAME);
    AddOpenOptionsArg(&files_.openOptions);
    AddLayerNameArg(&files_.inputLayer).AddAlias("layer");
    AddArg("where", 0, "Reads only the features that meet this SQL condition", &files_.where);
    AddBBOXArg(&box_, "Reads only the features that meet xmin,ymin,xmax,ymax, in the input's CRS");
    AddOutputFormatArg(&files_.format)
        .AddMetadataItem(GAAMDI_REQUIRED_CAPABILITIES, {GDAL_DCAP_VECTOR});
    AddOutputLayerNameArg(&files_.outputLayer);
    AddCreationOptionsArg(&files_.datasetOptions);
    AddLayerCreationOptionsArg(&files_.layerOptions);
    AddArg("overwrite", 0, "Whether outputs that exist may be replaced", &files_.overwrites);
    AddArg("update", 0, "Whether to add a layer to an output that exists", &updates_);
    AddArg("overwrite-layer", 0, "Whether a layer of an output that exists may be replaced",
           &overwritesLayer_);
    for (const Parameter& parameter : tool.parameters) {
      if (parameter.name == "INPUT" || parameter.name == "OUTPUT") continue;
      GDALInConstructionAlgorithmArg& argument = add(parameter);
      if (parameter.isAdvanced) argument.SetCategory(GAAC_ADVANCED);
      if (parameter.isRequired()) argument.SetRequired();
    }
    for (const Scalar& scalar : tool.scalars) {
      Slot& slot = slots_[scalar.name];
      (scalar.isVerdict ? AddArg(argumentOf(scalar.name), 0, scalar.label, &slot.flag)
                        : AddArg(argumentOf(scalar.name), 0, scalar.label, &slot.integer))
          .SetHiddenForCLI()
          .SetIsInput(false)
          .SetIsOutput(true);
    }
  }

  /// While it validates, GDAL deletes an output that may be overwritten, even if that is the input.
  /// So it gets to see another name.
  bool ValidateArguments() override {
    if (!output_.IsNameSet()) return GDALAlgorithm::ValidateArguments();
    const std::string name = output_.GetName();
    output_.Set("/vsimem/" + scratchName());
    const bool isValid = GDALAlgorithm::ValidateArguments();
    output_.Set(name);
    return isValid;
  }

 private:
  /// Where GDAL puts an argument's value, by its type.
  struct Slot {
    bool flag = false;
    int integer = 0;
    double real = 0;
    std::string text;
    Strings texts;
  };

  GDALInConstructionAlgorithmArg& add(const Parameter& parameter) {
    using enum Parameter::Kind;
    Slot& slot = slots_[parameter.name];
    const auto into = [&]<class T>(T& value) -> GDALInConstructionAlgorithmArg& {
      return AddArg(argumentOf(parameter.name), 0, withOptions(parameter.help), &value);
    };
    const std::string byDefault = toText(parameter.byDefault, FieldType::kText);
    switch (parameter.kind) {
      case kFlag:
        return into(slot.flag);
      case kFields:
        return into(slot.texts);
      case kDistance:
        return byDefault.empty() ? into(slot.real)
                                 : into(slot.real).SetDefault(std::stod(byDefault));
      case kInteger:
        return byDefault.empty() ? into(slot.integer)
                                 : into(slot.integer).SetDefault(std::stoi(byDefault));
      case kChoice: {
        const Strings tokens = parameter.tokens();
        GDALInConstructionAlgorithmArg& argument = into(slot.text).SetChoices(tokens);
        for (const Choice& choice : parameter.choices) {
          if (!choice.otherSpelling.empty()) argument.SetHiddenChoices(choice.otherSpelling);
        }
        return byDefault.empty() ? argument : argument.SetDefault(byDefault);
      }
      default:
        return into(slot.text);
    }
  }

  std::string textOf(const Parameter& parameter) const {
    using enum Parameter::Kind;
    const Slot& slot = slots_.at(parameter.name);
    return parameter.kind == kFlag       ? std::to_string(slot.flag)
           : parameter.kind == kInteger  ? std::to_string(slot.integer)
           : parameter.kind == kDistance ? shortestDigits(slot.real)
           : parameter.kind == kFields   ? join(slot.texts, ",")
                                         : slot.text;
  }

  /// An open dataset may have filters, or no file at all, so the job gets a copy of it.
  std::string inputName() {
    GDALDataset* open = input_.GetDatasetRef();
    if (open == nullptr) return input_.GetName();
    // Such a file has no unsaved edits, and a copy would not have its true values.
    if (formatOf(GDALDataset::ToHandle(open)).is(Format::kColumnar) && !hasFilter(*open)) {
      for (CSLConstList option = open->GetOpenOptions(); option != nullptr && *option != nullptr;
           ++option)
        files_.openOptions.emplace_back(*option);
      return open->GetDescription();
    }
    const std::string path = scratch_.emplace().pathOf("input.gpkg");
    const char* words[] = {"-preserve_fid", "-lco", "SPATIAL_INDEX=NO", nullptr};
    GDALVectorTranslateOptions* options =
        GDALVectorTranslateOptionsNew(const_cast<char**>(words), nullptr);
    GDALDatasetH source = GDALDataset::ToHandle(open);
    const Dataset copy(GDALVectorTranslate(path.c_str(), nullptr, 1, &source, options, nullptr));
    GDALVectorTranslateOptionsFree(options);
    if (!copy) fail("Could not copy the open dataset to the temporary folder. Give its name.");
    return path;
  }

  /// The same input, and guards all that the open dataset is read from, of which it may be a copy.
  Input guardingOriginal(Input input) {
    GDALDataset* open = input_.GetDatasetRef();
    if (open == nullptr || driverOf(GDALDataset::ToHandle(open)) == "MEM") return input;
    return [=, this](const std::string& parameter, const ReadingHints& hints, Progress& progress) {
      OpenInput copy = input(parameter, hints, progress);
      if (scratch_ && formatOf(GDALDataset::ToHandle(open)).is(Format::kColumnar)) {
        warnOfMisreadColumns(open->GetDescription(), parameter,
                             "Give the file's name, with --where or --bbox.", progress);
      }
      const auto table = std::ranges::find_if(
          copy.storage, [](const Place& place) { return !place.table.empty(); });
      const std::string name = table != copy.storage.end() ? table->table : files_.inputLayer;
      const OGRLayer* layer = open->GetLayerByName(name.c_str());
      const std::string query = layer != nullptr ? orEmpty(layer->GetAttrQueryString()) : "";
      std::ranges::copy(storageOf(GDALDataset::ToHandle(open), open->GetDescription(),
                                  layer != nullptr ? name : "", query),
                        std::back_inserter(copy.storage));
      return copy;
    };
  }

  /// Where only a layer may go, the way to allow that is --overwrite-layer.
  std::string spelled(const std::string& message) const {
    if (!updates_) return withOptions(message);
    return withOptions(replaced(message, named("OVERWRITE"), named("OVERWRITE_LAYER")));
  }

  void run(GDALProgressFunc bar, void* barData) {
    const bool isInMemory = equalsIgnoringCase(files_.format, "MEM");
    std::multimap<std::string, std::string> texts;
    if (input_.GetDatasetRef() != nullptr || input_.IsNameSet())
      texts.emplace("INPUT", inputName());
    if (!isInMemory) texts.emplace("OUTPUT", output_.GetName());
    for (const Parameter& parameter : tool_.parameters) {
      if (slots_.contains(parameter.name) &&
          GetArg(argumentOf(parameter.name))->IsExplicitlySet()) {
        texts.emplace(parameter.name, textOf(parameter));
      }
    }
    for (const double end : box_) files_.box += shortestDigits(end) + ',';
    files_.threads = allowedThreads();
    Redirection redirection;
    redirection.ofOutput = [&](Destination& destination) {
      const bool isTable = tool_.at(destination.parameter).kind != Parameter::Kind::kDocument;
      destination.mayReplace |= overwritesLayer_;
      if (isTable && (updates_ || overwritesLayer_)) narrowToLayer(destination);
    };
    Job job = fileJob(tool_, texts, files_, redirection);
    if (texts.contains("INPUT")) job.inputs["INPUT"] = guardingOriginal(job.inputs.at("INPUT"));
    if (isInMemory) job.keptTables = {"OUTPUT"};

    GdalLog log(withOptions, bar, barData);
    Outcome outcome = runJob(job, OgrProjections(), log);
    log.showProgress(100);
    for (const auto& [name, value] : outcome.results.scalars) {
      slots_[name].flag = value != 0;
      slots_[name].integer = static_cast<int>(value);
    }
    if (isInMemory) {
      output_.Set(
          std::make_unique<ResultDataset>(tool_, job.keptTables, std::move(outcome.results)));
    } else if (!IsCalledFromCommandLine()) {
      const std::string name = LayerAddress::parse(outcome.written.at("OUTPUT")).dataset;
      output_.Set(std::unique_ptr<GDALDataset>(GDALDataset::Open(name.c_str(), GDAL_OF_VECTOR)));
    }
    for (const Scalar& scalar : tool_.scalars) {
      if (scalar.isVerdict && !slots_[scalar.name].flag && IsCalledFromCommandLine()) {
        fail("Faults were found, and written to {}.", output_.GetName());
      }
    }
  }

  bool RunImpl(GDALProgressFunc bar, void* barData) override {
    try {
      run(bar, barData);
      return true;
    } catch (...) {
      ReportError(CE_Failure, CPLE_AppDefined, "%s", spelled(describeCurrentException()).c_str());
      return false;
    }
  }

  const Tool& tool_;
  GDALArgDatasetValue input_;
  GDALArgDatasetValue output_;
  FileOptions files_;
  bool updates_ = false;
  bool overwritesLayer_ = false;
  std::vector<double> box_;
  std::map<std::string, Slot> slots_;
  std::optional<ScratchFolder> scratch_;
};

}  // namespace

void declareVerbs() {
  for (const Tool& tool : tools()) {
    GDALGlobalAlgorithmRegistry::GetSingleton().DeclareAlgorithm(
        {"vector", "convex-" + tool.name}, [&tool] { return std::make_unique<Verb>(tool); });
  }
}

}  // namespace convex_cover

#endif
