"""Another process that has a SQLite file open. Locks hold only between processes."""

import subprocess
import sys
from contextlib import contextmanager

SCRIPT = """
import sqlite3, sys
database = sqlite3.connect(sys.argv[1], isolation_level=None)
for statement in sys.stdin:
    print(database.execute(statement).fetchall(), flush=True)
"""


class Editor(subprocess.Popen):
    def ask(self, statement):
        """The rows, as Python prints them."""
        print(statement, file=self.stdin, flush=True)
        return self.stdout.readline().strip()


@contextmanager
def editor(path, *statements):
    with Editor([sys.executable, "-c", SCRIPT, path], stdin=subprocess.PIPE,
                stdout=subprocess.PIPE, text=True) as process:
        for statement in ("SELECT count(*) FROM sqlite_master", *statements):
            assert process.ask(statement), statement
        yield process
