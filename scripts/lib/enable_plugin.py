"""Enables the plugin in the settings file of a QGIS profile: enable_plugin.py QGIS3.ini."""

import sys

from qgis.PyQt.QtCore import QSettings

if __name__ == "__main__":
    settings = QSettings(sys.argv[1], QSettings.Format.IniFormat)
    settings.setValue("PythonPlugins/convex_cover", True)
    settings.sync()
    if settings.status() != QSettings.Status.NoError:
        sys.exit(f"Cannot write {sys.argv[1]}")
