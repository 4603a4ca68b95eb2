"""The portable provider's use of Qt, on the real PyQt6. No QGIS for it can be had, so QGIS 4's
classes are stand-ins here."""

import importlib
import json
import sys
import threading
import unittest
from unittest import mock

from hosts import ROOT
from PyQt6 import QtCore, QtGui, sip


class Core(mock.MagicMock):
    """What the provider derives from must be a class."""

    def __getattr__(self, name):
        bases = "Algorithm", "Provider", "Interface", "ParameterEnum", "ParameterFeatureSource"
        return object if name.endswith(bases) else super().__getattr__(name)


CORE = Core()
CORE.Qgis.versionInt.return_value = 40000
sys.modules.update({
    "qgis": mock.Mock(core=CORE), "qgis.core": CORE, "qgis.PyQt": mock.Mock(QtCore=QtCore, sip=sip),
    "qgis.PyQt.QtCore": QtCore, "qgis.PyQt.QtGui": QtGui})
sys.path.insert(0, str(ROOT / "plugin"))
APPLICATION = QtCore.QCoreApplication([])
provider, encoding, map_layers, run = (importlib.import_module(f"python.portable.{name}")
                                       for name in ("provider", "encoding", "map_layers", "run"))


class OnPyQt6(unittest.TestCase):
    def test_values_cross_and_come_back(self):
        moment = QtCore.QDateTime(QtCore.QDate(2020, 2, 29), QtCore.QTime(1, 2, 3, 456))
        for kind, value in (("date", moment.date()), ("time", moment.time()), ("datetime", moment),
                            ("binary", QtCore.QByteArray(b"\0\xff")), ("boolean", True),
                            ("real", float("inf")), ("real_list", [0.5, None])):
            (_, decode), = encoding.decoders_of([{"type": kind}])
            sent = json.dumps(encoding.encode_value(value, kind), allow_nan=False)
            self.assertEqual(decode(json.loads(sent)), value)
        for null in (None, QtCore.QVariant(), QtCore.QDate()):
            self.assertIsNone(encoding.encode_value(null, "date"))

    def test_the_types_of_fields(self):
        kinds = QtCore.QMetaType.Type
        field = mock.Mock(type=lambda: kinds.QVariantList, subType=lambda: kinds.LongLong,
                          length=lambda: -1, precision=lambda: 0)
        described = encoding.encode_field(field)
        self.assertEqual(described["type"], "integer64_list")
        encoding.decode_fields([described])
        self.assertEqual(CORE.QgsField.call_args.args[1::5], (kinds.QVariantList, kinds.LongLong))

    def test_layers_are_reloaded_on_the_main_thread(self):
        threads = []
        project = mock.Mock(mapLayers=lambda: threads.append(threading.current_thread()) or {})
        reloader = map_layers.Reloader()
        task = threading.Thread(target=lambda: reloader.replaced.emit(project, "a.gpkg", ""))
        task.start()
        task.join()
        APPLICATION.processEvents()
        self.assertEqual(threads, [threading.main_thread()])

    def test_it_knows_the_thread_of_qgis_process(self):
        with mock.patch.object(run.os.path, "basename", return_value="qgis_process.bin"):
            self.assertTrue(run._is_command_line_thread())
