#pragma once

#include <QIcon>

#include "messages.h"
#include "reading/input.h"
#include "resources.h"
#include "writing/outputs.h"

namespace convex_cover {

/// What the algorithms share: inputs and outputs are resolved and guarded before any work, and no
/// exception but QgsProcessingException gets out.
class Algorithm : public QgsProcessingAlgorithm {
 public:
  QString svgIconPath() const override { return resourcePath("icon.svg"); }
  QIcon icon() const override { return QIcon(svgIconPath()); }

 protected:
  static QString tr(const char* text) { return convex_cover::tr(text); }

  /// Does the work, on any thread. It ends by calling outputs().write().
  virtual QVariantMap compute(const QVariantMap& parameters, QgsProcessingContext& context,
                              Progress& progress) = 0;

  /// Null if an optional one was left out.
  const Input* input(const QString& parameter) const;
  const Outputs& outputs() const { return outputs_; }

  enum class Use { kUsual, kAdvanced };
  void declare(QgsProcessingParameterDefinition* parameter, const QString& help,
               Use use = Use::kUsual);
  void declareInput(const char* name, const QString& title, const QString& help,
                    compat::SourceType type = compat::kAnyGeometry, bool optional = false);
  void declareOutput(const char* name, const QString& title, const QString& help,
                     compat::SourceType type, bool optional = false);
  void declareDistance(const char* name, const QString& title, const QString& help,
                       const QVariant& value);
  void declareKeepPartsTogether(Use use);

  /// Fails unless it is finite and at least 0.
  double distance(const QVariantMap& parameters, const QString& name,
                  QgsProcessingContext& context) const;

  /// Says once that the work is planar, if the CRS is geographic.
  static void noteDegrees(const QgsCoordinateReferenceSystem& crs, bool usesDistances,
                          Progress& progress);

 private:
  bool prepareAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                        QgsProcessingFeedback* feedback) final;
  QVariantMap processAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                               QgsProcessingFeedback* feedback) final;

  std::vector<Input> inputs_;
  Outputs outputs_;
};

Algorithm* newCoverAlgorithm();
Algorithm* newSeparatorsAlgorithm();
Algorithm* newCheckAlgorithm();

}  // namespace convex_cover
