#pragma once

#include <cpl_error.h>
#include <cpl_progress.h>

#include <algorithm>

#include "ogr/gdal_api.h"
#include "support/progress.h"
#include "support/text.h"

namespace convex_cover {

/// Keeps what a run says until it is over: while it reads, it takes GDAL's errors for itself.
class GdalLog : public Log {
 public:
  using Spelling = std::string (*)(std::string_view message);

  explicit GdalLog(Spelling spelling, GDALProgressFunc bar = nullptr, void* barData = nullptr)
      : spelling_(spelling), bar_(bar), barData_(barData) {}

  ~GdalLog() override {
    for (const std::string& text : notes_) CPLDebug("ConvexCover", "%s", text.c_str());
    for (const std::string& text : warnings_)
      CPLError(CE_Warning, CPLE_AppDefined, "%s", text.c_str());
  }

  void inform(const std::string& message) override { notes_.push_back(spelling_(message)); }
  void warn(const std::string& message) override { warnings_.push_back(spelling_(message)); }
  bool showProgress(double percent) override {
    return bar_ == nullptr || bar_(percent / 100, "", barData_) != 0;
  }

 private:
  Spelling spelling_;
  GDALProgressFunc bar_;
  void* barData_;
  Strings notes_;
  Strings warnings_;
};

/// As GDAL_NUM_THREADS says; 0 for one on each processor.
inline unsigned allowedThreads() {
  return std::clamp<std::int64_t>(
      parseInteger(CPLGetConfigOption("GDAL_NUM_THREADS", "")).value_or(0), 0, 1024);
}

}  // namespace convex_cover
