#pragma once

#include <vector>

#include "reading/input.h"
#include "writing/destination.h"
#include "writing/table.h"

namespace convex_cover {

/// The one way to write results: all are written out of sight, checked, and only then put in place.
class Outputs {
 public:
  /// Notes an input, so that no output overwrites it. Call it for all before addOutput().
  void protect(const Input& input) { claims_.emplace_back(input.parameter(), input.place()); }

  /// Fails if it would overwrite an input or another output.
  void addOutput(Destination destination);

  bool wants(const QString& parameter) const;

  /// Takes the progress bar to its end. `tables` has one for each output that is wanted. Returns
  /// the results for Processing.
  QVariantMap write(const QMap<QString, Table>& tables, QgsProcessingContext& context,
                    Progress& progress) const;

 private:
  QString userOf(const Place& place) const;

  std::vector<std::pair<QString, Place>> claims_;
  std::vector<Destination> destinations_;
};

}  // namespace convex_cover
