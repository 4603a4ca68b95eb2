#pragma once

#include "job/job.h"
#include "job/qgis/layer_source.h"
#include "ogr/postgres.h"

namespace convex_cover::qgis {

/// Through the one reader of files, wherever that gives the features that QGIS shows.
Input inputOf(const InputFacts& facts, const std::optional<Evaluation>& evaluation,
              Provider& provider);

Places storageOf(const std::vector<Uri>& uris, Provider& provider);
SqlRunner sqlRunnerOf(const Uri& uri, Provider& provider);

}  // namespace convex_cover::qgis
