import os
import re

import manual
from command_test import DRIVER_PATH, CommandTest
from hosts import BUILD, COMMAND, ROOT
from postgres import WithPostGis


class Examples(WithPostGis, CommandTest):
    def test_each_page(self):
        self.sql("CREATE DATABASE gis TEMPLATE postgres")
        server = dict(re.findall(r"(\w+)='?([^' ]*)", self.connection))
        here, count = os.getcwd(), 0
        environment = dict(
            os.environ, PATH=f"{COMMAND.parent}:{os.environ['PATH']}", GDAL_DRIVER_PATH=DRIVER_PATH,
            QGIS_CUSTOM_CONFIG_PATH=here, XDG_RUNTIME_DIR=here, QGIS_PLUGINPATH=f"{BUILD}/plugins",
            PGHOST=server["host"], PGPORT=server["port"], PGUSER=server["user"], LC_ALL="C.UTF-8",
            PYTHONDONTWRITEBYTECODE="1")
        preamble = f"qgis_process() {{ '{ROOT}/scripts/qgis-process' \"$@\"; }}"
        self.call("env", *map("=".join, environment.items()), ROOT / "scripts/qgis-process",
                  "plugins", "enable", "convex_cover")
        for page in manual.PAGES:
            with self.subTest(page.name):
                os.mkdir(f"{here}/{page.stem}")
                os.chdir(f"{here}/{page.stem}")
                count += manual.follow(self, page, "manual", preamble, env=environment)
        self.assertGreater(count, 15)
