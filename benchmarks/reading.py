"""The file reader beside that of release 0.1.0: `python -m benchmarks.reading`. Writes results/reading.csv."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.one_job import study
from benchmarks.processes import Row, measure, unpacked_release
from benchmarks.storing import store

SIZE = (500, 20_000)
ROUNDS = 3  # the readers take turns, because the pace of a shared machine drifts


def write_csv(path: Path, n: int, p: int) -> None:
    """A CSV with a header, and six digits a cell."""
    _, X = study(n, p)
    header = ",".join(f"gene{j}" for j in range(p))
    np.savetxt(path, X, "%.6g", ",", header=header, comments="")


def measurements(folder: Path) -> Iterator[Row]:
    """All rows of the table. The release lies in `folder`, and the files are written there."""
    large = folder / "large.csv"
    write_csv(large, *SIZE)
    write_csv(folder / "small.csv", 20, 20)  # each job reads this first, to load its code
    for _ in range(ROUNDS):
        yield measure("today", Path.cwd(), "read", *SIZE, large)
        yield measure("0.1.0", folder, "read", *SIZE, large)


if __name__ == "__main__":
    with unpacked_release() as release:
        table = pd.DataFrame(measurements(release))
    store(table, Path("results/reading.csv"), "python -m benchmarks.reading")
