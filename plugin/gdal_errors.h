#pragma once

#include <cpl_error.h>

#include <QString>

namespace convex_cover {

/// While it lives, keeps the first failure that GDAL reports on this thread. Many drivers, and
/// QGIS's wrappers round them, tell of a failed read or write in no other way.
class GdalErrors {
 public:
  GdalErrors() { CPLPushErrorHandlerEx(keep, this); }
  ~GdalErrors() { CPLPopErrorHandler(); }
  GdalErrors(const GdalErrors&) = delete;
  GdalErrors& operator=(const GdalErrors&) = delete;

  bool any() const { return failed_; }
  const QString& first() const { return message_; }
  void clear() { failed_ = false; }

 private:
  static void CPL_STDCALL keep(CPLErr severity, CPLErrorNum /*number*/, const char* message) {
    auto* self = static_cast<GdalErrors*>(CPLGetErrorHandlerUserData());
    if (severity < CE_Failure || self->failed_) return;
    self->failed_ = true;
    self->message_ = QString::fromUtf8(message);
  }

  bool failed_ = false;
  QString message_;
};

}  // namespace convex_cover
