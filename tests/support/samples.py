"""Small files in formats that are easier written by hand."""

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


def make_dxf(path, *entities):
    """Each entity is its type, followed by its group codes and values in turn."""
    words = [0, "SECTION", 2, "ENTITIES"]
    for kind, *codes in entities:
        words += [0, kind, 8, 0, *codes]
    return write(path, "".join(f"{word}\n" for word in [*words, 0, "ENDSEC", 0, "EOF"]))
