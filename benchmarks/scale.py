"""Large jobs, beside release 0.1.0, each in a process of its own: `python -m benchmarks.scale`.

Writes results/scale.csv. Needs the git history and an idle machine. The release takes over half an hour for the two
large scans. With `--sample`, it is timed on two samples of their columns instead.
"""

import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.processes import Row, measure, unpacked_release
from benchmarks.storing import store

SMALL = (71, 4088)
LARGE = [(200, 20_000), (500, 20_000)]
SAMPLES = (128, 384)  # a line through the two times leaves the start of the workers out of the cost per column
# Today's jobs that go with each scan of the release.
BESIDE = {
    SMALL: [("scan", *SMALL), ("scan with Holm", *SMALL)],
    LARGE[0]: [("scan", 200, 5000), ("scan", *LARGE[0]), ("scan with Holm", *LARGE[0])],
    LARGE[1]: [("scan", *LARGE[1])],
}


def sampled_release(folder: Path, n: int, p: int) -> Row:
    """The release's scan, extrapolated from the `SAMPLES`."""
    few, many = (measure("0.1.0", folder, "scan", n, p, tested) for tested in SAMPLES)
    line = np.polyfit(SAMPLES, [few["seconds"], many["seconds"]], 1)
    return many | {"timed_columns": SAMPLES[1], "seconds": np.polyval(line, p), "megabytes": np.nan}


def matrix_product(n: int, p: int) -> Row:
    """All products of two columns, once, in single precision and on all cores: what no search can go below."""
    X = np.random.default_rng(0).random((p, n), np.float32)
    products = np.empty((1000, p), np.float32)
    start = time.perf_counter()
    for first in range(0, p, 1000):
        np.matmul(X[first : first + 1000], X.T, out=products)
    seconds = time.perf_counter() - start
    row = {"job": "matrix product", "rows": n, "columns": p, "code": "NumPy", "seconds": seconds}
    print(row, flush=True)
    return row


def today(size: tuple[int, int]) -> Iterator[Row]:
    """What is compared with the release's scan of this `size`."""
    yield from (measure("today", Path.cwd(), *job) for job in BESIDE[size])
    if size in LARGE:
        yield matrix_product(*size)


def measurements(folder: Path, all_columns: bool) -> Iterator[Row]:
    """All rows of the table. The release lies in `folder`."""
    yield measure("today", Path.cwd(), "scan", 1000, 20_000)
    for size in BESIDE:
        # The pace of a shared machine drifts, so today's code runs both before and after the release.
        yield from today(size)
        if all_columns or size == SMALL:
            yield measure("0.1.0", folder, "scan", *size)
        else:
            yield sampled_release(folder, *size)
        yield from today(size)


if __name__ == "__main__":
    with unpacked_release() as release:
        table = pd.DataFrame(measurements(release, all_columns="--sample" not in sys.argv))
    store(table, Path("results/scale.csv"), "python -m benchmarks.scale")
