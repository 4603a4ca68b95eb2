"""GeoParquet and Arrow files as pyarrow writes them. Without that package, `pa` is None."""

import json

from osgeo import ogr
from tool_test import square

try:
    import pyarrow as pa
    from pyarrow import parquet
except ImportError:
    pa = None


def write_table(path, count, **arrays):
    """A row of squares, with the geometry as the first column."""
    shapes = [bytes(ogr.CreateGeometryFromWkt(square(2 * i, 0, 1)).ExportToWkb())
              for i in range(count)]
    note = {"version": "1.0.0", "primary_column": "geometry",
            "columns": {"geometry": {"encoding": "WKB", "geometry_types": [], "crs": None}}}
    table = pa.table({"geometry": shapes, **arrays}, metadata={"geo": json.dumps(note)})
    if path.endswith(".parquet"):
        with parquet.ParquetWriter(path, table.schema) as writer:
            for batch in table.to_batches():
                writer.write_batch(batch)
    else:
        with pa.ipc.new_stream(path, table.schema) as writer:
            writer.write_table(table)
    return path


def in_groups(values, kind, size):
    """Each row group of a category has codes of its own."""
    return pa.chunked_array([pa.array(values[i:i + size], kind)
                             for i in range(0, len(values), size)])


def categories():
    """The values a, b, b, a, whose codes are 0, 1, 0, 1."""
    return in_groups(list("abba"), pa.dictionary(pa.int8(), pa.string()), 2)
