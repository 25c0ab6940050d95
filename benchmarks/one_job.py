"""Times one job, and prints its seconds and memory: `python one_job.py JOB ROWS COLUMNS TESTED|FILE`.

It is run as a file, so that the search path decides which release it imports.
"""

import json
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import phd_nb


def study(n: int, p: int) -> tuple[Any, Any]:
    """Columns that share five factors and follow their neighbours, and an outcome that three of them drive."""
    rng = np.random.default_rng(0)
    X = rng.normal(size=(n, p))
    for j in range(1, p):
        X[:, j] = 0.7 * X[:, j - 1] + 0.51**0.5 * X[:, j]
    for row in X:
        row += rng.normal(size=5) @ np.random.default_rng(1).normal(0, 0.3, (5, p))
    return X[:, [0, p // 3, 2 * p // 3]].sum(axis=1) + rng.normal(size=n), X


def susie(y: Any, X: Any) -> None:
    """SuSiE with ten effects."""
    import pysusie

    pysusie.susie(X, y, L=10)


def nilearn(y: Any, X: Any) -> None:
    """nilearn's max-T on all cores, with as many permutations as `associate` has."""
    from nilearn.mass_univariate import permuted_ols

    permuted_ols(y[:, None], X, n_perm=9999 if len(y) > 40 else 9, random_state=0, n_jobs=-1, verbose=0)


def product(y: Any, X: Any) -> None:
    """The bare product of X with 9,999 vectors, in double precision and on all cores."""
    vectors = np.random.default_rng(0).normal(size=(500, len(y)))
    products = np.empty((500, X.shape[1]))
    for _ in range(20):
        np.matmul(vectors, X, out=products)


def diabetes_level(y: Any, X: Any) -> None:
    """The default level check on the README's data. The simulated `X` only says whether this is the small run."""
    outcome, table = phd_nb.load_wide_diabetes()
    size = {"n_simulations": 5} if len(X) <= 40 else {}
    phd_nb.check_level(outcome, table["bp"], table.drop(columns="bp"), rng=0, progress=False, **size)


def read_with_library(path: str) -> Any:
    """The genotypes and their names, as the format's own library gives them."""
    if path.endswith(".bed"):
        from bed_reader import open_bed

        with open_bed(path) as file:
            return file.read(), file.iid, file.sid, file.chromosome, file.bp_position, file.allele_1
    from cyvcf2 import VCF

    records = [
        (record.gt_types.astype(np.float32), record.ID, record.CHROM, record.POS) for record in VCF(path, gts012=True)
    ]
    return np.array([record[0] for record in records]), records


def of_kind(kind: str, y: Any) -> Any:
    """`y`, cut into an outcome of this `kind`."""
    scores = (y - y.mean()) / y.std()
    if kind == "survival":
        return phd_nb.Survival(np.exp(-scores), np.arange(len(y)) % 3 > 0)
    cuts = {
        "two-level": [0],
        "ordered": [-0.8, 0, 0.8],
        "classes": [-0.5, 0.5],
        "count": np.log(np.arange(1, 99)) - 0.5,
    }
    return np.digitize(scores, cuts[kind])


JOBS: dict[str, Callable[..., Any]] = {
    "scan": lambda *data: phd_nb.scan(*data, rng=0, progress=False),
    "scan with Holm": lambda *data: phd_nb.scan(*data, adjust="holm", rng=0, progress=False),
    "scan with DR": lambda *data: phd_nb.scan(*data, method="DR", rng=0, progress=False),
    "Westfall-Young": lambda *data: phd_nb.scan(*data, method="FLH1", adjust="westfall-young", rng=0, progress=False),
    "one test": lambda y, X: phd_nb.freedman_lane_hd(y, X[:, 0], X[:, 1:], n_resamples=1_999_999, rng=0),
    "level check": lambda y, X: phd_nb.check_level(y, X[:, 0], X[:, 1:], n_simulations=50, rng=0, progress=False),
    "level check of the README": diabetes_level,
    "locate": lambda y, X: phd_nb.locate(y, X, rng=0, progress=False),
    "susie": susie,
    "associate": lambda y, X: phd_nb.associate(y, X, rng=0, progress=False),
    "associate in pairs": lambda y, X: phd_nb.associate(y, X, blocks=np.arange(len(y)) // 2, rng=0, progress=False),
    "associate in clusters": lambda y, X: phd_nb.associate(
        y, X, clusters=np.arange(len(y)) // 2, rng=0, progress=False
    ),
    "double selection": lambda y, X: phd_nb.double_selection(y, X[:, 0], X[:, 1:], rng=0),
    "nilearn": nilearn,
    "product": product,
}


def megabytes(field: str) -> float:
    """The memory of this process as Linux reports it: VmRSS now, or VmHWM at its peak."""
    status = Path("/proc/self/status")
    return int(status.read_text().split(f"{field}:")[1].split()[0]) * 1024 / 1e6 if status.exists() else np.nan


def prepared(job: str, n: int, p: int, last: str) -> Callable[[], Any]:
    """The job, with its data made, and its code loaded by a small run."""
    if job in ("read", "library"):
        read = phd_nb.read_table if job == "read" else read_with_library
        read(str(Path(last).with_stem("small")))
        return lambda: read(last)
    job, _, kind = job.partition(": ")
    if kind:
        function = getattr(phd_nb, job)
        small, large = ((of_kind(kind, y), X) for y, X in (study(40, 600), study(n, p)))
        function(*small, kind=kind, rng=0, progress=False)
        return lambda: function(*large, kind=kind, rng=0, progress=False)
    JOBS[job](*study(40, 600))  # wide enough for Holm to need further resamples
    if last.endswith(".npy"):
        y, X = np.load(Path(last).with_stem("y")), np.load(last)
        return lambda: JOBS[job](y, X)
    y, X = study(n, p)
    tested = int(last)
    data = (y, X) if tested == p else (y, X[:, :tested], X[:, tested:])
    return lambda: JOBS[job](*data)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    run = prepared(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4])
    before = megabytes("VmRSS")
    start = time.perf_counter()
    run()
    seconds = time.perf_counter() - start
    print(json.dumps({"seconds": seconds, "megabytes": megabytes("VmHWM"), "megabytes_before": before}))
