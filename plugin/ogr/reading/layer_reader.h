#pragma once

#include "ogr/reading/open_layer.h"
#include "ogr/reading/text_decoder.h"

namespace convex_cover {

/// The features of a layer of GDAL's that meet `where`, and at least those that meet
/// the window. A reading ends once `hasEnough` is true. The layer, the decoder and that flag must
/// outlive the result.
std::unique_ptr<Source> readerOfLayer(const OpenLayer& open, const std::string& parameter,
                                      const std::string& where, const std::optional<Window>& window,
                                      TextDecoder& decoder, const bool& hasEnough,
                                      Progress& progress);

/// Fails, and names the source's fields, if the condition is not valid.
void setFilter(OGRLayerH layer, const std::string& condition, const Source& source);

}  // namespace convex_cover
