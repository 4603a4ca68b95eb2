"""For tests that make many runs on random inputs."""

import os
import random
import sys
import unittest

from hosts import HOST

many_runs = unittest.skipIf(HOST != "command", "only the command is quick enough for so many runs")


def seeded_random():
    """CONVEX_COVER_SEED sets the seed."""
    seed = int(os.environ.get("CONVEX_COVER_SEED", 1))
    print(f"CONVEX_COVER_SEED={seed}", file=sys.stderr)
    return random.Random(seed)
