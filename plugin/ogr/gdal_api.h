#pragma once

#include <cpl_conv.h>
#include <cpl_error.h>
#include <cpl_string.h>
#include <cpl_vsi.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "support/progress.h"
#include "support/text.h"

// GDAL's C interface, with owners for its handles.
namespace convex_cover {

template <class Handle, class Release>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Release>;

struct CloseDataset {
  void operator()(GDALDatasetH dataset) const { GDALClose(dataset); }
};
struct DestroyFeature {
  void operator()(OGRFeatureH feature) const { OGR_F_Destroy(feature); }
};
struct DestroyGeometry {
  void operator()(OGRGeometryH geometry) const { OGR_G_DestroyGeometry(geometry); }
};
struct ReleaseReference {
  void operator()(OGRSpatialReferenceH reference) const { OSRRelease(reference); }
};
using Dataset = Owned<GDALDatasetH, CloseDataset>;
using OgrFeature = Owned<OGRFeatureH, DestroyFeature>;
using OgrGeometry = Owned<OGRGeometryH, DestroyGeometry>;
using SpatialReference = Owned<OGRSpatialReferenceH, ReleaseReference>;

inline std::string orEmpty(const char* text) {
  return text != nullptr ? text : "";
}

/// Each copies what GDAL has allocated, and frees it.
std::string takeText(char* text);
Strings takeList(char** list);

/// Strings in the form that GDAL takes. Keep it for as long as GDAL reads it.
class CStrings {
 public:
  explicit CStrings(Strings strings);
  CStrings(const CStrings&) = delete;
  char** get() { return strings_.empty() ? nullptr : pointers_.data(); }

 private:
  Strings strings_;
  std::vector<char*> pointers_;
};

/// The value in a list of KEY=VALUE, whatever the case of the key.
std::optional<std::string> optionValue(const Strings& options, std::string_view key);
void addUnlessSet(Strings& options, const std::string& key, const std::string& value);
void addUnlessSet(Strings& options, std::string_view spacedOptions);

/// While it lives, keeps the first failure and the warnings that GDAL reports on this thread.
/// Many drivers tell of a failed read or write in no other way.
class GdalErrors {
 public:
  GdalErrors();
  ~GdalErrors();
  GdalErrors(const GdalErrors&) = delete;
  GdalErrors& operator=(const GdalErrors&) = delete;

  bool any() const { return !failure_.empty(); }
  std::string first() const { return any() ? failure_ : "GDAL gives no reason"; }
  void clear();

  /// Passes on all that is not known to be harmless, a failure too, and forgets it. What is in
  /// `told` is left out, and the rest is added to it.
  void warnOf(const std::string& subject, Progress& progress, Strings* told = nullptr);

 private:
  static void CPL_STDCALL keep(CPLErr severity, CPLErrorNum number, const char* message);

  std::string failure_;
  Strings warnings_;
  bool hasMoreWarnings_ = false;
};

/// Sets one of GDAL's configuration options on this thread, while it lives.
class ScopedOption {
 public:
  ScopedOption(std::string key, const std::string& value);
  ~ScopedOption();
  ScopedOption(const ScopedOption&) = delete;

 private:
  std::string key_;
  std::optional<std::string> before_;
};

/// Null if it fails. With no `drivers`, any may open it.
Dataset openDataset(const std::string& name, unsigned flags = GDAL_OF_VECTOR,
                    const Strings& options = {}, const Strings& drivers = {});
std::string driverOf(GDALDatasetH dataset);
std::vector<OGRLayerH> layersOf(GDALDatasetH dataset);
bool hasFeatures(OGRLayerH layer);

/// Runs a statement in the database's own SQL, and gives the rows as text. Check GdalErrors.
std::vector<Strings> runSql(GDALDatasetH dataset, const std::string& sql);

/// Null if GDAL does not take it.
OgrGeometry geometryOfWkb(std::string_view wkb);

/// Replaces `wkb` by the geometry, or by nothing if it is null.
void exportWkb(OGRGeometryH geometry, std::string& wkb);

/// For a message: a connection string without its password.
std::string withoutPassword(const std::string& text);

/// A file on any of GDAL's file systems, read from start to end.
class FileReader {
 public:
  explicit FileReader(const std::string& path);
  ~FileReader();
  FileReader(const FileReader&) = delete;

  bool isOpen() const { return file_ != nullptr; }

  /// Empty at the end.
  std::string read(std::size_t most = std::size_t{1} << 20);

 private:
  VSILFILE* file_;
};

}  // namespace convex_cover
