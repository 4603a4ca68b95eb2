#pragma once

#include "command/hosted/channel.h"
#include "data/source.h"
#include "ogr/place.h"
#include "ogr/postgres.h"

namespace convex_cover {

struct HostedInput {
  std::shared_ptr<Source> source;
  Places storage;
};

/// A file, which is read here; or a layer, whose features the host sends on request.
HostedInput openHostedInput(const std::string& parameter, const Json& input, ReadingHints hints,
                            Channel& channel, Progress& progress);

/// Where the host says that a layer is stored: a list of files and PostgreSQL tables.
Places hostedStorage(const Json& stores, Channel& channel);

/// Runs statements through the host's own connection, with its credentials.
SqlRunner hostedSql(const Json& connection, Channel& channel);

}  // namespace convex_cover
