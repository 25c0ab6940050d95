"""The default test on real columns and awkward studies: `python -m benchmarks.real_designs`.

Writes results/real-designs.csv. Needs the real designs. Each case is a function that draws one data set, and says
whether a true null was rejected and what share of the real effects was found, at α = 0.05.
"""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import phd_nb
from benchmarks.planted import SCANNED, plant
from benchmarks.storing import fingerprint, repeat, store
from phd_nb.foundations.checks import Array
from phd_nb.resampling.multiplicity import adjust_pvalues
from phd_nb.studies.scenarios import Chain

SEED = 8004  # the test was tuned on seed 1
COMMAND = "python -m benchmarks.real_designs"
QUIET = {"n_jobs": 1, "progress": False}
Generator = np.random.Generator


class Outcome(NamedTuple):
    """One run's part in the error rate and in the power."""

    error: float
    power: float


def of_scan(hits: Array, drivers: Array) -> Outcome:
    """Whether any of the `hits` is false, and the share of the `drivers` among them."""
    return Outcome(not set(hits) <= set(drivers), np.isin(drivers, hits).mean())


def of_test(
    null: Array, with_effect: Array, x: Array, Z: Array, rng: Generator, method: str = "DS", **options: Any
) -> Outcome:
    """Whether the test rejects for each of the two outcomes."""
    test = phd_nb.get_method(method)
    return Outcome(*(test(y, x, Z, n_resamples=999, rng=rng, **options).pvalue <= 0.05 for y in (null, with_effect)))


def planted_scan(rng: Generator, design: str) -> Outcome:
    """Westfall-Young on the planted protocol."""
    y, X, drivers = plant(design, "plain", rng)
    result = phd_nb.scan(y, X, adjust="westfall-young", n_resamples=399, rng=rng, **QUIET)
    return of_scan(np.flatnonzero(result.adjusted_pvalues <= 0.05), drivers)


def few_rows(rng: Generator, n: int) -> Outcome:
    """Westfall-Young on y = x + 0.2 ε, among 300 independent columns."""
    X = rng.normal(size=(n, 300))
    result = phd_nb.scan(
        X[:, 0] + 0.2 * rng.normal(size=n), X, adjust="westfall-young", n_resamples=999, rng=rng, **QUIET
    )
    return of_scan(np.flatnonzero(result.adjusted_pvalues <= 0.05), np.array([0]))


def refined_scan(rng: Generator, adjust: str) -> Outcome:
    """Three effects among 1,000 columns, with automatic resamples. For "bh", the error is the false share."""
    X = Chain(50, 1000, 0.3)(rng)
    drivers = np.array([0, 300, 600])
    result = phd_nb.scan(
        X[:, drivers].sum(axis=1) + rng.normal(size=50), X, adjust="holm", early_stop=True, rng=rng, **QUIET
    )
    hits = np.flatnonzero(adjust_pvalues(result.pvalues, adjust) <= 0.05)
    outcome = of_scan(hits, drivers)
    return outcome if adjust == "holm" else outcome._replace(error=len(set(hits) - set(drivers)) / max(len(hits), 1))


def rare_group(rng: Generator, q: int, transform: str) -> Outcome:
    """6 of 60 rows in a group with three times the error deviation, and an effect of 3."""
    x = 1.0 * (np.arange(60) < 6)
    Z = rng.normal(size=(60, q))
    y = Z[:, 0] + Z[:, 1] + (1 + 2 * x) * rng.normal(size=60)
    return of_test(y, y + 3 * x, x, Z, rng, transform=transform)


def two_levels(rng: Generator, design: str, share: float) -> Outcome:
    """An outcome that is 1 in a `share` of the rows. On the real designs, x is a random column that is no driver."""
    if design == "real":
        y, X, drivers = plant(rng.choice(SCANNED), "plain", rng)
        j = rng.choice(np.setdiff1d(np.arange(X.shape[1]), drivers))
        x = X[:, j]
        Z = np.delete(X, j, axis=1)
    else:
        y, x, Z = phd_nb.SCENARIOS[design].sample(rng)
    null, with_effect = (1.0 * (latent > np.quantile(latent, 1 - share)) for latent in (y, y + y.std() * x))
    return of_test(null, with_effect, x, Z, rng)


def repeated_measures(rng: Generator, sizes: str, q: int, method: str, transform: str) -> Outcome:
    """20 subjects, half of them treated, with an effect of 1.5. Half of every variance lies between subjects."""
    subjects = np.repeat(np.arange(20), 4 if sizes == "equal" else rng.integers(1, 8, 20))

    def clustered(count: int) -> Array:
        return (rng.normal(size=(20, count))[subjects] + rng.normal(size=(len(subjects), count))) / 2**0.5

    x = 1.0 * (subjects % 2)
    Z = clustered(q)
    y = Z[:, 0] + Z[:, 1] + clustered(1)[:, 0]
    options = {} if transform == "ignored" else {"clusters": subjects, "transform": transform}
    return of_test(y, y + 1.5 * x, x, Z, rng, method, **options)


