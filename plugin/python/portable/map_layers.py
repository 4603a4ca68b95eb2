"""Puts results on the map, and refreshes the layers that show what a run has replaced."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QObject, pyqtSignal, pyqtSlot

from .compat import leave_to_qgis
from .conversation import Json
from .outputs import Output
from .storage import path_of


class Dresser(core.QgsProcessingLayerPostProcessorInterface):  # type: ignore[misc]
    def __init__(self, style: Path | None, fields: list[Json]) -> None:
        super().__init__()
        self._style, self._fields = style, fields

    def postProcessLayer(self, layer: core.QgsMapLayer, context: Any, feedback: Any) -> None:
        if not isinstance(layer, core.QgsVectorLayer):
            return
        # Any other renderer is one that the user has saved or chosen.
        if self._style and layer.renderer() and layer.renderer().type() == "singleSymbol":
            layer.loadNamedStyle(str(self._style),
                                 categories=core.QgsMapLayer.StyleCategory.Symbology)
        for field in self._fields:
            column = layer.fields().indexOf(field["name"])
            if column >= 0 and field["alias"]:
                layer.setFieldAlias(column, field["alias"])


def load_results(outputs: list[Output], written: Json, styles: Path, in_dialog: bool,
                 context: core.QgsProcessingContext) -> None:
    """An empty layer is left out, unless a script asked for the main output and gets no other."""
    wanted = [output for output in outputs if output.loads_into is not None]
    loaded = [output for output in wanted if not written[output.parameter["name"]]["is_empty"]]
    if not loaded and not in_dialog:
        loaded = [output for output in wanted if not output.parameter["optional"]]
    for output in loaded:
        name, style = output.parameter["name"], output.parameter["style"]
        result = written[name]["result"]
        context.addLayerToLoadOnCompletion(result, core.QgsProcessingContext.LayerDetails(
            output.title, output.loads_into, name, core.QgsProcessingUtils.LayerHint.Vector))
        dresser = Dresser(styles / style if style else None, written[name]["fields"])
        context.layerToLoadOnCompletionDetails(result).setPostProcessor(dresser)
        leave_to_qgis(dresser)


class Reloader(QObject):  # type: ignore[misc]
    """Make it on the main thread. Any thread may then emit `replaced`, with a project, a file and
    the name of a PostgreSQL table, of which one is empty."""

    replaced = pyqtSignal(object, str, str)

    def __init__(self) -> None:
        super().__init__()
        self.replaced.connect(self._reload)

    @pyqtSlot(object, str, str)  # type: ignore[misc]
    def _reload(self, project: core.QgsProject, file: str, table: str) -> None:
        for layer in project.mapLayers().values():
            if (isinstance(layer, core.QgsVectorLayer) and layer.isValid()
                    and not layer.isEditable() and _may_show(layer, file, table)):
                layer.reload()
                layer.updateExtents()
                layer.triggerRepaint()


def _may_show(layer: core.QgsVectorLayer, file: str, table: str) -> bool:
    """It errs towards yes: a reload does no harm."""
    if layer.providerType() == "postgres":
        return bool(table and core.QgsDataSourceUri(layer.source()).table() == table)
    path = path_of(layer.providerType(), layer.source())
    if not path or not file:
        return False
    try:
        return any(place.samefile(file) for place in (Path(path), Path(path).parent)) or \
            Path(file).parent.samefile(path)
    except (OSError, ValueError):
        return False
