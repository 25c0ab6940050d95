"""One data set of a cell: real columns, and an outcome that follows the covariates and a few known columns.

The columns come from the studies of Armstrong et al. (2002), Khan et al. (2001), Sørlie et al. (2003), Valdar et al.
(2006) and Rhee et al. (2006), which are found through PHD_NB_DATA.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import linalg

from benchmarks.levels.cells import Cell
from benchmarks.planted import scaled
from benchmarks.real_studies import study
from phd_nb import Survival
from phd_nb.foundations.checks import Array
from phd_nb.foundations.ridge import standardize

N_DRIVERS = 2
SOURCES = {"expression": ("leukemia", "srbct", "sorlie"), "rare genotypes": ("mice: albino", "hiv: AZT")}


class Drawn(NamedTuple):
    """The arguments of a call. With effects, the last `N_DRIVERS` columns drive the outcome, and no others do."""

    y: Any
    X: pd.DataFrame
    options: dict[str, Any]


@cache
def source(name: str) -> Array:
    """The columns of a study: its expression standardized, and its genotypes as they are."""
    values = study(name)[1].to_numpy(float)
    return standardize(values)[0] if name in SOURCES["expression"] else values


@cache
def rare_variants(name: str) -> Array:
    """The columns of a study in which at most a fifth of the rows differ from the commonest value."""
    values = source(name)
    counts = np.abs(values - np.median(values, axis=0)).round()
    return counts[:, (counts > 0).mean(axis=0) <= 0.2]


def real_columns(sort: str, n: int, p: int, rng: np.random.Generator) -> Array:
    """Random rows and columns of a study. If it has too few rows, other columns supply the rest."""
    if sort == "categories":  # the genotypes of two markers, so up to nine levels
        mice = source("mice: albino")
        pairs = mice[np.ix_(rng.choice(len(mice), n, replace=False), rng.choice(mice.shape[1], 2 * p))].round()
        return 3 * pairs[:, :p] + pairs[:, p:]
    if sort == "rare genotypes":
        values = rare_variants(rng.choice(SOURCES[sort]))
    else:
        values = source(rng.choice(SOURCES["expression"]))
    width = values.shape[1]
    pieces = [values[:, rng.choice(width, p, replace=p > width)] for _ in range(1 + n // len(values))]
    return rng.permutation(np.vstack(pieces))[:n]


def subjects_of(cell: Cell, rng: np.random.Generator) -> Array:
    """The subject of each row. Equal clusters have two rows, and unequal ones from one to six."""
    sizes = {"equal clusters": 2, "unequal clusters": rng.integers(1, 7, cell.rows)}.get(cell.structure, 1)
    return np.repeat(np.arange(cell.rows), sizes)[: cell.rows]


def measured(cell: Cell, subjects: Array, p: int, rng: np.random.Generator) -> Array:
    """The columns. A subject keeps its genotypes, and half of the variance of its expression."""
    values = real_columns(cell.columns, subjects[-1] + 1, p, rng)[subjects]
    if cell.columns in ("expression", "exponential") and "clusters" in cell.structure:
        values = (values + real_columns(cell.columns, len(subjects), p, rng)) / 2**0.5
    return np.exp(values.clip(max=5)) if cell.columns == "exponential" else values


def left_vectors(matrix: Array) -> Array:
    """The left singular vectors. Rare variants can defeat the quick algorithm, and earlier releases have no other."""
    try:
        return np.linalg.svd(matrix, full_matrices=False)[0]
    except np.linalg.LinAlgError:
        return linalg.svd(matrix, full_matrices=False, lapack_driver="gesvd")[0]


def main_direction(X: Array, subjects: Array, rng: np.random.Generator) -> Array:
    """A noisy copy of the first principal component of the subjects, which stands for ancestry or a batch."""
    first = left_vectors(standardize(X)[0])[:, 0]
    first *= np.copysign(1, first @ np.sqrt(1 + np.arange(len(first))))  # matrix libraries differ in its sign
    means = np.bincount(subjects, scaled(first)) / np.bincount(subjects)
    return scaled((means + 0.5 * rng.normal(size=len(means)))[subjects])


def groups_along(values: Array, size: int) -> Array:
    """Groups of `size` rows that have neighbouring `values`."""
    return np.argsort(np.argsort(values, kind="stable")) // size


def known_part(cell: Cell, X: Array, subjects: Array, rng: np.random.Generator) -> tuple[Array, dict[str, Any]]:
    """What covariates and blocks add to the linear predictor, and the options that name them. All go with X."""
    n = cell.rows
    predictor = np.zeros(n)
    options: dict[str, Any] = {}
    if cell.covariates == "one strong":
        options["always"] = main_direction(X, subjects, rng)
        predictor += 1.5 * options["always"]
    elif cell.covariates == "many":
        others = rng.normal(size=(n, min(15, 3 * n // 8) - 1))
        options["always"] = np.column_stack([main_direction(X, subjects, rng), others])
        predictor += scaled(options["always"] @ np.append(2, rng.normal(0, 0.5, others.shape[1])))
    elif cell.covariates == "small groups":
        size = rng.choice([2, 4]) * (2 if cell.structure == "equal clusters" else 1)
        groups = groups_along(main_direction(X, subjects, rng), size)
        options["always"] = pd.Series(groups, dtype="category", name="group")
        predictor += scaled(scaled(1.0 * groups) + rng.normal(size=n)[groups])
    if cell.structure == "blocks":
        size = n // 2 if cell.covariates == "small groups" else rng.choice([2, 4, n // 2])
        options["blocks"] = groups_along(main_direction(X, subjects, rng), size)
        predictor += scaled(scaled(1.0 * options["blocks"]) + rng.normal(size=n)[options["blocks"]])
    elif "clusters" in cell.structure:
        options["clusters"] = subjects
    return predictor, options


def uniforms(cell: Cell, subjects: Array, rng: np.random.Generator) -> Array:
    """The chance part of the outcome. Equal clusters share it wholly, and unequal ones in part."""
    from scipy.special import ndtr

    own = 0.5 * (cell.structure == "unequal clusters")
    shared = rng.normal(size=cell.rows)[subjects]
    return ndtr((1 - own) ** 0.5 * shared + own**0.5 * rng.normal(size=cell.rows))


def outcome(cell: Cell, predictor: Array, chance: Array, censoring: Array) -> Any:
    """An outcome of the cell's kind, which rises with the `predictor` and with `chance`."""
    from scipy.special import logit, ndtri
    from scipy.stats import nbinom, poisson

    is_lopsided = cell.shape == "lopsided"
    if cell.kind == "numeric":
        return predictor + (np.exp(ndtri(chance)) / 2.16 if is_lopsided else ndtri(chance))
    if cell.kind == "count":
        means = np.exp(1 + 0.6 * predictor.clip(-8, 8))
        return nbinom.ppf(chance, 1, 1 / (1 + means)) if is_lopsided else poisson.ppf(chance, means)
    if cell.kind == "survival":
        times = -np.log(chance) * np.exp(-0.7 * predictor)
        ends = -np.log(censoring) * (0.3 if is_lopsided else 3)
        return Survival(np.minimum(times, ends), times <= ends)
    small = max(0.1, 2 / cell.rows)
    shares = {
        "two-level": [1 - small] if is_lopsided else [0.5],
        "ordered": [0.7, 0.9] if is_lopsided else [0.25, 0.5, 0.75],
        "classes": [1 - 2.5 * small, 1 - small] if is_lopsided else [1 / 3, 2 / 3],
    }[cell.kind]
    scores = predictor + logit(chance)
    return np.digitize(scores, np.quantile(scores, shares), right=True)


