"""What the scripts that run inside QGIS Desktop share."""

import os
import sys
import traceback

from qgis.PyQt.QtCore import QEventLoop, QTimer


def pause(milliseconds):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_until_finished(dialog):
    while not dialog.runButton().isEnabled():
        pause(10)


def report(steps):
    """Once QGIS has started, writes to seen.txt what steps() yields and any error, and quits."""
    def main():
        with open("seen.txt", "w", buffering=1) as seen:
            sys.excepthook = lambda *error: traceback.print_exception(*error, file=seen)
            try:
                for step in steps():
                    print(step, file=seen)
            except Exception:
                traceback.print_exc(file=seen)
        os._exit(0)

    QTimer.singleShot(0, main)
