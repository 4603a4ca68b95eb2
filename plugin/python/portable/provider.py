"""The Processing provider, with the example models."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Callable

from qgis import _core, core
from qgis.PyQt.QtGui import QIcon

from ..errors import Unusable
from .algorithm import Algorithm, Installation
from .command import Command
from .compat import NOT_IN_TOOLBOX, leave_to_qgis
from .conversation import Json
from .gdal_library import GdalLibrary
from .map_layers import Reloader

PROVIDER_ID = "convexcover"


class ExampleModel(core.QgsProcessingModelAlgorithm):  # type: ignore[misc]
    """A model that comes with the plugin. Its id is the name of its file. An earlier one stays
    only for the scripts that call it."""

    def __init__(self, file: Path, help_url: str) -> None:
        super().__init__()
        self._file, self._help_url = file, help_url
        self.is_loaded = bool(self.fromFile(str(file)))

    def createInstance(self) -> ExampleModel:
        return ExampleModel(self._file, self._help_url)

    def name(self) -> str:
        return self._file.stem

    def flags(self) -> Any:
        own = super().flags()
        return own | NOT_IN_TOOLBOX if self.group().startswith("Earlier") else own

    def helpUrl(self) -> str:
        return self._help_url


class Provider(core.QgsProcessingProvider):  # type: ignore[misc]
    def __init__(self, usage: Json, installation: Installation, twin: Provider | None) -> None:
        super().__init__()
        self._usage, self._installation, self._twin = usage, installation, twin

    def id(self) -> str:
        return PROVIDER_ID

    def name(self) -> str:
        return "Convex Cover"

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return str(self._installation.folder / "icon.svg")

    def versionInfo(self) -> str:
        return str(self._usage["version"])

    def loadAlgorithms(self) -> None:
        tools = self._usage["tools"]
        for tool in tools:
            self._add(Algorithm(tool, self._installation))
        # A model finds its steps in the registry, so it loads only once this provider is there.
        if core.QgsApplication.processingRegistry().providerById(PROVIDER_ID) is not self:
            return
        for file in sorted(self._installation.folder.glob("models/*.model3")):
            model = ExampleModel(file, self._installation.manual_page(tools[0]["name"]))
            if model.is_loaded:
                self._add(model)

    def _add(self, algorithm: core.QgsProcessingAlgorithm) -> None:
        if self.addAlgorithm(algorithm):
            algorithm.setProvider(self._twin)


def load_portable_provider(folder: Path, in_desktop: bool) -> Callable[[], None]:
    """Returns what unloads it."""
    command = Command(folder)
    usage = command.describe()
    gdal = GdalLibrary(_core.__file__)
    installation = Installation(folder, command, gdal, Reloader(), in_desktop)
    # Open dialogs and running tasks hold copies of algorithms, which must not point to a provider
    # that unloading deletes. They get a twin that is never registered and never deleted.
    twin = Provider(usage, installation, None)
    leave_to_qgis(twin)
    provider = Provider(usage, installation, twin)
    if not core.QgsApplication.processingRegistry().addProvider(provider):
        raise Unusable("QGIS refused the Convex Cover provider. Remove any other copy of the "
                       "plugin, and restart QGIS.")
    leave_to_qgis(provider)
    provider.refreshAlgorithms()

    def unload() -> None:
        core.QgsApplication.processingRegistry().removeProvider(PROVIDER_ID)

    return unload
