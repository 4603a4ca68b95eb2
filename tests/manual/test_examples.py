import os
import re

import manual
from command_test import DRIVER_PATH, CommandTest
from hosts import COMMAND, ROOT, with_new_profile
from postgres import WithPostGis


class Examples(WithPostGis, CommandTest):
    def test_each_page(self):
        self.sql("CREATE DATABASE gis TEMPLATE postgres")
        server = dict(re.findall(r"(\w+)='?([^' ]*)", self.connection))
        here, count = os.getcwd(), 0
        environment = dict(
            with_new_profile(here), PATH=f"{COMMAND.parent}:{os.environ['PATH']}",
            GDAL_DRIVER_PATH=DRIVER_PATH, PGHOST=server["host"], PGPORT=server["port"],
            PGUSER=server["user"])
        preamble = f"qgis_process() {{ '{ROOT}/scripts/qgis-process' \"$@\"; }}"
        for page in manual.PAGES:
            with self.subTest(page.name):
                os.mkdir(f"{here}/{page.stem}")
                os.chdir(f"{here}/{page.stem}")
                count += manual.follow(self, page, "manual", preamble, env=environment)
        self.assertGreater(count, 15)
