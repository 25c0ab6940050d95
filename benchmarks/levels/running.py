"""One run of one cell: which kinds of false finding it makes, whether it warns, and whether it finds a driver."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from unittest.mock import patch

import numpy as np

import phd_nb
from benchmarks.levels.cells import Cell
from benchmarks.levels.drawing import N_DRIVERS, Drawn, draw
from benchmarks.levels.textbook import textbook_pvalue

ALPHA = 0.05
QUICK: dict[str, Any] = {"n_resamples": 199, "n_jobs": 1}
ERRORS = ("raw", "familywise", "q", "sets", "bound")
FIGURES = (*ERRORS, "warned", "power", "textbook_power", "textbook_level")
# These warnings say what was done with the data. They are no reason to doubt a p-value, and excuse nothing.
BOOKKEEPING = (
    "Filled in",
    "Left out",
    "Omitted",
    "Dropped",
    "Untestable",
    "Probability 0",
    "The sampler has",
    "The model was cut",
)


def is_doubt(warning: warnings.WarningMessage) -> bool:
    """Whether a `warning` tells the user to be careful with a p-value."""
    return warning.category is UserWarning and not str(warning.message).startswith(BOOKKEEPING)


def _n_null(cell: Cell, drawn: Drawn) -> int:
    """How many columns, from the first, have no effect."""
    return drawn.X.shape[1] - N_DRIVERS * (cell.effects != "none")


def _share(pvalues: Any) -> float:
    """The share of rejections among the columns that could be tested."""
    return float(np.sum(pvalues <= ALPHA) / max(1, np.sum(~np.isnan(pvalues))))


def errors_of(drawn: Drawn, n_null: int, n_in_sets: int, seed: int) -> dict[str, float]:
    """Those of `associate`, for single columns, and for ten sets of which the last holds the drivers."""
    sets = {f"set {k}": list(names) for k, names in enumerate(np.array_split(drawn.X.columns[:n_in_sets], 9))}
    sets["drivers"] = list(drawn.X.columns[-N_DRIVERS:])
    of_sets = phd_nb.associate(drawn.y, drawn.X, sets=sets, rng=seed, progress=False, **QUICK, **drawn.options)
    result: Any = of_sets.columns
    listed = result.qvalues <= ALPHA
    return {
        "raw": _share(result.pvalues[:n_null]),
        "familywise": (result.adjusted_pvalues[:n_null] <= ALPHA).any(),
        "q": listed[:n_null].sum() / max(1, listed.sum()),
        "sets": (of_sets.adjusted_pvalues[:9] <= ALPHA).any(),
        "bound": result.true_discoveries(range(n_null)) > 0,
        "power": _share(result.pvalues[-N_DRIVERS:]),
    }


def _associate(cell: Cell, drawn: Drawn, seed: int) -> dict[str, float]:
    """The drivers have a set of their own, also where they have no effect."""
    return errors_of(drawn, _n_null(cell, drawn), drawn.X.shape[1] - N_DRIVERS, seed)


def _double_selection(cell: Cell, drawn: Drawn, seed: int) -> dict[str, float]:
    """The first columns that vary, each on its own, and the last driver."""

    def pvalue(name: str) -> float:
        others = drawn.X.drop(columns=name)
        return phd_nb.double_selection(drawn.y, drawn.X[name], others, rng=seed, **QUICK, **drawn.options).pvalue

    tested = drawn.X.columns[drawn.X.nunique().to_numpy() > 1]
    found = {"raw": _share(np.array([pvalue(name) for name in tested[:2]]))}
    if cell.effects == "some" and seed % 4 == 0:
        found["power"] = pvalue(tested[-1]) <= ALPHA
    return found


def _scan(cell: Cell, drawn: Drawn, seed: int) -> dict[str, float]:
    """With Westfall-Young, which categories cannot have."""
    n_null = _n_null(cell, drawn)
    adjust = None if cell.columns == "categories" else "westfall-young"
    result = phd_nb.scan(drawn.y, drawn.X, adjust=adjust, rng=seed, progress=False, **QUICK, **drawn.options)
    found = {"raw": _share(result.pvalues[..., :n_null]), "power": _share(result.pvalues[..., -1])}
    if result.adjusted_pvalues is not None:
        found["familywise"] = (result.adjusted_pvalues[..., :n_null] <= ALPHA).any()
    return found


def _locate(cell: Cell, drawn: Drawn, seed: int) -> dict[str, float]:
    """Without effects, the overall test. With them, any reported set that holds no driver."""
    result = phd_nb.locate(drawn.y, drawn.X, rng=seed, progress=False, **QUICK, **drawn.options)
    if cell.effects == "none":
        return {"familywise": result.pvalue <= ALPHA}
    is_false = [max(each.indices) < _n_null(cell, drawn) for each in result.labelled_sets().values()]
    return {"familywise": any(is_false), "power": result.pvalue <= ALPHA}


ENTRIES: dict[str, Callable[[Cell, Drawn, int], dict[str, float]]] = {
    "associate": _associate,
    "double_selection": _double_selection,
    "scan": _scan,
    "locate": _locate,
}


@contextmanager
def tests_only() -> Iterator[None]:
    """Leave out what takes most of the time and enters no p-value: the ratios, and most of `locate`'s sampling."""
    with (
        patch.multiple("phd_nb.locating.sampling.convergence", N_CHAINS=2, WARM_UP=(2,), STAGES=(4,)),
        patch("phd_nb.scanning.gathering.MOST_RATIOS", 0),
        patch("phd_nb.outcomes.residuals.fit_columns", lambda _, columns: np.zeros(columns.shape[1])),
    ):
        yield


def _textbook(cell: Cell, drawn: Drawn) -> dict[str, float]:
    """The textbook's power for the drivers, and its level on three other columns."""
    if cell.entry != "associate" or cell.effects == "none" or "clusters" in cell.structure:
        return {}
    is_slow = cell.rows > 150 and (cell.covariates == "small groups" or cell.structure == "blocks")
    if is_slow:
        return {}
    try:
        with warnings.catch_warnings(action="ignore"):
            pvalues = np.array([textbook_pvalue(drawn, name) for name in drawn.X.columns[[0, 1, 2, -2, -1]]])
    except (ValueError, IndexError, np.linalg.LinAlgError):  # its model cannot be fitted
        return {}
    return {"textbook_level": _share(pvalues[:3]), "textbook_power": _share(pvalues[3:])}


def run(cell: Cell, seed: int, number: int) -> list[float]:
    """The `FIGURES` of one run. All are NaN if the data are refused, and so is each that does not apply."""
    drawn = draw(cell, np.random.default_rng([seed, number, *map(ord, "".join(map(str, cell)))]))
    try:
        with tests_only(), warnings.catch_warnings(record=True, action="always") as caught:
            found = ENTRIES[cell.entry](cell, drawn, number)
    except phd_nb.InputError:
        return [np.nan] * len(FIGURES)
    found["warned"] = any(map(is_doubt, caught))
    if cell.effects == "none":
        found.pop("power", None)
    found |= _textbook(cell, drawn)
    return [float(found.get(name, np.nan)) for name in FIGURES]
