"""Writes the plugins.xml of a QGIS plugin repository beside the ZIP that it offers, and prints its
path: render_repository.py ZIP URL_OF_THEIR_FOLDER"""

import configparser
import sys
import zipfile
from pathlib import Path
from xml.etree import ElementTree

KEYS = {"description": "description", "about": "about", "version": "version", "tags": "tags",
        "author_name": "author", "qgis_minimum_version": "qgisMinimumVersion",
        "qgis_maximum_version": "qgisMaximumVersion", "supports_qt6": "supportsQt6"}


def main(package: Path, address: str) -> None:
    metadata = configparser.ConfigParser()
    metadata.read_string(zipfile.ZipFile(package).read("convex_cover/metadata.txt").decode())
    about = metadata["general"]
    plugins = ElementTree.Element("plugins")
    plugin = ElementTree.SubElement(plugins, "pyqgis_plugin", name=about["name"],
                                    version=about["version"])
    # QGIS takes what comes before the first dot of file_name for the plugin's folder.
    texts = {**{tag: about[key] for tag, key in KEYS.items()}, "experimental": "False",
             "file_name": f"convex_cover.{about['version']}.zip",
             "download_url": f"{address.rstrip('/')}/{package.name}"}
    for tag, text in texts.items():
        ElementTree.SubElement(plugin, tag).text = text
    ElementTree.indent(plugins)
    ElementTree.ElementTree(plugins).write(package.with_name("plugins.xml"), "UTF-8", True)
    print(package.with_name("plugins.xml"))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
