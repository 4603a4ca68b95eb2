"""The process that stays: threads, forks, Ctrl-C, and its end."""

import gc
import os
import select
import signal
import subprocess
import sys
import textwrap
import unittest
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import convexcover
from convexcover import program, workers
from package_test import PackageTest, town
from shapely import box

START = """
import os, signal, sys, threading, convexcover, shapely
from convexcover import workers
def area(side):
    return convexcover.cover(shapely.box(0, 0, side, side)).area[0]
def pids():
    return [worker._process.pid for worker in workers._running]
def has_children():
    try:
        return bool(os.waitpid(-1, os.WNOHANG))
    except ChildProcessError:
        return False
"""


def in_python(code):
    return subprocess.Popen([sys.executable, "-W", "error::ResourceWarning", "-c",
                             START + textwrap.dedent(code)], text=True, stdin=subprocess.PIPE,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                            start_new_session=True)


class Processes(PackageTest):
    def test_the_collector_is_left_as_it_was(self):
        self.addCleanup(gc.enable)
        for switch, is_on in (gc.disable, False), (gc.enable, True):
            switch()
            convexcover.cover([(0, 0), (1, 1)], margin=1)
            self.assertEqual(gc.isenabled(), is_on)

    def test_threads(self):
        router = convexcover.Router(box(3, -4, 5, 4))

        def work(side):
            return (convexcover.cover(box(0, 0, side, side)).area[0],
                    router.route((0, 0), (0, side))["length"][0])

        with router, ThreadPoolExecutor(4) as pool:
            self.assertEqual(list(pool.map(work, range(1, 41))), [(n * n, n) for n in range(1, 41)])

    def test_one_process_serves_calls_in_turn_and_outlasts_errors(self):
        convexcover.cover(town())
        with mock.patch("subprocess.Popen", side_effect=AssertionError):
            self.assertRaises(convexcover.Error, convexcover.cover, town(), gap=-1)
            self.assertEqual(len(convexcover.cover(town())), 3)

    def test_one_that_was_killed_is_replaced(self):
        convexcover.cover(town())
        for worker in workers._running:
            worker._process.kill()
            worker._process.wait()
        self.assertEqual(len(convexcover.cover(town())), 3)

    def test_windows_gets_the_c_runtime_and_no_console(self):
        with mock.patch("sys.platform", "win32"), mock.patch.object(program, "GdalLibrary") as gdal:
            gdal.return_value.path = "gdal/gdal.dll"
            self.assertIn(sys.base_prefix, program.environment()["PATH"].split(os.pathsep))
        with mock.patch("subprocess.CREATE_NO_WINDOW", 0x8000000, create=True), mock.patch(
                "subprocess.Popen", side_effect=PermissionError) as start:
            self.assertRaisesRegex(convexcover.Error, "will not run", convexcover.cover, "a.gpkg")
        self.assertEqual(start.call_args.kwargs["creationflags"], 0x8000000)


@unittest.skipUnless(sys.platform == "linux", "these need fork and Linux's view of processes")
class Ends(PackageTest):
    def assert_prints(self, code, expected):
        self.assertEqual(in_python(code).communicate(timeout=300)[0].split(), expected.split())

    def test_a_fork(self):
        self.assert_prints("""
            import multiprocessing
            router = convexcover.Router(shapely.box(3, -4, 5, 4))
            def both(side):
                return area(side) + router.route((0, 0), (8, 0))["length"][0]
            both(1)
            before = set(pids())
            with multiprocessing.get_context("fork").Pool(2) as pool:
                print(*pool.map(both, [2, 3, 4]), both(5), set(pids()) == before)
            """, "16.0 21.0 28.0 37.0 True")

    def test_ctrl_c(self):
        os.mkfifo("never.geojsonl")
        self.assert_prints("""
            signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
            threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
            try:
                convexcover.cover("never.geojsonl")
            except KeyboardInterrupt:
                print(has_children(), area(2), os.getpgid(pids()[0]) == os.getpgid(0))
            """, "False 4.0 False")

    def test_a_router_ends_its_process(self):
        self.assert_prints("""
            router = convexcover.Router(shapely.box(3, -4, 5, 4))
            router.route((0, 0), (8, 0))
            print(has_children())
            del router
            print(has_children())
            """, "True False")

    def test_none_outlives_python(self):
        for is_killed in False, True:
            with in_python("""
                    area(1)
                    if sys.stdin.readline() == "fork\\n" and os.fork() == 0:
                        sys.stdin.read()  # This child outlives its parent.
                        os._exit(0)
                    print(*pids(), flush=True)
                    sys.stdin.readline()
                    """) as python:
                print("fork" * is_killed, file=python.stdin, flush=True)
                worker = os.pidfd_open(int(python.stdout.readline()))
                self.addCleanup(os.close, worker)
                python.send_signal(signal.SIGKILL) if is_killed else python.stdin.close()
                python.wait()
                self.assertTrue(select.select([worker], [], [], 60 if is_killed else 0)[0])
