"""The level of every entry point under combinations of options: `python -m benchmarks.levels`.

Writes results/levels.csv, levels-known.csv and levels-power.csv, and needs the real studies. It takes up again where
it was stopped. It calls public functions only, so a copy of this folder runs in a checkout of release 0.3.0 too.
"""

import argparse
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from joblib import Memory, Parallel, delayed

import phd_nb
from benchmarks.levels.cells import POWER_FACTORS, Cell, chosen_cells
from benchmarks.levels.known import DESIGNS, known_run
from benchmarks.levels.running import ERRORS, FIGURES, run
from benchmarks.storing import CHECKPOINTS, fingerprint, store

Run = Callable[[Cell, int, int], list[float]]
LIMIT = 0.075
CHEAP = ("associate", "double_selection")


def runs_of(cell: Cell, seed: int, numbers: range, run: Run = run) -> pd.DataFrame:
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


def row(cell: Cell, seed: int, screen: int, confirm: int, run: Run = run) -> dict[str, Any]:
    """A cell is screened. If it is a suspect, fresh runs take the place of those."""
    found = summary(runs_of(cell, seed, range(screen), run))
    is_suspect = found.get("error", 0) > LIMIT
    if is_suspect:
        found = summary(runs_of(cell, seed, range(screen, screen + confirm), run))
    print(*cell, *np.round([found.get(name, np.nan) for name in ("error", "silent_error", "warned")], 3), flush=True)
    first_run = fingerprint(run(cell, seed, 0))
    return {**cell._asdict(), **found, "suspect": is_suspect, "seed": seed, "first_run": first_run}


def power_row(cell: Cell, seed: int, n_runs: int) -> dict[str, Any]:
    """The power of `associate` and of the textbook's test in the same runs, and the error of their difference."""
    runs = runs_of(cell, seed, range(n_runs)).dropna(subset="textbook_power")
    means = runs[["raw", "power", "textbook_level", "textbook_power"]].mean()
    error = (runs["power"] - runs["textbook_power"]).sem()
    return {**cell._asdict(), "n_runs": len(runs), **means, "difference_mc": error, "seed": seed}


def known_row(name: str, seed: int, n_runs: int) -> dict[str, Any]:
    """The same figures for one of the designs that are known to have failed."""
    runs = np.array([known_run(name, seed, number) for number in range(n_runs)], float)
    is_false, warned = runs.T
    rates = {"error": is_false.mean(), "silent_error": np.mean(is_false * (1 - warned)), "warned": warned.mean()}
    return {"design": name, "n_runs": n_runs, **rates, "seed": seed}


def study_of_option(name: str, choose: Callable[[int, int], list[Cell]], cells: int, seed: int) -> None:
    """The command `python -m benchmarks.levels.<name>`, for an option that has cells of its own."""
    module = import_module(f"benchmarks.levels.{name}")  # under this name, the workers can find it too
    parser = argparse.ArgumentParser(description=module.__doc__)
    parser.add_argument("--cells", type=int, default=cells)
    parser.add_argument("--screen", type=int, default=50, help="runs of each cell")
    parser.add_argument("--confirm", type=int, default=200, help="fresh runs of each suspect")
    parser.add_argument("--seed", type=int, default=seed, help="the method was developed on seed 1")
    parser.add_argument("--jobs", type=int, default=-1)
    parser.add_argument("--name", default=f"levels-{name}", help="of the file in results")
    given = parser.parse_args()

    cached = Memory(CHECKPOINTS / name, verbose=0).cache(row)
    settings = given.seed, given.screen, given.confirm, module.run
    rows = Parallel(given.jobs)(delayed(cached)(cell, *settings) for cell in choose(given.cells, given.seed))
    sizes = " ".join(f"--{size} {getattr(given, size)}" for size in ("cells", "screen", "confirm"))
    store(pd.DataFrame(rows), Path(f"results/{given.name}.csv"), f"python -m benchmarks.levels.{name} {sizes}")


def parsed() -> argparse.Namespace:
    """The command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cells", type=int, default=160)
    parser.add_argument("--power-cells", type=int, default=60)
    parser.add_argument("--screen", type=int, default=30, help="runs of each cell")
    parser.add_argument("--confirm", type=int, default=100, help="fresh runs of each suspect")
    parser.add_argument("--factor", type=int, default=4, help=f"so many times more runs for {CHEAP} and known designs")
    parser.add_argument("--seed", type=int, default=2612, help="the methods were developed on seed 1")
    parser.add_argument("--jobs", type=int, default=-1)
    parser.add_argument("--name", default="levels", help="of the files in results")
    return parser.parse_args()


if __name__ == "__main__":
    given = parsed()
    memory = Memory(CHECKPOINTS / "levels" / phd_nb.__version__, verbose=0)
    sizes = " ".join(f"--{name} {getattr(given, name)}" for name in ("cells", "screen", "confirm", "factor", "name"))
    command = f"python -m benchmarks.levels {sizes}"

    calls = []
    for cell in chosen_cells(given.cells, given.seed):
        factor = given.factor if cell.entry in CHEAP else 1
        calls.append(delayed(memory.cache(row))(cell, given.seed, factor * given.screen, factor * given.confirm))
    store(pd.DataFrame(Parallel(given.jobs)(calls)), Path(f"results/{given.name}.csv"), command)

    calls = [delayed(memory.cache(known_row))(name, given.seed, given.factor * given.confirm) for name in DESIGNS]
    store(pd.DataFrame(Parallel(given.jobs)(calls)), Path(f"results/{given.name}-known.csv"), command)

    cells = chosen_cells(given.power_cells, given.seed, POWER_FACTORS)
    calls = [delayed(memory.cache(power_row))(cell, given.seed, given.confirm) for cell in cells]
    store(pd.DataFrame(Parallel(given.jobs)(calls)), Path(f"results/{given.name}-power.csv"), command)
