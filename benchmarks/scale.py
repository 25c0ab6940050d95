"""Time and peak memory of large jobs on simulated data, each in a process of its own. `make bench` runs this."""

import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

import phd_nb
from phd_nb.studies.scenarios import Factors

# rows, columns, the number of them that is tested, resamples, method
JOBS = [
    (71, 4088, 4088, 19_999, "FLH2"),
    (71, 4088, 4088, 199_999, "FLH2"),
    (71, 40_880, 40_880, 19_999, "FLH2"),
    (710, 4088, 4088, 19_999, "FLH2"),
    (5000, 50, 50, 19_999, "FLH2"),
    (71, 4088, 1, 10**7, "FLH2"),
    (71, 40_880, 128, 19_999, "DS"),
    (710, 4088, 32, 19_999, "DS"),
    (5000, 50, 50, 19_999, "DS"),
]


def _measure(n: int, p: int, tested: int, resamples: int, method: str) -> tuple[float, float]:
    rng = np.random.default_rng(0)
    columns = Factors(n, p, 5)(rng)
    y = columns[:, :5].sum(axis=1) + 2 * rng.normal(size=n)
    phd_nb.scan(y[:20], columns[:20, :3], n_resamples=9, progress=False)  # loads the compiled code
    arguments = (y, columns[:, :tested], columns[:, tested:])
    start = time.perf_counter()
    if tested == 1:
        phd_nb.get_method(method)(*arguments, n_resamples=resamples, rng=0)
    else:
        phd_nb.scan(*arguments, method=method, n_resamples=resamples, rng=0, progress=False)
    elapsed = time.perf_counter() - start
    status = Path("/proc/self/status")
    return elapsed, int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6 if status.exists() else np.nan


def measure_scale() -> pd.DataFrame:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        rows = [job + pool.submit(_measure, *job).result() for job in JOBS]
    return pd.DataFrame(rows, columns=["rows", "columns", "tested", "resamples", "method", "seconds", "megabytes"])
