"""The planted protocol: real columns, and an outcome whose true drivers are known.

The designs are found through PHD_NB_DATA, and are not ours to ship:

- riboflavin: DSM; Bühlmann, Kalisch and Meier (2014).
- colon: Alon et al. (1999), from the R package plsgenomics.
- gasoline: Kalivas (1997), from the R package pls.
- genotypes: Wang, Sarkar, Carbonetto and Stephens (2020), from the R package susieR.
- hyper: Sugiyama et al. (2001), from the R package qtl.
"""

import os
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from phd_nb import Survival, load_riboflavin
from phd_nb.foundations.checks import Array
from phd_nb.foundations.ridge import standardize


class RealDesign(NamedTuple):
    """How much of a data set is used, and the share of the outcome's variance that the planted effects get."""

    rows: int | None
    columns: int | None
    signal: float


DESIGNS = {
    "riboflavin": RealDesign(None, 1000, 0.7),
    "colon": RealDesign(None, 1000, 0.7),
    "gasoline": RealDesign(None, None, 0.9),
    "genotypes": RealDesign(300, 500, 0.3),
    "hyper": RealDesign(None, None, 0.3),
}
SCANNED = ["riboflavin", "colon", "gasoline", "genotypes"]  # the designs on which the tests are studied too
KINDS = ("two-level", "ordered", "count", "survival", "classes")
VARIANTS = ("plain", "hidden batch", "polygenic", *KINDS, "student", "skewed", "ten effects", "no effect")


def design_file(name: str) -> Path:
    """Where a design other than riboflavin, or a study, is kept."""
    folder = "designs" if name in ("colon", "gasoline", "genotypes") else "studies"
    return Path(os.environ.get("PHD_NB_DATA", ""), folder, f"{name}.csv.gz")


def load_study(name: str) -> tuple[pd.Series, pd.DataFrame]:
    """A data set's own outcome, and all its columns."""
    if name == "riboflavin":
        return load_riboflavin(download=False)
    table = pd.read_csv(design_file(name))
    return table.iloc[:, 0], table.iloc[:, 1:]


@cache
def columns_of(name: str) -> Array:
    """The standardized columns of a design, without the constant ones."""
    design = DESIGNS[name]
    columns, spread = standardize(load_study(name)[1].to_numpy(float)[: design.rows, : design.columns])
    return columns[:, spread > 0]


def scaled(vector: Array) -> Array:
    """`vector` with mean 0 and variance 1."""
    return standardize(vector[:, None])[0][:, 0]


class Planted(NamedTuple):
    """An outcome, its columns, and the places of those that drive it."""

    y: Any
    X: Array
    drivers: Array


def cut_into(kind: str, scores: Array, rng: np.random.Generator) -> Any:
    """An outcome of this `kind` that shows standardized `scores` coarsely. About a third of the times are censored."""
    if kind == "count":
        return np.floor(np.exp(0.5 + scores))
    if kind == "survival":
        ends = np.exp(0.6 - rng.normal(size=len(scores)))
        return Survival(np.minimum(np.exp(-scores), ends), np.exp(-scores) <= ends)
    cuts = {"two-level": [0.5], "ordered": [0.2, 0.5, 0.8], "classes": [1 / 3, 2 / 3]}[kind]
    return np.digitize(scores, np.quantile(scores, cuts), right=True)


def plant(name: str, variant: str, rng: np.random.Generator) -> Planted:
    """One data set. A polygenic background or a hidden batch takes half of the variance of the noise."""
    X = columns_of(name)
    n, p = X.shape
    drivers = rng.choice(p, 10 if variant == "ten effects" else 3, replace=False)
    effects = rng.normal(size=10) if variant == "ten effects" else rng.choice([-1.0, 1.0], 3)
    noise = rng.normal(size=n)
    if variant == "student":
        noise = rng.standard_t(3, n) / 3**0.5
    elif variant == "skewed":
        noise = rng.exponential(size=n) - 1
    elif variant == "polygenic":
        noise = (noise + scaled(X @ rng.normal(size=p))) / 2**0.5
    elif variant == "hidden batch":
        batch = scaled(rng.permutation(n) % 2.0)
        X = standardize(X + np.outer(batch, rng.normal(0, 0.5, p)))[0]
        noise = (noise + batch) / 2**0.5
    elif variant == "no effect":
        return Planted(noise, X, drivers[:0])

    share = DESIGNS[name].signal
    y = share**0.5 * scaled(X[:, drivers] @ effects) + (1 - share) ** 0.5 * noise
    return Planted(cut_into(variant, y, rng) if variant in KINDS else y, X, drivers)
