"""Level and power for outcomes that are not numeric, on real columns: `python -m benchmarks.kinds`.

Writes results/kinds.csv. Needs the real designs.
"""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import phd_nb
from benchmarks.planted import columns_of
from benchmarks.storing import fingerprint, repeat, store
from phd_nb.foundations.checks import Array

SEED = 7006
RUNS = {"colon": 400, "genotypes": 200}
ROWS = 120  # at most
# Each case has its kind, and the effect of the covariate in `always`. With 0, there is no such covariate.
CASES = {
    "10% of cases": ("two-level", 0),
    "two levels, strong covariate": ("two-level", 2),
    "grades, strong covariate": ("ordered", 2),
    "classes, strong covariate": ("classes", 1),
    "overdispersed counts, strong covariate": ("count", 1),
    "70% censoring": ("survival", 0),
    "censoring by the covariate": ("survival", 1),
    "censoring by the tested column": ("survival", 0),
}


def outcome(case: str, eta: Array, covariate: Array, x: Array, rng: np.random.Generator) -> Any:
    """An outcome with the linear predictor `eta`."""
    kind = CASES[case][0]
    n = len(eta)
    if kind == "survival":
        times = rng.exponential(np.exp(-eta))
        log_rate = {"70% censoring": 0.85, "censoring by the covariate": -covariate}.get(case, x)
        ends = rng.exponential(np.exp(-log_rate), n)
        return phd_nb.Survival(np.minimum(times, ends), times <= ends)
    if kind == "count":
        return rng.poisson(np.exp(1 + eta) * rng.gamma(2, 0.5, n))
    if kind == "classes":
        return (np.outer(eta, [-1, 0, 1]) + rng.gumbel(size=(n, 3))).argmax(axis=1)
    scores = eta + rng.logistic(size=n)
    return np.digitize(
        scores, np.quantile(scores, [0.2, 0.5, 0.8] if kind == "ordered" else [0.9 if "10%" in case else 0.5])
    )


def kinds_run(design: str, case: str, run: int) -> list[float]:
    """Whether `associate` and double selection reject without an effect, and then with one. Every fifth has both."""
    rng = np.random.default_rng([SEED, run])
    X = columns_of(design)[:ROWS]
    X = X[:, X.std(axis=0) > 0.5]
    covariate, *others = X[:, rng.permutation(X.shape[1])[:62]].T.clip(-3, 3)  # rare alleles would overflow the counts
    x = others.pop(next(j for j, other in enumerate(others) if abs(np.corrcoef(covariate, other)[0, 1]) < 0.99))
    kind, strength = CASES[case]
    options = {"kind": kind, "always": covariate if strength else None, "n_resamples": 199, "rng": run, "n_jobs": 1}
    found = [np.nan] * 4
    for k, effect in enumerate([0, 6 / len(x) ** 0.5][: 1 + (run % 5 == 0)]):
        y = outcome(case, strength * covariate + effect * x, covariate, x, rng)
        with warnings.catch_warnings(action="ignore"):
            found[2 * k] = phd_nb.associate(y, x, progress=False, **options).pvalues[0] <= 0.05
            found[2 * k + 1] = phd_nb.double_selection(y, x, np.transpose(others), **options).pvalue <= 0.05
    return found


def row(design: str, case: str) -> dict[str, Any]:
    """The shares of rejections."""
    runs = repeat(kinds_run, (design, case), RUNS[design])
    names = ["associate level", "selection level", "associate power", "selection power"]
    shares = dict(zip(names, np.nanmean(runs, axis=0), strict=True))
    return {"design": design, "case": case, **shares, "n_runs": len(runs), "first_run": fingerprint(runs[0])}


if __name__ == "__main__":
    rows = [row(design, case) for design in RUNS for case in CASES]
    store(pd.DataFrame(rows), Path("results/kinds.csv"), "python -m benchmarks.kinds")
