"""A choice in words, and a distance that keeps its size whatever else changes in the dialog."""

from __future__ import annotations

import math
import re
from contextlib import contextmanager
from types import SimpleNamespace
from typing import Any, Iterator, NamedTuple

from qgis import core, gui
from qgis.core import QgsProcessingParameterDefinition as Definition
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QComboBox, QGridLayout, QLabel, QWidget

from .portable.compat import OPTIONAL, PREFERRED_WKT, is_null


class Unit(NamedTuple):
    name: str
    metres: float = 0  # 0 if it is no length.


METERS = Unit("meters", 1)
LENGTHS = [METERS, Unit("kilometers", 1000), Unit("feet", 0.3048), Unit("yards", 0.9144),
           Unit("miles", 1609.344), Unit("nautical miles", 1852), Unit("centimeters", 0.01),
           Unit("millimeters", 0.001)]
DEGREES = Unit("degrees")
UNKNOWN = Unit("units of the layer")
NOT_SET = -1


def unit_of(crs: core.QgsCoordinateReferenceSystem) -> Unit:
    """From its definition, as QGIS takes many kinds of foot for one, and does not know links."""
    if crs.isGeographic():
        return DEGREES
    found = re.search(r'CS\[Cartesian.*?LENGTHUNIT\["([^"]*)",([^,\]]+)', crs.toWkt(PREFERRED_WKT))
    if not found:
        return UNKNOWN
    own = Unit(f"feet ({found[1]})" if "foot" in found[1].lower() else found[1], float(found[2]))
    return next((unit for unit in LENGTHS if unit.metres == own.metres), own)


@contextmanager
def logging_failure() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        core.QgsMessageLog.logMessage(f"The unit is not known: {error!r}", "Convex Cover")


class NoteOnData(QLabel):  # type: ignore[misc]
    """Shows while it is disabled, as QGIS makes it when the data defines the value."""

    def changeEvent(self, event: Any) -> None:
        super().changeEvent(event)
        self.setVisible(not self.isEnabled())


class Wrapper(gui.QgsAbstractProcessingParameterWidgetWrapper):  # type: ignore[misc]
    """Its widget is made at once, while a failure can still give way to a plain one."""

    def __init__(self, parameter: Definition, place: Any, widget: QWidget) -> None:
        super().__init__(parameter, place)
        self._widget = widget
        self._metadata = parameter.metadata()["widget_wrapper"]
        # One that has a default is optional only for the sake of old models.
        self._may_be_empty = is_null(parameter.defaultValue()) and parameter.flags() & OPTIONAL
        widget.setToolTip(parameter.toolTip())

    def createWidget(self) -> QWidget:
        # PyQGIS wraps the widget anew and forgets this Python half, to which C++ still writes in
        # deleting it. A property holds that half for just as long.
        self._widget.setProperty("pythonHalf", SimpleNamespace(widget=self._widget))
        return self._widget

    def createLabel(self) -> QLabel | None:
        label = super().createLabel()
        if label is not None and not self._may_be_empty:
            label.setText(self.parameterDefinition().description())
        return label

    def _announce(self) -> None:
        self.widgetValueHasChanged.emit(self)


class Choice(Wrapper):
    def __init__(self, parameter: Definition, place: Any) -> None:
        super().__init__(parameter, place, QComboBox())
        if self._may_be_empty:
            self._widget.addItem("[Not selected]", None)
        for token, label in zip(parameter.options(), self._metadata["labels"]):
            self._widget.addItem(label, token)
        self._widget.currentIndexChanged.connect(self._announce)

    def setWidgetValue(self, value: Any, context: core.QgsProcessingContext) -> None:
        token = core.QgsProcessingParameters.parameterAsEnumString(
            self.parameterDefinition(), value, context)
        self.wrappedWidget().setCurrentIndex(max(0, self.wrappedWidget().findData(token)))

    def widgetValue(self) -> Any:
        return self.wrappedWidget().currentData()


