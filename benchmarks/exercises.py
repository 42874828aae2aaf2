"""Thirty exercises, by the command, from its start to the last file."""

import subprocess
import sys
import tempfile
import time

from benchmarks.measure import report

MOST_SECONDS = 30


def thirty() -> None:
    for structure in ("tree", "cactus"):
        with tempfile.TemporaryDirectory() as folder:
            options = "-n", "30", "--seed", "1", "--structure", structure, "-o", folder
            command = sys.executable, "-m", "augviz", "exercises", *options
            start = time.perf_counter()
            subprocess.run(command, check=True, capture_output=True)
            seconds = time.perf_counter() - start
        name, target = f"30 exercises, each a {structure}", f"{MOST_SECONDS} s"
        report(name, f"{seconds:.1f} s", target, seconds < MOST_SECONDS)
