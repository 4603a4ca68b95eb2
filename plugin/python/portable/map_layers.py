"""Puts results on the map, and refreshes the layers that show what a run has replaced."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QObject, pyqtSignal, pyqtSlot

from .compat import leave_to_qgis
from .conversation import Json


class Styler(core.QgsProcessingLayerPostProcessorInterface):  # type: ignore[misc]
    def __init__(self, styles: Path, look: Json) -> None:
        super().__init__()
        self._styles, self._look = styles, look

    def postProcessLayer(self, layer: core.QgsMapLayer, context: Any, feedback: Any) -> None:
        if not isinstance(layer, core.QgsVectorLayer):
            return
        # Any other renderer is one that the user has saved or chosen.
        if self._look["style"] and layer.renderer() and layer.renderer().type() == "singleSymbol":
            layer.loadNamedStyle(str(self._styles / self._look["style"]),
                                 categories=core.QgsMapLayer.StyleCategory.Symbology)
        for name, alias in self._look["aliases"].items():
            layer.setFieldAlias(layer.fields().indexOf(name), alias)


def load_on_completion(layer: str, parameter: str, output: core.QgsProcessingOutputLayerDefinition,
                       styler: Styler, context: core.QgsProcessingContext) -> None:
    context.addLayerToLoadOnCompletion(layer, core.QgsProcessingContext.LayerDetails(
        output.destinationName, output.destinationProject, parameter,
        core.QgsProcessingUtils.LayerHint.Vector))
    context.layerToLoadOnCompletionDetails(layer).setPostProcessor(styler)
    leave_to_qgis(styler)


class Reloader(QObject):  # type: ignore[misc]
    """Make it on the main thread. Any thread may then emit `replaced`, with a project and the ID of
    one of its layers."""

    replaced = pyqtSignal(object, str)

    def __init__(self) -> None:
        super().__init__()
        self.replaced.connect(self._reload)

    @pyqtSlot(object, str)  # type: ignore[misc]
    def _reload(self, project: core.QgsProject, layer_id: str) -> None:
        layer = project.mapLayer(layer_id)
        if layer is not None and layer.isValid() and not layer.isEditable():
            layer.reload()
            layer.updateExtents()
            layer.triggerRepaint()
