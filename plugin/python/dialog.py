"""Adjusts Processing's own widgets, for either provider: true units, and choices in words.

The parameters stay as scripts and saved models know them. Only a dialog imports this.
"""

from __future__ import annotations

from typing import Any

from processing.gui.wrappers import WidgetWrapperFactory
from processing.tools.dataobjects import createContext
from qgis import core, gui
from qgis.PyQt.QtCore import Q_ARG, QMetaObject, QTimer
from qgis.PyQt.QtWidgets import QComboBox

from .portable.compat import OPTIONAL, number_of


class Widget:
    """Processing calls this class, which a parameter's metadata names, to get its widget."""

    def __new__(cls, parameter: core.QgsProcessingParameterDefinition, dialog: Any, row: int,
                column: int, labels: list[str], source: str) -> Any:
        shown = parameter.clone()
        shown.setMetadata({})
        if parameter.defaultValue() is not None:  # It is optional only for the sake of old models.
            shown.setFlags(shown.flags() & ~OPTIONAL)
        wrapper = WidgetWrapperFactory.create_wrapper(shown, dialog, row, column)
        # Python would delete these at once. A slot on `destroyed` cannot hold them: the garbage
        # collector may clear it on another thread, and Qt then crashes in calling it.
        wrapper.kept = [shown]
        if labels:
            _show_labels(wrapper, dict(zip(parameter.options(), labels)))
        elif hasattr(dialog, "mainWidget"):
            QTimer(wrapper, singleShot=True, timeout=lambda: _follow_units(wrapper, dialog, source)
                   ).start(0)  # The other widgets are yet to be made.
        return wrapper


def _show_labels(wrapper: Any, labels: dict[str, str]) -> None:
    if isinstance(wrapper, gui.QgsProcessingModelerParameterWidget):
        boxes = wrapper.findChildren(QComboBox)
    else:
        boxes = [wrapper.createWrappedWidget(core.QgsProcessingContext())]
        wrapper.kept += boxes
    for box in boxes:
        for index in range(box.count()):
            box.setItemText(index, labels.get(box.itemText(index), box.itemText(index)))


def _follow_units(distance: Any, dialog: Any, source: str) -> None:
    wrappers = getattr(dialog.mainWidget(), "wrappers", None)
    if not isinstance(wrappers, dict):
        return  # A batch has no room for units.
    deciding = [wrappers[name] for name in ("CRS", "SOURCE_CRS", source) if name in wrappers]
    units = wrappers.get("UNITS")

    def show() -> None:
        context = createContext()
        systems = [core.QgsProcessingParameters.parameterAsCrs(
            each.parameterDefinition(), each.parameterValue(), context) for each in deciding]
        if units is not None and units.parameterValue() == "meters":
            systems = [core.QgsCoordinateReferenceSystem("EPSG:3857")]
        crs = next((each for each in systems if each.isValid()), systems[0])
        QMetaObject.invokeMethod(distance, "setUnitParameterValue", Q_ARG("QVariant", crs))
        # QGIS does not list every unit, such as survey feet, and takes a blank for meters.
        box = distance.wrappedWidget().findChild(QComboBox)
        if box is not None and box.currentIndex() < 0:
            box.addItem(core.QgsUnitTypes.toString(crs.mapUnits()), number_of(crs.mapUnits()))
            box.setCurrentIndex(box.count() - 1)

    for each in deciding if units is None else [*deciding, units]:
        each.widgetValueHasChanged.connect(show)
    show()
