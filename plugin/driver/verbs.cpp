#include "driver/verbs.h"

#include <gdal.h>

#if GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 12, 0)

void convex_cover::declareVerbs() {}

#else

#include <gdal_priv.h>
#include <gdal_utils.h>
#include <gdalalgorithm.h>

#include "driver/gdal_log.h"
#include "driver/result_dataset.h"
#include "job/file_job.h"
#include "ogr/projections.h"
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

class Verb : public GDALAlgorithm {
 public:
  explicit Verb(const Tool& tool)
      : GDALAlgorithm("convex-" + tool.name, tool.summary, ""), tool_(tool) {
    m_longDescription = withOptions(join(tool.help, "\n\n"));
    AddProgressArg();
    // The job opens, guards and replaces the datasets itself.
    AddInputDatasetArg(&input_, GDAL_OF_VECTOR).SetAutoOpenDataset(false);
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
        return argument.SetDefault(byDefault);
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

  void run(GDALProgressFunc bar, void* barData) {
    const bool isInMemory = equalsIgnoringCase(files_.format, "MEM");
    std::multimap<std::string, std::string> texts{{"INPUT", inputName()}};
    if (!isInMemory) texts.emplace("OUTPUT", output_.GetName());
    for (const Parameter& parameter : tool_.parameters) {
      if (slots_.contains(parameter.name) &&
          GetArg(argumentOf(parameter.name))->IsExplicitlySet()) {
        texts.emplace(parameter.name, textOf(parameter));
      }
    }
    for (const double end : box_) files_.box += shortestDigits(end) + ',';
    files_.threads = allowedThreads();
    Job job = fileJob(tool_, texts, files_);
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
      ReportError(CE_Failure, CPLE_AppDefined, "%s",
                  withOptions(describeCurrentException()).c_str());
      return false;
    }
  }

  const Tool& tool_;
  GDALArgDatasetValue input_;
  GDALArgDatasetValue output_;
  FileOptions files_;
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
