"""Every difference between the versions of QGIS, and between PyQt5 and PyQt6."""

from __future__ import annotations

from typing import Any

from qgis import core
from qgis.core import Qgis
from qgis.PyQt import QtCore, sip

VERSION = Qgis.versionInt()
GEOMETRIES = "any", "points", "lines", "polygons", "none"
_SOURCE_NAMES = "VectorAnyGeometry", "VectorPoint", "VectorLine", "VectorPolygon", "Vector"

if VERSION >= 33600:
    _source_types = [getattr(Qgis.ProcessingSourceType, name) for name in _SOURCE_NAMES]
    NOT_IN_TOOLBOX = Qgis.ProcessingAlgorithmFlag.HideFromToolbox
    ADVANCED = Qgis.ProcessingParameterFlag.Advanced
    OPTIONAL = Qgis.ProcessingParameterFlag.Optional
    INTEGER = Qgis.ProcessingNumberParameterType.Integer
    SKIP_VALIDITY_CHECKS = Qgis.ProcessingFeatureSourceFlag.SkipGeometryValidityChecks
    PREFERRED_WKT = Qgis.CrsWktVariant.Preferred
else:
    _source_types = [getattr(core.QgsProcessing, "Type" + name) for name in _SOURCE_NAMES]
    NOT_IN_TOOLBOX = core.QgsProcessingAlgorithm.FlagHideFromToolbox
    ADVANCED = core.QgsProcessingParameterDefinition.FlagAdvanced
    OPTIONAL = core.QgsProcessingParameterDefinition.FlagOptional
    INTEGER = core.QgsProcessingParameterNumber.Integer
    SKIP_VALIDITY_CHECKS = core.QgsProcessingFeatureSource.FlagSkipGeometryValidityChecks
    PREFERRED_WKT = core.QgsCoordinateReferenceSystem.WKT_PREFERRED

SOURCE_TYPES = dict(zip(GEOMETRIES, _source_types))
STORED_FIELD = Qgis.FieldOrigin.Provider if VERSION >= 33800 else core.QgsFields.OriginProvider
WkbType = Qgis.WkbType if VERSION >= 33000 else core.QgsWkbTypes.Type
FieldType = QtCore.QMetaType.Type if VERSION >= 33800 else QtCore.QVariant.Type


def leave_to_qgis(made: Any) -> None:
    """Keeps the object until C++ deletes it. Otherwise its Python half would last only as long as
    the passing wrapper of its owner."""
    sip.transferto(made, made)


def number_of(member: Any) -> int:
    """PyQt6's enumerations are not all integers."""
    return int(getattr(member, "value", member))


def is_null(value: Any) -> bool:
    """PyQt5 gives NULL as a QVariant, and PyQt6 as None. An unsaved feature may leave one unset."""
    if isinstance(value, QtCore.QVariant):
        return bool(value.isNull())
    return value is None or type(value).__name__ == "QgsUnsetAttributeValue"


def has_filter(source: core.QgsProcessingFeatureSourceDefinition) -> bool:
    return VERSION >= 33200 and bool(source.filterExpression)


def field_names(*arguments: Any) -> list[str]:
    name = "parameterAsStrings" if VERSION >= 33200 else "parameterAsFields"
    return list(getattr(core.QgsProcessingParameters, name)(*arguments))


def processing_threads(context: core.QgsProcessingContext) -> int:
    return int(context.maximumThreads() if VERSION >= 33200
               else core.QgsSettings().value("qgis/max_threads", -1, int))
