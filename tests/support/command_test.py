"""A test case that runs programs in its scratch folder, with the built driver in reach."""

import os
import subprocess

from hosts import BUILD, COMMAND
from tool_test import ToolTest

DRIVER_PATH = os.environ.get("CONVEX_COVER_DRIVER", str(BUILD / "gdalplugins"))


class CommandTest(ToolTest):
    def call(self, *words, status=0, **options):
        done = subprocess.run(words, capture_output=True, encoding="utf-8", timeout=600,
                              env=dict(os.environ, GDAL_DRIVER_PATH=DRIVER_PATH), **options)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def command(self, *words, **options):
        return self.call(COMMAND, *words, **options)

    def error_of(self, *words):
        done = self.command(*words, status=1)
        self.assertEqual(done.stdout, "")
        return done.stderr
