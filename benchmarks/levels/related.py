"""The level of `associate` with a background: `python -m benchmarks.levels.related`.

Writes results/levels-related.csv, and needs the real studies. The samples are lines of rice (Zhao et al., 2011), mice
(Valdar et al., 2006) or tissues, with 400 of their columns. A polygenic outcome has a small effect of every column;
where chromosomes are left out, of those on the later half of the chromosomes, and the earlier ones are the nulls.
"""

import warnings
from functools import cache, partial

import numpy as np
import pandas as pd

import phd_nb
from benchmarks.levels import drawing
from benchmarks.levels.__main__ import study_of_option
from benchmarks.levels.cells import FACTORS, Cell, chosen_cells
from benchmarks.levels.running import FIGURES, errors_of, is_doubt
from benchmarks.real_studies import positions, study
from phd_nb.foundations.checks import Array
from phd_nb.foundations.ridge import standardize, with_means_in_gaps

N_COLUMNS = 400
GENOMES = {"rice": "rice: root_na", "mice": "mice: albino"}
RELATED_FACTORS = FACTORS | {
    "entry": ("all columns", "by chromosome"),
    "kind": ("numeric", "two-level", "ordered", "count", "survival"),
    "structure": ("independent", "blocks", "equal clusters"),
    "rows": (20, 60, 150, 360),
    "columns": (*GENOMES, "expression"),
    "effects": ("none", "polygenic", "polygenic and some"),
}


@cache
def genome(name: str) -> tuple[Array, Array]:
    """The genotypes of a study, and their chromosomes."""
    X = study(GENOMES[name])[1]
    return with_means_in_gaps(X.to_numpy(float)).round(), pd.read_csv(positions(name))["chromosome"].to_numpy()


def columns_of(cell: Cell, subjects: Array, chance: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """The columns in the order of their chromosomes, and those. Expression is dealt out to ten."""
    if cell.columns in GENOMES:
        values, chromosomes = genome(cell.columns)
        rows = rng.choice(len(values), subjects[-1] + 1, replace=False)[subjects]
        columns = np.sort(rng.choice(len(chromosomes), N_COLUMNS, replace=False))
        return values[np.ix_(rows, columns)], chromosomes[columns]
    chromosomes = np.arange(N_COLUMNS) * 10 // N_COLUMNS
    if cell.flaw == "unequal spread":
        return drawing.with_unequal_spread(cell, N_COLUMNS, chance, subjects, rng), chromosomes
    return drawing.measured(cell, subjects, N_COLUMNS, rng), chromosomes


def draw(cell: Cell, rng: np.random.Generator) -> tuple[drawing.Drawn, int]:
    """One data set, and how many of its columns, from the first, are nulls. The last two are the drivers."""
    subjects = drawing.subjects_of(cell, rng)
    chance = drawing.uniforms(cell, subjects, rng)
    X, chromosomes = columns_of(cell, subjects, chance, rng)
    predictor, options = drawing.known_part(cell, X, subjects, rng)
    is_early = chromosomes <= np.median(np.unique(chromosomes))
    n_null = N_COLUMNS - drawing.N_DRIVERS
    if cell.entry == "by chromosome":
        n_null = int(is_early.sum())
        options["positions"] = pd.DataFrame({"chromosome": chromosomes}).rename(index="x{}".format)

    effects = np.zeros(N_COLUMNS)
    if cell.effects != "none":
        first = n_null if cell.entry == "by chromosome" else 0
        effects[first:] = rng.normal(size=N_COLUMNS - first)
        effects *= 1.3 / (standardize(X)[0] @ effects).std()
    if cell.effects == "polygenic and some":
        effects[-drawing.N_DRIVERS :] += min(1, 6 / cell.rows**0.5)
    genetic = standardize(X)[0] @ effects
    predictor += np.bincount(subjects, genetic)[subjects] / np.bincount(subjects)[subjects]
    y = drawing.outcome(cell, predictor, chance, drawing.uniforms(cell, subjects, rng))

    if cell.flaw == "gaps":
        X[rng.random(X.shape) < rng.uniform(0, 0.2, N_COLUMNS)] = np.nan
        options["nan_policy"] = "omit"
    return drawing.Drawn(y, pd.DataFrame(X).add_prefix("x"), options | {"kind": cell.kind}), n_null


def run(cell: Cell, seed: int, number: int) -> list[float]:
    """The `FIGURES` of one run, as for the other cells."""
    drawn, n_null = draw(cell, np.random.default_rng([seed, number, *map(ord, "".join(map(str, cell)))]))
    drawn.options["background"] = True
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            found = errors_of(drawn, n_null, n_null, number)
    except phd_nb.InputError:
        return [np.nan] * len(FIGURES)
    found["warned"] = any(map(is_doubt, caught))
    if cell.effects != "polygenic and some":
        del found["power"]
    return [float(found.get(name, np.nan)) for name in FIGURES]


if __name__ == "__main__":
    study_of_option("related", partial(chosen_cells, factors=RELATED_FACTORS), cells=48, seed=2612)
