"""Gives Processing the widgets of widgets.py, for either provider, or else its own plain ones.

The parameters stay as scripts and saved models know them. Their metadata names `Widget`, which QGIS
calls up to 4.2, and the factory, which is for later versions.
"""

from __future__ import annotations

import traceback
from typing import Any

from qgis import core, gui
from qgis.core import QgsProcessingParameterDefinition as Definition
from qgis.PyQt.QtWidgets import QComboBox

from .portable.compat import OPTIONAL, VERSION, leave_to_qgis

Place = getattr(core.Qgis, "ProcessingMode", None) or gui.QgsProcessingGui.WidgetType


class Widget:
    def __new__(cls, parameter: Definition, dialog: Any, *cell: int, **metadata: Any) -> Any:
        if hasattr(dialog, "childId"):
            return _in_model(dialog.model, dialog.childId, parameter, dialog.context)
        is_batch = "Batch" in type(dialog).__name__
        return _wrapper(parameter, Place.Batch if is_batch else Place.Standard)


class Factory(gui.QgsProcessingParameterWidgetFactoryInterface):  # type: ignore[misc]
    def parameterType(self) -> str:
        return "convexcover"

    def createWidgetWrapper(self, parameter: Definition, place: Any) -> Any:
        wrapper = _wrapper(parameter, place)
        leave_to_qgis(wrapper)
        return wrapper


def register_factory() -> Factory | None:
    """Before 3.40 a parameter cannot name one."""
    factory = Factory()
    registry = gui.QgsGui.processingGuiRegistry()
    return factory if VERSION >= 34000 and registry.addParameterWidgetFactory(factory) else None


def remove_factory(factory: Factory) -> None:
    gui.QgsGui.processingGuiRegistry().removeParameterWidgetFactory(factory)


def _wrapper(parameter: Definition, place: Any) -> Any:
    try:
        from . import widgets
        if parameter.type() == "enum":
            return widgets.Choice(parameter, place)
        if place == Place.Standard:  # A batch has no room for units.
            return widgets.Distance(parameter, place)
    except Exception:
        core.QgsMessageLog.logMessage(
            f"{parameter.name()} has a plain widget: {traceback.format_exc()}", "Convex Cover")
    return gui.QgsGui.processingGuiRegistry().createParameterWidgetWrapper(_plain(parameter), place)


def _in_model(model: Any, step: str, parameter: Definition, context: Any) -> Any:
    """QGIS's own, with its choices in words."""
    widget = gui.QgsGui.processingGuiRegistry().createModelerParameterWidget(
        model, step, _plain(parameter), context)
    if parameter.type() == "enum":
        labels = dict(zip(parameter.options(), parameter.metadata()["widget_wrapper"]["labels"]))
        for box in widget.findChildren(QComboBox):
            for index in range(box.count()):
                box.setItemText(index, labels.get(box.itemText(index), box.itemText(index)))
    return widget


def _plain(parameter: Definition) -> Definition:
    """A copy that names no widget of ours."""
    plain = parameter.clone()
    plain.setMetadata({})
    if parameter.defaultValue() is not None:  # It is optional only for the sake of old models.
        plain.setFlags(plain.flags() & ~OPTIONAL)
    leave_to_qgis(plain)  # Its widget points to it, and may outlive this plugin.
    return plain
