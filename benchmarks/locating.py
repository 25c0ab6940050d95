"""`locate` and SuSiE on the planted protocol: `python -m benchmarks.locating`.

Writes results/locating.csv. Needs the `bench` extra and the real designs.
"""

import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

import phd_nb
from benchmarks.planted import DESIGNS, KINDS, VARIANTS, plant
from benchmarks.storing import fingerprint, repeat, store
from phd_nb.foundations.checks import Array
from phd_nb.inputs.validation import prepare

SEED = 7004  # the prior was chosen on seed 1
RUNS = {"plain": 200, "polygenic": 60, "hidden batch": 60, "two-level": 30, "classes": 3}  # of each design
OTHER_RUNS = 10  # such a variant is judged over all designs
LARGEST_SET = 50  # a larger one counts for nothing


def susie_sets(y: Array, X: Array) -> list[Array]:
    """The 95% credible sets of pysusie, with ten effects and its other defaults."""
    import pysusie

    sets = pysusie.susie(X, y, L=10).sets["cs"] or {}
    return [np.array(members) for members in (sets.values() if isinstance(sets, dict) else sets)]


class Score(NamedTuple):
    """What one run adds to the totals."""

    planted: float
    found: float
    sets: float
    false: float
    sharp: float
    any_report: float
    disagreed: float
    warned: float  # of a polygenic cross
    false_unwarned: float


def locating_run(design: str, variant: str, method: str, seed: int, run: int) -> Score:
    """One method's score on one planted outcome."""
    rng = np.random.default_rng([seed, run])
    y, X, drivers = plant(design, variant, rng)
    kind = variant if variant in KINDS else None
    with warnings.catch_warnings(action="ignore"):
        if method == "susie":  # on the residuals of the null model, for each class if there are several
            sets = [members for residuals in prepare(y, X, kind=kind).y.T for members in susie_sets(residuals, X)]
            any_report = bool(sets)
            disagreed = warned = False
        else:
            result = phd_nb.locate(y, X, kind=kind, rng=rng, n_jobs=1, progress=False)
            sets = [np.array(signal.indices) for signal in result.signals]
            any_report = bool(result.labelled_sets())
            disagreed = not result.chains_agree
            warned = any("like a cross" in doubt for doubt in result.doubts)
    sets = [members for members in sets if len(members) <= LARGEST_SET]
    true_sets = [members for members in sets if np.isin(drivers, members).any()]
    return Score(
        planted=len(drivers),
        found=sum(any(driver in members for members in sets) for driver in drivers),
        sets=len(sets),
        false=len(sets) - len(true_sets),
        sharp=sum(1 / len(members) for members in true_sets),
        any_report=any_report,
        disagreed=disagreed,
        warned=warned,
        false_unwarned=(len(sets) - len(true_sets)) * (not warned),
    )


def cell(design: str, variant: str, method: str) -> dict:
    """The totals of one method on one design."""
    runs = RUNS.get(variant, OTHER_RUNS)
    scores = repeat(locating_run, (design, variant, method, SEED), runs)
    totals = dict(zip(Score._fields, scores.sum(axis=0), strict=True))
    setting = {"design": design, "variant": variant, "method": method}
    return setting | totals | {"n_runs": runs, "seed": SEED, "first_run": fingerprint(scores[0])}


if __name__ == "__main__":
    rows = [cell(design, variant, "locate") for variant in VARIANTS for design in DESIGNS]
    rows += [cell(design, variant, "susie") for variant in ("plain", "polygenic", *KINDS) for design in DESIGNS]
    store(pd.DataFrame(rows), Path("results/locating.csv"), "python -m benchmarks.locating")
