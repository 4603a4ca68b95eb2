"""Makes each CRS on a thread that never ends. plugin/qgis/lasting_crs.h gives the reason."""

from __future__ import annotations

from queue import SimpleQueue
from threading import Thread

from qgis.core import QgsCoordinateReferenceSystem as Crs

from .compat import PREFERRED_WKT

_orders: SimpleQueue[tuple[str, SimpleQueue[Crs]]] = SimpleQueue()


def lasting_crs(definition: str) -> Crs:
    """From a code, or from WKT after "WKT:"."""
    reply: SimpleQueue[Crs] = SimpleQueue()
    _orders.put((definition, reply))
    return reply.get()


def _serve() -> None:
    while True:
        definition, reply = _orders.get()
        crs = Crs(definition)
        for spelling in (crs.authid(), "WKT:" + crs.toWkt(PREFERRED_WKT)) if crs.isValid() else ():
            Crs(spelling)
        reply.put(crs)


Thread(target=_serve, daemon=True).start()
