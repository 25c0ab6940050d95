"""The level with `normalize`, `moderate` and rotations: `python -m benchmarks.levels.replicates`.

Writes results/levels-replicates.csv, and needs the real studies. The reads are those of the 40 women of Pickrell et
al. (2010). With unequal depths, the half of the rows that has the most chance keeps a half to a twelfth of its
reads.
"""

import warnings
from functools import cache, partial

import numpy as np
import pandas as pd

import phd_nb
from benchmarks.levels import drawing
from benchmarks.levels.__main__ import study_of_option
from benchmarks.levels.cells import FACTORS, Cell, chosen_cells
from benchmarks.levels.running import ENTRIES, FIGURES, is_doubt, tests_only
from benchmarks.real_studies import study
from phd_nb.foundations.checks import Array
from phd_nb.inputs.counts import size_factors

OPTIONS = {
    "moderate": {"moderate": True},
    "moderate, flip": {"moderate": True, "transform": "flip"},
    "moderate, rotate": {"moderate": True, "transform": "rotate"},
    "not moderated": {"moderate": False},
    "studentized": {"moderate": True, "studentize": True},
    "rotate": {"moderate": False, "transform": "rotate"},
    "scan": {},
    "locate": {},
}
REPLICATE_FACTORS = FACTORS | {
    "entry": tuple(OPTIONS),
    "covariates": ("none", "one strong", "small groups"),
    "structure": ("independent", "blocks", "equal clusters"),
    "rows": (6, 8, 12, 20, 40),
    "columns": ("reads", "sparse reads", "expression"),
    "flaw": (*FACTORS["flaw"], "unequal depths"),
}


def is_wanted(cell: Cell) -> bool:
    """Whether a cell tries a new option, on enough rows for its design."""
    has_reads = cell.columns != "expression"
    is_plain = cell.covariates == "none" or cell.structure == "independent"
    if not has_reads and (cell.entry in ENTRIES or cell.flaw == "unequal depths"):
        return False
    return cell.rows >= (20 if cell.entry in ENTRIES else 12 if "clusters" in cell.structure or not is_plain else 6)


@cache
def women() -> Array:
    """Their reads."""
    sex, reads, _ = study("pickrell")
    return reads[sex == "female"].to_numpy()


def reads_of(cell: Cell, subjects: Array, chance: Array, p: int, rng: np.random.Generator) -> Array:
    """The reads of `p` genes. Each row keeps a share of those of its subject."""
    reads = women()[np.ix_(rng.permutation(40)[subjects], rng.choice(women().shape[1], p, replace=False))]
    kept = np.full(cell.rows, 0.02 if cell.columns == "sparse reads" else 1 / np.bincount(subjects).max())
    if cell.flaw == "unequal depths":
        kept[chance > np.median(chance)] /= rng.uniform(2, 12)
    return rng.binomial(reads, kept[:, None]).astype(float)


def draw(cell: Cell, rng: np.random.Generator) -> drawing.Drawn:
    """One data set. The last two columns are the drivers."""
    p = 80 if cell.entry in ENTRIES else 1000
    subjects = drawing.subjects_of(cell, rng)
    chance = drawing.uniforms(cell, subjects, rng)
    drivers = rng.normal(size=(cell.rows, drawing.N_DRIVERS))[subjects]
    options = OPTIONS[cell.entry] | {"kind": cell.kind}
    if cell.columns != "expression":
        X = reads_of(cell, subjects, chance, p, rng)
        logs = np.log1p(X)
        X = np.hstack([X, rng.poisson(200 * size_factors(X)[:, None] * np.exp(drivers))])
        options["normalize"] = "counts"
    else:
        is_even = cell.flaw != "unequal spread"
        logs = (
            drawing.measured(cell, subjects, p, rng)
            if is_even
            else drawing.with_unequal_spread(cell, p, chance, subjects, rng)
        )
        X = np.hstack([logs, 3 * drivers])

    predictor, known = drawing.known_part(cell, logs, subjects, rng)
    predictor += 2 * drivers.sum(axis=1) * (cell.effects == "some")
    y = drawing.outcome(cell, predictor, chance, drawing.uniforms(cell, subjects, rng))
    if cell.flaw == "gaps":
        X[:, :p][rng.random((cell.rows, p)) < rng.uniform(0, 0.2, p)] = np.nan
        options["nan_policy"] = "impute" if cell.entry in ENTRIES else "omit"
    if "normalize" in options:  # so that no column is left out, and the places of the others stay
        X = X[:, np.nansum(np.minimum(X, 10), axis=0) >= 30]
    return drawing.Drawn(y, pd.DataFrame(X).add_prefix("x"), options | known)


def run(cell: Cell, seed: int, number: int) -> list[float]:
    """The `FIGURES` of one run, as for the other cells."""
    drawn = draw(cell, np.random.default_rng([seed, number, *map(ord, "".join(map(str, cell)))]))
    try:
        with tests_only(), warnings.catch_warnings(record=True, action="always") as caught:
            found = ENTRIES.get(cell.entry, ENTRIES["associate"])(cell, drawn, number)
    except phd_nb.InputError:
        return [np.nan] * len(FIGURES)
    found["warned"] = any(map(is_doubt, caught))
    if cell.effects == "none":
        found.pop("power", None)
    return [float(found.get(name, np.nan)) for name in FIGURES]


if __name__ == "__main__":
    choose = partial(chosen_cells, factors=REPLICATE_FACTORS, is_wanted=is_wanted)
    study_of_option("replicates", choose, cells=72, seed=2512)
