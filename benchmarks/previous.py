"""Today's package beside release 0.3.0, in turns: `python -m benchmarks.previous`.

Writes results/previous.csv. Needs the git history and an idle machine. The best of some repeats counts, since
whatever else the machine does can only add time.
"""

from pathlib import Path

import pandas as pd

from benchmarks.planted import KINDS
from benchmarks.processes import measure, unpacked_release
from benchmarks.storing import store

AT_RIBOFLAVIN = ["one test", "scan", "scan with Holm", "scan with DR", "Westfall-Young", "level check", "locate"]
JOBS = [(job, 71, 4088) for job in AT_RIBOFLAVIN]
JOBS += [("level check of the README", 60, 64)]
JOBS += [(job, 200, 20_000) for job in ("associate", *(f"associate: {kind}" for kind in KINDS), "locate")]
JOBS += [(job, 4000, 50) for job in ("associate", "associate in pairs")]
JOBS += [("associate in clusters", 200, 20_000)]
JOBS += [(job, 200, 1000) for job in ("associate", "associate in clusters", "double selection")]
REPEATS = 5

if __name__ == "__main__":
    with unpacked_release("0.3.0") as release:
        folders = {"0.3.0": release, "today": Path.cwd()}
        rows = [measure(*code, *job) for job in JOBS for _ in range(REPEATS) for code in folders.items()]
    best = pd.DataFrame(rows).groupby(["job", "rows", "columns", "code"], sort=False)["seconds"].min()
    print(best.unstack())
    store(best.reset_index(), Path("results/previous.csv"), "python -m benchmarks.previous")
