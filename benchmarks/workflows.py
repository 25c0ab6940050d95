"""Family-wise error of scans, and coverage of confidence intervals: `python -m benchmarks.workflows`.

Writes results/familywise.csv and results/coverage.csv.
"""

from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import phd_nb
from benchmarks.storing import fingerprint, repeat, store
from phd_nb.scanning.multiplicity import adjust_pvalues
from phd_nb.studies.scenarios import Equicorrelated

SEED = 5002
METHODS = ("DS", "FLH2", "DR")
COMMAND = "python -m benchmarks.workflows"
FAMILYWISE = Path("results/familywise.csv")
FAMILIES = {"1 outcome x 60 columns": (1, 60), "20 outcomes x 3 columns": (20, 3)}
COVERAGE_SCENARIOS = ("table-3", "neighbours-50", "low-dimensional")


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
    runs = 100 if method == "DS" else 200  # the default test is the slowest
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


def familywise(path: Path) -> pd.DataFrame:
    """All settings. A row that is stored at `path` is kept if its first run still gives the same."""
    stored = pd.read_csv(path).to_dict("records") if path.exists() else []
    by_setting = {(row["family"], row["null"], row["method"]): row for row in stored}
    rows = []
    for setting in product(FAMILIES, ("complete", "partial"), METHODS):
        row = by_setting.get(setting)
        is_current = row and np.isclose(row["first_run"], fingerprint(familywise_run(*setting, 0)), rtol=1e-8)
        rows.append(row if is_current else familywise_row(*setting))
    return pd.DataFrame(rows).assign(n_resamples=4799, seed=SEED)


def coverage(runs: int = 100) -> pd.DataFrame:
    rows = []
    for scenario, method in ((s, m) for s in COVERAGE_SCENARIOS for m in METHODS):
        ends = repeat(coverage_run, (scenario, method), runs)
        width = ends[:, 1] - ends[:, 0]
        rows.append(
            {"scenario": scenario, "method": method, "covered": ((ends[:, 0] <= 0) & (ends[:, 1] >= 0)).sum()}
            | {"unbounded": np.isinf(width).sum(), "empty": np.isnan(width).sum(), "median_width": np.nanmedian(width)}
            | {"n_runs": runs, "first_run": fingerprint(ends[0])}
        )
    return pd.DataFrame(rows).assign(n_resamples=399, seed=SEED)


if __name__ == "__main__":
    store(familywise(FAMILYWISE), FAMILYWISE, COMMAND)
    store(coverage(), Path("results/coverage.csv"), COMMAND)
