#pragma once

#include "ogr/formats.h"
#include "ogr/row_scan.h"

// GDAL's features misread some columns of GeoParquet and Arrow. They give a category as its code,
// which differs between row groups; they round large integers, long decimals and times; and they
// cut text at a NUL. The batches have the true values.
namespace convex_cover {

/// Gives each of the layer's fields a type that holds its true values. It reads the columns whose
/// numbers may be too large. Returns false if GDAL makes no batches of the layer, so that those are
/// not known. It leaves some columns ignored. Throws RowScan::Failure.
bool giveTrueTypes(OGRLayerH layer, const Format& format, Fields& fields, Progress& progress);

/// For a layer that another program has read from the features of that file: names the columns
/// whose values are not the true ones. `remedy` is a sentence.
void warnOfMisreadColumns(const std::string& path, const std::string& parameter,
                          std::string_view remedy, Progress& progress);

/// The rows of `features`, with the values that they misread taken from the batches of the layer at
/// `path`. Text and lists of the right type are taken only
/// with `takesText`. Fails if a column is not to be had in its type.
std::unique_ptr<RowScan> withTrueValues(std::unique_ptr<RowScan> features, OGRLayerH layer,
                                        const std::string& path, const RowScan::Request& request,
                                        bool takesText, const std::string& parameter);

}  // namespace convex_cover
