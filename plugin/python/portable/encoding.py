"""Fields, values and systems of coordinates, to and from the command's JSON."""

from __future__ import annotations

import json
import math
from typing import Any, Callable

from qgis.core import QgsCoordinateReferenceSystem, QgsField, QgsFields, QgsGeometry
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, QMetaType, Qt, QTime

from . import compat
from .conversation import Json
from .lasting_crs import lasting_crs

_Type = QMetaType.Type
_ISO = Qt.DateFormat.ISODateWithMs

# The command's name, Qt's type, and that of a list's items. A name is written as its first entry.
_TYPES = [(name, compat.number_of(main), compat.number_of(item)) for name, main, item in (
    ("boolean", _Type.Bool, 0), ("integer", _Type.Int, 0), ("integer64", _Type.LongLong, 0),
    ("integer64", _Type.UInt, 0), ("real", _Type.Double, 0), ("real", _Type.Float, 0),
    ("text", _Type.QString, 0), ("binary", _Type.QByteArray, 0), ("date", _Type.QDate, 0),
    ("time", _Type.QTime, 0), ("datetime", _Type.QDateTime, 0),
    ("integer_list", _Type.QVariantList, _Type.Int),
    ("integer64_list", _Type.QVariantList, _Type.LongLong),
    ("real_list", _Type.QVariantList, _Type.Double),
    ("text_list", _Type.QStringList, _Type.QString), ("text_list", _Type.QStringList, 0),
    ("json", _Type.QString, 0), ("json", _Type.QVariantMap, 0), ("json", _Type.QVariantList, 0))]

_DECODERS: dict[str, Callable[[Any], Any]] = {
    "boolean": bool,
    "real": float,
    "binary": lambda digits: QByteArray(bytes.fromhex(digits)),
    "date": lambda text: QDate.fromString(text, Qt.DateFormat.ISODate),
    "time": lambda text: QTime.fromString(text, _ISO),
    "datetime": lambda text: QDateTime.fromString(text, _ISO),
    "real_list": lambda items: [item if item is None else float(item) for item in items],
}


def encode_field(field: QgsField) -> Json:
    main, item = compat.number_of(field.type()), compat.number_of(field.subType())
    kind = next((each[0] for each in _TYPES if each[1] == main and each[2] in (0, item)), "text")
    return {"name": field.name(), "type": kind, "alias": field.alias(),
            "width": max(0, field.length()), "precision": max(0, field.precision())}


def decode_fields(described: list[Json]) -> QgsFields:
    """Without their aliases, of which each step of a model would warn."""
    fields = QgsFields()
    for each in described:
        _, main, item = next(entry for entry in _TYPES if entry[0] == each["type"])
        fields.append(QgsField(each["name"], compat.FieldType(main), "", each["width"],
                               each["precision"], "", compat.FieldType(item)))
    return fields


def encode_value(value: Any, kind: str) -> Any:
    if compat.is_null(value):
        return None
    if kind in ("boolean", "integer", "integer64", "real"):
        return _encode_number(value, kind)
    if isinstance(value, (QDate, QTime, QDateTime)):
        return value.toString(_ISO) if value.isValid() else None
    if kind == "binary":
        return (value.encode() if isinstance(value, str) else bytes(value)).hex()
    if kind.endswith("_list"):
        items = value if isinstance(value, list) else [value]
        return [encode_value(item, kind[:-len("_list")]) for item in items]
    if not isinstance(value, (list, dict)):
        return value.asWkt() if isinstance(value, QgsGeometry) else str(value)
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), sort_keys=True,
                      default=lambda item: None if compat.is_null(item) else str(item))


def _encode_number(value: Any, kind: str) -> int | float | str | None:
    try:
        if kind != "real":
            return int(bool(value) if kind == "boolean" else value)
        real = float(value)
        return real if math.isfinite(real) else repr(real)
    except (TypeError, ValueError, OverflowError):
        return None  # An unsaved feature may hold the text of a default, such as "Autogenerate".


def decoders_of(described: list[Json]) -> list[tuple[int, Callable[[Any], Any]]]:
    """By column, for those whose values JSON does not hold as they are. None stays None."""
    return [(column, _DECODERS[field["type"]]) for column, field in enumerate(described)
            if field["type"] in _DECODERS]


def encode_crs(crs: QgsCoordinateReferenceSystem) -> Json:
    epoch = crs.coordinateEpoch()
    return {"wkt": crs.toWkt(compat.PREFERRED_WKT) if crs.isValid() else "",
            "epoch": epoch if epoch > 0 else 0}


def decode_crs(described: Json) -> QgsCoordinateReferenceSystem:
    crs = lasting_crs("WKT:" + described["wkt"])
    if described["epoch"] > 0:
        crs.setCoordinateEpoch(described["epoch"])
    return crs
