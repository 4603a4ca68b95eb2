#pragma once

#include "ogr/reading/layer_address.h"
#include "ogr/scratch_folder.h"
#include "ogr/writing/destination.h"

namespace convex_cover {

/// The standard streams, as files: an input may be read twice, and an output appears only if whole.
class Streams {
 public:
  /// Each does nothing unless the name is that of the stream, and fails if the stream is taken.
  void redirect(LayerAddress& input);
  void redirect(Destination& output);

  /// Copies the output, if there is one, to its stream.
  void flush() const;

 private:
  std::string pathOf(const std::string& name);

  std::optional<ScratchFolder> folder_;
  bool hasInput_ = false;
  std::string output_;
};

}  // namespace convex_cover
