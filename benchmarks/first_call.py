"""The wait for a first answer after installing: `python -m benchmarks.first_call`.

Writes results/first-call.csv. Each call gets a new process and an empty cache of compiled code. The time runs from
the start of Python, and so includes the imports and the loading of the data.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd

from benchmarks.storing import store

START = "import phd_nb; y, X = phd_nb.load_wide_diabetes(); x = X['bp']; Z = X.drop(columns='bp')"
CALLS = {
    "freedman_lane_hd": "y, x, Z",
    "double_residualization": "y, x, Z",
    "double_selection": "y, x, Z",
    "associate": "y, X",
    "scan": "y, X",
    "locate": "y, X",
    "check_level": "y, x, Z",
}


def first_call(name: str) -> float:
    """The seconds until the entry point `name` has answered."""
    command = [sys.executable, "-c", f"{START}; phd_nb.{name}({CALLS[name]}, rng=0)"]
    with tempfile.TemporaryDirectory() as cache:
        variables = os.environ | {"NUMBA_CACHE_DIR": cache, "PHD_NB_COMPILE": "auto"}
        start = time.perf_counter()
        subprocess.run(command, env=variables, check=True, capture_output=True)
        return time.perf_counter() - start


if __name__ == "__main__":
    rows = [{"call": name, "seconds": first_call(name)} for name in CALLS]
    print(table := pd.DataFrame(rows))
    store(table, Path("results/first-call.csv"), "python -m benchmarks.first_call")
