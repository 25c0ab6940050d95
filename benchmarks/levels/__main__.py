"""The level of every entry point under combinations of options: `python -m benchmarks.levels`.

Writes results/levels.csv, and needs the real studies. It takes up again where it was stopped.
"""

import argparse
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from joblib import Memory, Parallel, delayed

import phd_nb
from benchmarks.levels.cells import Cell, chosen_cells
from benchmarks.levels.running import ERRORS, FIGURES, run
from benchmarks.storing import CHECKPOINTS, fingerprint, store

LIMIT = 0.075


def runs_of(cell: Cell, seed: int, numbers: range) -> pd.DataFrame:
    """The figures of the runs that were not refused."""
    return pd.DataFrame([run(cell, seed, number) for number in numbers], columns=FIGURES).dropna(subset="warned")


def summary(runs: pd.DataFrame) -> dict[str, Any]:
    """The mean of each figure; and the largest error rate, in all runs and in those without a warning."""
    errors = runs[list(ERRORS)].dropna(axis=1, how="all")
    found = {"n_runs": len(runs), **runs.mean()}
    for name, counted in (("error", errors), ("silent_error", errors.mul(1 - runs["warned"], axis=0))):
        if len(runs):
            worst = counted[counted.mean().idxmax()]
            found |= {name: worst.mean(), f"{name}_mc": worst.sem()}
    return found


def row(cell: Cell, seed: int, screen: int, confirm: int) -> dict[str, Any]:
    """A cell is screened. If it is a suspect, fresh runs take the place of those."""
    found = summary(runs_of(cell, seed, range(screen)))
    is_suspect = found.get("error", 0) > LIMIT
    if is_suspect:
        found = summary(runs_of(cell, seed, range(screen, screen + confirm)))
    print(*cell, *np.round([found.get(name, np.nan) for name in ("error", "silent_error", "warned")], 3), flush=True)
    first_run = fingerprint(run(cell, seed, 0))
    return {**cell._asdict(), **found, "suspect": is_suspect, "seed": seed, "first_run": first_run}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cells", type=int, default=160)
    parser.add_argument("--screen", type=int, default=60, help="runs of each cell")
    parser.add_argument("--confirm", type=int, default=300, help="fresh runs of each suspect")
    parser.add_argument("--seed", type=int, default=9027, help="the methods were developed on seed 1")
    parser.add_argument("--jobs", type=int, default=-1)
    parser.add_argument("--out", type=Path, default=Path("results/levels.csv"))
    given = parser.parse_args()
    remembered = Memory(CHECKPOINTS / "levels" / phd_nb.__version__, verbose=0).cache(row)
    cells = chosen_cells(given.cells, given.seed)
    rows = Parallel(given.jobs)(delayed(remembered)(cell, given.seed, given.screen, given.confirm) for cell in cells)
    sizes = f"--cells {given.cells} --screen {given.screen} --confirm {given.confirm}"
    store(pd.DataFrame(rows), given.out, f"python -m benchmarks.levels {sizes}")
