#pragma once

namespace convex_cover {

/// The first call loads GDAL: the library that CONVEX_COVER_GDAL names, or else the system's
/// newest. Fails if that cannot be done, or if the function is neither in it nor in a library that
/// it has brought in.
void* findInGdal(const char* function);
bool isInGdal(const char* function);

/// Whether the connection was opened by the copy of SQLite that findInGdal() looks in. GDAL may
/// hold a copy of its own, out of reach.
bool isOfBoundSqlite(void* connection);

}  // namespace convex_cover
