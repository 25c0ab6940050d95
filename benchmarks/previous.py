"""Today's package beside release 0.2.0, in turns: `python -m benchmarks.previous`.

Writes results/previous.csv. Needs the git history and an idle machine. The best of some repeats counts, since
whatever else the machine does can only add time.
"""

from pathlib import Path

import pandas as pd

from benchmarks.processes import measure, unpacked_release
from benchmarks.storing import store

JOBS = ["one test", "scan", "scan with Holm", "scan with DR", "Westfall-Young", "level check", "locate"]
SIZE = (71, 4088)
REPEATS = 2

if __name__ == "__main__":
    with unpacked_release("0.2.0") as release:
        folders = {"0.2.0": release, "today": Path.cwd()}
        rows = [measure(*code, job, *SIZE) for job in JOBS for _ in range(REPEATS) for code in folders.items()]
    best = pd.DataFrame(rows).groupby(["job", "rows", "columns", "code"], sort=False)["seconds"].min()
    print(best.unstack())
    store(best.reset_index(), Path("results/previous.csv"), "python -m benchmarks.previous")
