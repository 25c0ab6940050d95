"""Speed against the baselines, side by side in one run: `make bench`.

Writes results/speed.csv and results/machine.json. Needs the riboflavin data and an idle machine.
Compilation is not timed: every job of ours runs once before the clock starts.
"""

import json
import os
import platform
import time
import warnings
from collections.abc import Callable, Iterator
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

import joblib
import numba
import numpy as np
import pandas as pd
from scipy.stats import permutation_test
from sklearn.linear_model import Lasso

import phd_nb
from benchmarks.storing import store
from phd_nb.compiled.kernels import dot_products
from phd_nb.compiled.lanes import WIDTH, blank, load, multiply_add
from phd_nb.compiled.lanes import store as store_lanes
from phd_nb.foundations.checks import Array
from phd_nb.foundations.ridge import standardize

RESAMPLES = 199_999
PENALTY = 300.0
SAMPLED = 12
TESTS = ("FLH1", "FLH2", "DR")


def seconds(job: Callable[[], Any], repeats: int = 3) -> float:
    """The median of some repeats."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def plain_statistic(label: str, y: Array, x: Array, K: Array) -> tuple[Array, Callable[[Array], Array]]:
    """The residuals, and the statistic of each row of permuted residuals."""
    R = PENALTY * np.linalg.inv(K + PENALTY * np.eye(len(y)))
    residuals = R @ y
    target = x if label == "FLH2" else R @ x

    def statistic(moved: Array) -> Array:
        rebuilt = moved + (y - residuals)
        rebuilt = rebuilt if label == "DR" else rebuilt @ R
        return rebuilt @ target / np.sqrt(np.einsum("...i,...i", rebuilt, rebuilt) * (target @ target))

    return residuals, statistic


def plain_scan_seconds(label: str, y: Array, X: Array, batch: int) -> float:
    """A gather and a matrix product for each gene, timed on a sample of genes. Drawing is not timed."""
    orders = np.random.default_rng(0).permuted(np.tile(np.arange(len(y)), (RESAMPLES, 1)), axis=1)
    K = X @ X.T

    def some_genes() -> None:
        for x in X.T[:SAMPLED]:
            residuals, statistic = plain_statistic(label, y, x, K - np.outer(x, x))
            null = np.concatenate([statistic(residuals[orders[k : k + batch]]) for k in range(0, RESAMPLES, batch)])
            np.count_nonzero(null >= statistic(residuals))

    return seconds(some_genes, 1) * X.shape[1] / SAMPLED


def desparsified_seconds(X: Array) -> float:
    """hidimstat's own nodewise step on a sample of genes, on all cores. Its other steps are left out, in its favour."""
    node = import_module("hidimstat.desparsified_lasso")._joblib_compute_residuals
    gram = X.T @ X

    def some_genes(count: int) -> None:
        joblib.Parallel(-1)(joblib.delayed(node)(X, j, Lasso(), gram, False) for j in range(count))

    some_genes(4)  # starts the workers
    few, many = (seconds(lambda count=count: some_genes(count), 1) for count in (8, 56))
    return (many - few) / 48 * X.shape[1]  # the difference leaves out the cost of sharing the matrices


def comparisons(y: Array, X: Array) -> Iterator[dict[str, Any]]:
    def row(
        job: str, test: str, ours: Callable[[], Any], against: str, theirs: float, repeats: int = 3
    ) -> dict[str, Any]:
        return {"job": job, "test": test, "seconds": seconds(ours, repeats), "against": against, "baseline": theirs}

    for label in ("DR", "DS"):  # compiles the inner loops
        phd_nb.scan(y, X, method=label, n_resamples=99, progress=False)
    for label in TESTS:
        plain, batched = (plain_scan_seconds(label, y, X, batch) for batch in (RESAMPLES, 2048))
        for job, early_stop in (("scan", False), ("scan, early stop", True)):
            options = {"method": label, "n_resamples": RESAMPLES, "early_stop": early_stop, "rng": 0, "progress": False}
            found = row(job, label, lambda options=options: phd_nb.scan(y, X, **options), "NumPy", plain)
            yield found | {"batched_baseline": batched}

    for label in TESTS:

        def ours(label: str = label) -> Any:
            return phd_nb.get_method(label)(y, X[:, 0], X[:, 1:], penalty=PENALTY, n_resamples=RESAMPLES, rng=0)

        def theirs(label: str = label) -> Any:
            residuals, statistic = plain_statistic(label, y, X[:, 0], X[:, 1:] @ X[:, 1:].T)
            options = {"permutation_type": "pairings", "vectorized": True, "n_resamples": RESAMPLES, "rng": 0}
            return permutation_test((residuals,), lambda moved, axis: statistic(moved), **options)

        assert np.isclose(ours().statistic, theirs().statistic), "the baseline computes another statistic"
        yield row("one test", label, ours, "SciPy", seconds(theirs), 9)

    with warnings.catch_warnings(action="ignore"):
        baseline = desparsified_seconds(X)
    yield row("scan, defaults", "DS", lambda: phd_nb.scan(y, X, rng=0, progress=False), "hidimstat", baseline)


@numba.njit
def multiply_adds(rows: Array, count: int) -> None:
    """Nothing but independent multiply-adds on registers."""
    a = load(rows, 0)
    b = load(rows, 1)
    c = load(rows, 2)
    d = load(rows, 3)
    e = load(rows, 4)
    f = load(rows, 5)
    for _ in range(count):
        a = multiply_add(f, f, a)
        b = multiply_add(f, f, b)
        c = multiply_add(f, f, c)
        d = multiply_add(f, f, d)
        e = multiply_add(f, f, e)
    store_lanes(rows, 0, a + b + c + d + e)


def gigaflops() -> dict[str, float]:
    """On one core, in single precision."""
    rng = np.random.default_rng(0)
    table = blank(142, np.float32)
    out = np.empty((2, 1024, WIDTH), np.float32)  # as `first_pass` makes them
    table[:] = rng.random(table.shape)
    arguments = table, table[:71], table[71:], rng.integers(71, size=(1024, 71), dtype=np.uint32), False, *out
    inner = seconds(lambda: [dot_products(*arguments) for _ in range(1000)], 7)
    peak = seconds(lambda: multiply_adds(table.copy(), 3 * 10**7), 7)
    return {"inner_gflops": 1000 * 1024 * 71 * 4 * WIDTH / inner / 1e9, "peak_gflops": 3e7 * 10 * WIDTH / peak / 1e9}


def machine() -> dict[str, Any]:
    lines = Path("/proc/cpuinfo").read_text().splitlines() if Path("/proc/cpuinfo").exists() else []
    model = next((line.split(":")[1].strip() for line in lines if line.startswith("model name")), platform.processor())
    versions = {name: version(name) for name in ("numpy", "scipy", "numba", "hidimstat")}
    return {"processor": model, "cores": joblib.cpu_count(), "python": platform.python_version(), "versions": versions}


if __name__ == "__main__":
    os.environ["PHD_NB_COMPILE"] = "always"
    outcome, genes = (standardize(np.array(part, ndmin=2).reshape(71, -1))[0] for part in phd_nb.load_riboflavin())
    speed = pd.DataFrame(comparisons(outcome[:, 0], genes))
    print(speed.assign(ratio=speed["baseline"] / speed["seconds"]).round(3).to_string(index=False), flush=True)
    print(about := machine() | gigaflops(), flush=True)
    store(speed, Path("results/speed.csv"), "make bench")
    Path("results/machine.json").write_text(json.dumps(about, indent=1) + "\n")