class Distance(Wrapper):
    """Shows a number and a unit as the user gave them. Its value is in the unit of the run, or else
    is text with its unit, which QGIS or the tool refuses."""

    def __init__(self, parameter: Definition, place: Any) -> None:
        super().__init__(parameter, place, QWidget())
        self._others: dict[str, Any] = {}
        self._units = list(LENGTHS)
        self._units_of_files: dict[str | None, Unit] = {}
        self._is_unit_chosen = False
        self._is_showing = False  # The change is ours, and not the user's.
        # A script sets one parameter after another, and its number is in the unit that they end in.
        self._settling = QTimer(self, singleShot=True)

        self._number = gui.QgsDoubleSpinBox()
        self._number.setDecimals(6)
        self._number.setRange(NOT_SET if self._may_be_empty else 0, 999_999_999)
        if self._may_be_empty:
            self._number.setClearValue(NOT_SET, "Not set")
        elif not is_null(parameter.defaultValue()):
            self._number.setClearValue(parameter.defaultValue())
        self._box = QComboBox()
        self._box.addItems([unit.name for unit in self._units])
        self._box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._sign = QLabel(toolTip="A degree is no fixed distance. Choose a unit of length.")
        self._sign.setPixmap(core.QgsApplication.getThemeIcon("mIconWarning.svg").pixmap(20))
        self._note = QLabel(wordWrap=True)
        self._note_on_data = NoteOnData(self._widget, wordWrap=True, visible=False)
        layout = QGridLayout(self._widget)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setColumnStretch(0, 1)
        for column, part in enumerate((self._number, self._box, self._sign)):
            layout.addWidget(part, 0, column)
        layout.addWidget(self._note, 1, 0, 1, 3)
        layout.addWidget(self._note_on_data, 2, 0, 1, 3)
        self._number.valueChanged.connect(self._on_number)
        self._box.currentIndexChanged.connect(self._on_unit)
        self._show(self._unit_of_run())

    def postInitialize(self, wrappers: list[Any]) -> None:
        super().postInitialize(wrappers)
        with logging_failure():
            by_name = {each.parameterDefinition().name(): each for each in wrappers}
            deciding = "UNITS", "CRS", "SOURCE_CRS", "INPUT", self._metadata.get("stand_in")
            self._others = {name: by_name[name] for name in deciding if name in by_name}
            for each in self._others.values():
                each.widgetValueHasChanged.connect(self._follow)
            self._follow()

    def setWidgetValue(self, value: Any, context: core.QgsProcessingContext) -> None:
        definition = self.parameterDefinition()
        is_empty = self._may_be_empty and (is_null(value) or value == "")
        self._is_unit_chosen = False
        self._settling.start(0)
        self._show(self._unit_of_run(), NOT_SET if is_empty else
                   core.QgsProcessingParameters.parameterAsDouble(definition, value, context))
        self._announce()

    def widgetValue(self) -> float | str | None:
        number = self._number.value()
        if self._may_be_empty and number == NOT_SET:
            return None
        unit, of_run = self._unit(), self._unit_of_run()
        if unit == of_run or self._follows_run():
            return float(number)
        if unit.metres and of_run.metres:
            return float(number * unit.metres / of_run.metres)
        return f"{number:g} {unit.name}" if number > 0 else float(number)

    def _unit(self) -> Unit:
        return self._units[int(self._box.currentIndex())]

    def _unit_of_run(self) -> Unit:
        others = dict(self._others)
        with logging_failure():  # It would make the value NULL, which QGIS takes for 0.
            if "UNITS" in others and others.pop("UNITS").parameterValue() == "meters":
                return METERS
            for name, each in others.items():
                value = each.parameterValue()
                unit = self._unit_in(each.parameterDefinition(), value)
                if unit != UNKNOWN or (name == "INPUT" and not is_null(value) and value != ""):
                    return unit
        return UNKNOWN

    def _unit_in(self, parameter: Definition, value: Any) -> Unit:
        """A file is opened once. A layer of the project may get another CRS at any time."""
        project = core.QgsProject.instance()
        file = value if isinstance(value, str) and project.mapLayer(value) is None else None
        if file is None or file not in self._units_of_files:
            context = core.QgsProcessingContext()
            context.setProject(project)
            self._units_of_files[file] = unit_of(
                core.QgsProcessingParameters.parameterAsCrs(parameter, value, context))
        return self._units_of_files[file]

    def _follows_run(self) -> bool:
        """Whether the number has no size yet that could be lost."""
        if self._is_unit_chosen:
            return False
        number, unit = self._number.value(), self._unit()
        is_too_many = unit == DEGREES and number > 180
        return bool(self._settling.isActive() or number <= 0 or unit == UNKNOWN or is_too_many)

    def _on_number(self) -> None:
        if not self._is_showing:
            self._settling.stop()
            self._follow()

    def _on_unit(self) -> None:
        if not self._is_showing:
            self._is_unit_chosen = self._unit() != UNKNOWN
            self._follow()

    def _follow(self, changed: Any = None) -> None:
        choice = self._others.get("UNITS")
        needs_meters = (not self._follows_run() and self._unit().metres and self._number.value() > 0
                        and not self._unit_of_run().metres)
        if needs_meters and choice is not None and changed is not choice:
            choice.setParameterValue("meters", core.QgsProcessingContext())
        self._show(self._unit_of_run() if self._follows_run() else self._unit())
        self._announce()

    def _show(self, unit: Unit, number: float | None = None) -> None:
        """The list has the usual lengths, the unit of the run, and the one that is shown."""
        self._is_showing = True
        units = list(dict.fromkeys([*LENGTHS, self._unit_of_run(), unit]))
        if units != self._units:
            self._units = units
            self._box.clear()
            self._box.addItems([each.name for each in units])
        self._box.setCurrentIndex(units.index(unit))
        if number is not None:  # The box holds six decimals, and must not round a distance down.
            self._number.setValue(max(round(number, 6), math.ceil(round(number * 1e6, 3)) / 1e6))
        self._is_showing = False
        is_refused = isinstance(self.widgetValue(), str)
        self._sign.setVisible(unit == DEGREES or is_refused)
        self._note.setVisible(is_refused)
        self._note.setText(
            "The layer is in degrees, or has no CRS. Set “Units of distance” to “Meters on the "
            "ground”." if unit.metres else
            "The run is not in degrees. Give this distance in a unit of length.")
        self._note_on_data.setText(f"A value from the data is in {self._unit_of_run().name}, "
                                   "unless it is a field that gives its unit.")
