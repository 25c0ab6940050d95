"""Family-wise error of scans, and coverage of confidence intervals: `python -m benchmarks.workflows`.

Writes results/familywise.csv and results/coverage.csv.
"""

from itertools import product, starmap
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import phd_nb
from benchmarks.storing import fingerprint, repeat, store
from phd_nb.resampling.multiplicity import adjust_pvalues
from phd_nb.studies.scenarios import Equicorrelated

SEED = 5002
METHODS = ("DS", "FLH2", "DR")
COMMAND = "python -m benchmarks.workflows"
FAMILIES = {"1 outcome x 60 columns": (1, 60), "20 outcomes x 3 columns": (20, 3)}
COVERAGE_SCENARIOS = ("table-3", "neighbours-50", "low-dimensional")
COVERAGE_RUNS = 1000


def familywise_run(family: str, null: str, method: str, run: int) -> list[float]:
    """The smallest adjusted p-value of a true null, and the share of effects found: by Holm, then by Westfall-Young."""
    rng = np.random.default_rng([SEED, run])
    outcomes, scanned = FAMILIES[family]
    columns = Equicorrelated(50, 60, 0.5)(rng)
    beta = np.zeros((outcomes, 60))
    if null == "partial":
        beta[: max(1, outcomes // 4), :2] = 0.9
    Y = columns @ beta.T + Equicorrelated(50, outcomes, 0.9)(rng)
    options = {"method": method, "n_resamples": 4799, "rng": rng, "n_jobs": 1, "progress": False}
    result = phd_nb.scan(Y, columns[:, :scanned], columns[:, scanned:], adjust="westfall-young", **options)
    real = beta[:, :scanned].ravel() != 0
    found = []
    for adjusted in (adjust_pvalues(result.pvalues.ravel(), "holm"), result.adjusted_pvalues.ravel()):
        found += [adjusted[~real].min(), (adjusted[real] <= 0.05).sum() / max(real.sum(), 1)]
    return found


def coverage_run(scenario: str, method: str, run: int) -> list[float]:
    """The ends of a 95% interval, less the true coefficient."""
    rng = np.random.default_rng([SEED, run])
    beta = phd_nb.SCENARIOS[scenario].beta
    result = phd_nb.get_method(method)(*phd_nb.SCENARIOS[scenario].sample(rng, beta), n_resamples=399, rng=rng)
    return [end - beta for end in result.confidence_interval(0.95)]


def familywise_row(family: str, null: str, method: str) -> dict[str, Any]:
    """The errors and the power of one setting."""
    runs = 1000 if method == "DS" else 200  # the default test comes closest to its level, so it needs the most
    found = repeat(familywise_run, (family, null, method), runs)
    gain = found[:, 3] - found[:, 1]
    return {
        "family": family,
        "null": null,
        "method": method,
        "errors_holm": (found[:, 0] <= 0.05).sum(),
        "errors_westfall_young": (found[:, 2] <= 0.05).sum(),
        "power_holm": found[:, 1].mean(),
        "power_westfall_young": found[:, 3].mean(),
        "gain_error": gain.std(ddof=1) / runs**0.5,
        "n_runs": runs,
        "first_run": fingerprint(found[0]),
    }


def coverage_row(scenario: str, method: str) -> dict[str, Any]:
    """The coverage and the widths of one setting."""
    ends = repeat(coverage_run, (scenario, method), COVERAGE_RUNS)
    low, high = ends.T
    width = high - low
    return {
        "scenario": scenario,
        "method": method,
        "covered": ((low <= 0) & (high >= 0)).sum(),
        "unbounded": np.isinf(width).sum(),
        "empty": np.isnan(width).sum(),
        "median_width": np.nanmedian(width),
        "n_runs": COVERAGE_RUNS,
        "first_run": fingerprint(ends[0]),
    }


if __name__ == "__main__":
    familywise = pd.DataFrame(starmap(familywise_row, product(FAMILIES, ("complete", "partial"), METHODS)))
    store(familywise.assign(n_resamples=4799, seed=SEED), Path("results/familywise.csv"), COMMAND)
    coverage = pd.DataFrame(starmap(coverage_row, product(COVERAGE_SCENARIOS, METHODS)))
    store(coverage.assign(n_resamples=399, seed=SEED), Path("results/coverage.csv"), COMMAND)