def with_unequal_spread(cell: Cell, p: int, chance: Array, subjects: Array, rng: np.random.Generator) -> Array:
    """Fresh columns of mean 0, which spread 3 times as far in the quarter of the rows that has the most `chance`."""
    further = subjects[-1] + 1 + np.arange(400)  # these rows supply the means
    values = measured(cell, np.append(subjects, further), p, rng)
    return (values[: cell.rows] - values.mean(axis=0)) * np.where(chance > 0.75, 3, 1)[:, None]


def draw(cell: Cell, rng: np.random.Generator) -> Drawn:
    """One data set.

    The drivers have other rows than the rest, and so no other column goes with the outcome. Only for the tests that
    adjust for all columns is the first driver a strong one among the rest, and so a confounder.
    """
    n = cell.rows
    is_conditional = cell.entry in ("double_selection", "scan")
    p = 12 if cell.columns == "categories" else max(40, 2 * n // 3) if is_conditional else 100
    subjects = subjects_of(cell, rng)
    X = measured(cell, subjects, p, rng)
    drivers = measured(cell, subjects, N_DRIVERS, rng)
    predictor, options = known_part(cell, X, subjects, rng)
    chance = uniforms(cell, subjects, rng)
    if cell.flaw == "unequal spread":
        X = with_unequal_spread(cell, p, chance, subjects, rng)

    sizes = np.full(N_DRIVERS, min(2, (3 if cell.kind in ("numeric", "count") else 5) / n**0.5))
    if is_conditional and cell.flaw != "unequal spread":
        drivers[:, 0] = X[:, -1]
        X = X[:, :-1]
        sizes[0] = 1.5
    if cell.effects == "strong":
        sizes *= np.array([1, -1]) * (1.3 if cell.kind in ("numeric", "count") else 1.7)
    if cell.effects != "none":
        codes = drivers % 2 if cell.columns == "categories" else drivers
        predictor += standardize(codes)[0] @ sizes
    y = outcome(cell, predictor, chance, uniforms(cell, subjects, rng))

    values = np.hstack([X, drivers])
    if cell.flaw == "gaps":
        shares = rng.uniform(0, 0.4, values.shape[1])
        shares[-N_DRIVERS:] *= cell.effects == "strong"  # among others, a driver would leave them its effect
        values[rng.random(values.shape) < shares] = np.nan
        options["nan_policy"] = "omit" if cell.entry == "associate" else "impute"
    table = pd.DataFrame(values).add_prefix("x")
    return Drawn(y, table.astype("category") if cell.columns == "categories" else table, options | {"kind": cell.kind})
