"""Runs studies, resumably, and keeps their table."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from joblib import Memory, Parallel, delayed

from phd_nb.files.writing import write_atomically
from phd_nb.foundations.checks import Array
from phd_nb.studies.stored import Study

CHECKPOINTS = Path(".checkpoints")  # delete it after changing a method, or the old runs are taken up again


def store(table: pd.DataFrame, path: Path, command: str) -> None:
    """Write `table`, with the `command` that made it."""
    write_atomically(path, table.assign(command=command).to_csv(index=False, float_format="%.10g"))


def run_and_store(studies: list[Study], seed: int, path: Path, command: str) -> None:
    """Run the `studies` on all cores, and write their table."""
    store(pd.concat(study.run(seed, -1, True, CHECKPOINTS) for study in studies), path, command)


def _repeat(function: Callable[..., Sequence[float]], setting: tuple[Any, ...], runs: int) -> Array:
    """A row of `function(*setting, run)` for each run, on all cores."""
    return np.array(Parallel(-1)(delayed(function)(*setting, run) for run in range(runs)), dtype=float)


def repeat(function: Callable[..., Sequence[float]], setting: tuple[Any, ...], runs: int) -> Array:
    """`_repeat`, with finished settings kept among the checkpoints."""
    return Memory(CHECKPOINTS / function.__name__, verbose=0).cache(_repeat, ignore=["function"])(
        function, setting, runs
    )


def fingerprint(first_run: Array | Sequence[float]) -> float:
    """One number from the first run, by which the tests see that stored results still belong to the code."""
    return float(np.arctan(np.nan_to_num(np.asarray(first_run, dtype=float))).sum())
