"""Convex Cover: registers the C++ provider if it fits this QGIS, and else the portable one."""

from typing import Any


def classFactory(iface: Any) -> Any:
    # Imported here, so that the parts that need no QGIS can be imported without it.
    from .loader import ConvexCoverPlugin
    return ConvexCoverPlugin(iface)