def imputed(rng: Generator, share: float) -> Outcome:
    """The scenario neighbours-50, with a `share` of the cells of x and Z missing at random and filled in."""
    y, x, Z = phd_nb.SCENARIOS["neighbours-50"].sample(rng)
    with_gaps = [np.where(rng.random(values.shape) < share, np.nan, values) for values in (x, Z)]
    return of_test(y, y + 1.5 * x, *with_gaps, rng, nan_policy="impute")


def calibration(rng: Generator, calibrated: bool) -> Outcome:
    """Freedman-Lane HD on neighbours-100: its own p-value, or the calibrated one from 39 simulations."""
    y, x, Z = phd_nb.SCENARIOS["neighbours-100"].sample(rng)
    if not calibrated:
        return of_test(y, y + x, x, Z, rng, "FLH2")
    checks = [phd_nb.check_level(v, x, Z, method="FLH2", n_simulations=39, rng=rng, **QUIET) for v in (y, y + x)]
    return Outcome(*(check.calibrated_pvalue <= 0.05 for check in checks))


class Case(NamedTuple):
    """A function, its arguments, and its number of runs."""

    function: Callable[..., Outcome]
    arguments: tuple[Any, ...]
    runs: int = 2000


CASES = {
    **{f"scan: {design}": Case(planted_scan, (design,), 400) for design in SCANNED},
    "scan: 20 rows": Case(few_rows, (20,), 400),
    **{
        f"rare group: {q} columns, {kind}": Case(rare_group, (q, kind))
        for q in (15, 200)
        for kind in ("permute", "flip")
    },
    "two levels: real designs, balanced": Case(two_levels, ("real", 0.5)),
    "two levels: real designs, 1 in 5": Case(two_levels, ("real", 0.2)),
    "two levels: neighbours-50, balanced": Case(two_levels, ("neighbours-50", 0.5)),
    "two levels: neighbours-50, 1 in 5": Case(two_levels, ("neighbours-50", 0.2)),
    "clusters: ignored, 5 columns": Case(repeated_measures, ("equal", 5, "DS", "ignored")),
    "clusters: equal sizes, exchanged, 5 columns": Case(repeated_measures, ("equal", 5, "DS", "permute")),
    "clusters: unequal sizes, flipped, 5 columns": Case(repeated_measures, ("unequal", 5, "DS", "flip")),
    "clusters: equal sizes, exchanged, 100 columns": Case(repeated_measures, ("equal", 100, "DS", "permute")),
    "clusters: unequal sizes, flipped, 100 columns": Case(repeated_measures, ("unequal", 100, "DS", "flip")),
    "clusters: Freedman-Lane, unequal sizes, flipped, 5 columns": Case(repeated_measures, ("unequal", 5, "FL", "flip")),
    **{f"imputed: {share:.0%} missing": Case(imputed, (share,)) for share in (0, 0.01, 0.05, 0.2)},
    "calibration: the test's own p-value": Case(calibration, (False,), 100),
    "calibration: the calibrated p-value": Case(calibration, (True,), 100),
    **{f"refined: {adjust}": Case(refined_scan, (adjust,)) for adjust in ("holm", "bh")},
}


def case_run(name: str, run: int) -> Outcome:
    """One run of a case."""
    case = CASES[name]
    with warnings.catch_warnings(action="ignore"):
        return case.function(np.random.default_rng([SEED, run]), *case.arguments)


def row_of(name: str) -> dict[str, Any]:
    """The rates of a case, with their standard errors."""
    runs = repeat(case_run, (name,), CASES[name].runs)
    error, power = runs.mean(axis=0)
    error_se, power_se = runs.std(axis=0, ddof=1) / len(runs) ** 0.5
    rates = {"error": error, "error_se": error_se, "power": power, "power_se": power_se}
    return {"case": name} | rates | {"n_runs": len(runs), "seed": SEED, "first_run": fingerprint(runs[0])}


def readme_check(n_simulations: int = 2000) -> phd_nb.LevelCheck:
    """The level check of the README's finding."""
    y, X = phd_nb.load_wide_diabetes()
    return phd_nb.check_level(
        y, X["s5"], X.drop(columns="s5"), n_simulations=n_simulations, rng=SEED, n_jobs=-1, progress=False
    )


if __name__ == "__main__":
    from benchmarks import real_designs  # under this name, the workers can import the cases

    check = readme_check()
    store(
        check.to_frame().assign(signal_strength=check.signal_strength, seed=SEED),
        Path("results/readme-check.csv"),
        COMMAND,
    )
    store(pd.DataFrame(map(real_designs.row_of, CASES)), Path("results/real-designs.csv"), COMMAND)
