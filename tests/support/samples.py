"""Small files in formats that are easier written by hand."""

from pathlib import Path

from tool_test import write

# Two groups of three wells, 5 km apart.
WELLS = [(f"p{i + 1}", x, y) for i, (x, y) in enumerate(
    [(15.0, 60.0), (15.001, 60.0), (15.0, 60.0005), (15.1, 60.0), (15.101, 60.0), (15.1, 60.0005)])]


def make_kml(path, **folders):
    """Each folder holds a triangle at each of its places."""
    text = '<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
    for name, places in folders.items():
        text += f"<Folder><name>{name}</name>"
        for x, y in places:
            text += ("<Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>"
                     f"{x},{y} {x + 0.5},{y} {x},{y + 0.5} {x},{y}"
                     "</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>")
        text += "</Folder>"
    return write(path, text + "</Document></kml>")


def make_dxf(path, *entities, block=()):
    """Each entity is its type, followed by its group codes and values in turn. `block` holds those
    of the block B."""
    def listed(entities):
        return [word for kind, *codes in entities for word in (0, kind, 8, 0, *codes)]

    words = [0, "SECTION", 2, "HEADER", 0, "ENDSEC", 0, "SECTION", 2, "BLOCKS", 0, "BLOCK", 2, "B",
             70, 0, 10, 0, 20, 0, *listed(block), 0, "ENDBLK", 0, "ENDSEC", 0, "SECTION", 2,
             "ENTITIES", *listed(entities)]
    return write(path, "".join(f"{word}\n" for word in [*words, 0, "ENDSEC", 0, "EOF"]))


def make_vrt(path, *sources):
    """The union of the sources' layers. Each is a file, or a dataset and a layer's name."""
    pairs = [each if isinstance(each, tuple) else (each, Path(each).stem) for each in sources]
    layers = "".join(f'<OGRVRTLayer name="{name}"><SrcDataSource>{dataset}</SrcDataSource>'
                     "</OGRVRTLayer>" for dataset, name in pairs)
    return write(path, f'<OGRVRTDataSource><OGRVRTUnionLayer name="all">{layers}'
                 "</OGRVRTUnionLayer></OGRVRTDataSource>")
