"""A PostGIS server of the tests' own, reachable only through a socket in a scratch folder."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from hosts import ROOT


class WithPostGis:
    """A mix-in for test cases. The table `islands` holds the Solomon Islands."""

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        home = tempfile.mkdtemp()
        cls.addClassCleanup(shutil.rmtree, home)
        programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
        user = "postgres" if os.geteuid() == 0 else None
        if user:
            shutil.chown(home, user)

        def server(program, *arguments):
            subprocess.run([programs / program, "-D", f"{home}/data", *arguments], user=user,
                           cwd=home, check=True, stdout=subprocess.DEVNULL)

        server("initdb", "--auth=trust", "--username=tester", "--no-sync", "--encoding=UTF8",
               "--locale=C")
        server("pg_ctl", "start", "--wait", "-o", f"-F -p 5432 -k {home} -c listen_addresses=")
        cls.addClassCleanup(server, "pg_ctl", "stop", "--mode=immediate")
        cls.connection = f"dbname='postgres' host={home} port=5432 user='tester'"
        cls.sql("CREATE EXTENSION postgis")
        subprocess.run(["ogr2ogr", f"PG:{cls.connection}",
                        ROOT / "resources/solomon_islands.geojson", "-nln", "islands",
                        "-lco", "GEOMETRY_NAME=geom", "-lco", "FID=id"], check=True)

    @classmethod
    def sql(cls, statement):
        return subprocess.run(["psql", cls.connection, "-XAtc", statement], check=True,
                              capture_output=True, text=True).stdout.strip()
