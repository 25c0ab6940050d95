"""Counts and few replicates, beside limma: `python -m benchmarks.replicates`.

Writes results/replicates.csv and replicates-mock.csv. Needs the real studies, and R with limma and edgeR. Reads go
through edgeR's filter, its size factors and voom; other values through limma with a trend. limma's answers to the mock
splits, which take most of the time, are kept among the checkpoints.
"""

import subprocess
import tempfile
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from joblib import Memory, Parallel, delayed

import phd_nb
from benchmarks.planted import design_file
from benchmarks.real_studies import positions
from benchmarks.storing import CHECKPOINTS, store

SEEDS = range(5)
MOCK_RUNS = 200
MOCK_SIZES = ((3, 3), (5, 5), (10, 10), (2, 4), (3, 9))  # the first group is thinned


class Job(NamedTuple):
    """One analysis, and the columns that are known to differ."""

    y: pd.Series
    X: pd.DataFrame
    options: dict[str, Any]
    known: list[str]


def known_columns(name: str) -> list[str]:
    """Those of a study."""
    if name == "pickrell":
        return list(pd.read_csv(positions(name)).query("chromosome in ['X', 'Y']")["column"])
    return list(pd.read_csv(design_file(name).with_name("known.csv")).query("study == @name")["column"])


def real_jobs() -> dict[str, Job]:
    """The studies with known answers."""
    airway, ups1, pickrell, brauer = (
        pd.read_csv(design_file(name)) for name in ("airway", "ups1", "pickrell", "brauer")
    )
    samples, unfiltered = phd_nb.load_airway(download=False)
    reads = {"normalize": "counts"}
    factors = pd.DataFrame({"is_leucine": brauer["nutrient"] == "L", "rate": brauer["rate"]})
    interaction = {"always": brauer[["nutrient", "rate"]], "moderate": True}
    jobs = {
        "airway": (airway["dex"], airway.iloc[:, 2:], reads | {"blocks": airway["cell"]}),
        "airway, unfiltered": (samples["dex"], unfiltered, reads | {"blocks": samples["cell"]}),
        "ups1": (ups1["amount"], ups1.iloc[:, 1:], {"moderate": True}),
        "pickrell": (pickrell["sex"], pickrell.iloc[:, 1:], reads),
        "brauer": (factors.prod(axis=1).astype(float), brauer.iloc[:, 2:], interaction),
    }
    return {name: Job(*job, known_columns(name.split(",")[0])) for name, job in jobs.items()}


def ours(job: Job, seed: int, n_resamples: int = 9999) -> tuple[phd_nb.AssociateResult, bool]:
    """The result of `associate`, and whether it warned."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = phd_nb.associate(
            job.y, job.X, n_resamples=n_resamples, rng=seed, n_jobs=1, progress=False, **job.options
        )
    return result, bool(caught)


def limma(jobs: list[Job]) -> list[pd.DataFrame]:
    """limma's table for each of the `jobs`."""
    with tempfile.TemporaryDirectory() as folder:
        for k, job in enumerate(jobs):
            terms = [job.options[name] for name in ("blocks", "always") if name in job.options]
            design = pd.concat(
                [pd.get_dummies(pd.DataFrame(each), drop_first=True) for each in (*terms, job.y)], axis=1
            )
            design.insert(0, "intercept", 1)
            design.astype(float).to_csv(f"{folder}/{k}.design.csv", index=False)
            job.X.T.to_csv(f"{folder}/{k}.x.csv")
        subprocess.run(["Rscript", Path(__file__).with_name("limma.R"), folder], check=True)
        return [pd.read_csv(f"{folder}/{k}.limma.csv", index_col=0) for k in range(len(jobs))]


def judged(statistics: pd.Series, qvalues: pd.Series, known: list[str]) -> dict[str, float]:
    """The calls of one method, and where the `known` columns are."""
    ranks = statistics.abs().rank(ascending=False, method="first").reindex(known)
    return {
        "calls": (qvalues <= 0.05).sum(),
        "known_called": (qvalues.reindex(known) <= 0.05).sum(),
        "known_on_top": (ranks <= len(known)).sum(),
        "worst_rank": ranks.max(),
    }


def real_rows(name: str, job: Job) -> list[dict[str, Any]]:
    """A row for limma, and one for each of our seeds."""
    (theirs,) = limma([job])
    rows = [{"method": "limma", **judged(theirs["t"], theirs["adj.P.Val"], job.known)}]
    for seed in SEEDS:
        result, warned = ours(job, seed)
        table = result.to_frame().set_index("feature")
        called = table.index[table["qvalue"] <= 0.05]
        agreement = {
            "also_limma": (theirs["adj.P.Val"].reindex(called) <= 0.05).mean(),
            "effects_correlate": table["difference"].corr(theirs["logFC"]) if "difference" in table else np.nan,
        }
        about = {"method": "associate", "seed": seed, "transform": result.transform, "warned": warned}
        rows.append(about | judged(table["statistic"], table["qvalue"], job.known) | agreement)
    return [{"study": name, "known": len(job.known), **row} for row in rows]


def mock_job(women: pd.DataFrame, sizes: tuple[int, int], kept: float, run: int) -> Job:
    """A random split of some of the `women`, in which the first group has `kept` a share of its reads."""
    rng = np.random.default_rng([run, *sizes, round(100 * kept)])
    reads = women.to_numpy()[rng.choice(len(women), sum(sizes), replace=False)]
    reads[: sizes[0]] = rng.binomial(reads[: sizes[0]], kept)
    y = pd.Series(np.repeat(["a", "b"], sizes))
    return Job(y, pd.DataFrame(reads, columns=women.columns), {"normalize": "counts"}, [])


def mock_jobs(sizes: tuple[int, int], kept: float, runs: range) -> list[Job]:
    """The split of each of the `runs`."""
    women = pd.read_csv(design_file("pickrell")).query("sex == 'female'").iloc[:, 1:]
    return [mock_job(women, sizes, kept, run) for run in runs]


def limma_calls(sizes: tuple[int, int], kept: float, runs: range) -> list[bool]:
    """Whether limma calls anything, in each of the `runs`."""
    return [(table["adj.P.Val"] <= 0.05).any() for table in limma(mock_jobs(sizes, kept, runs))]


def mock_runs(sizes: tuple[int, int], kept: float, runs: range) -> list[dict[str, Any]]:
    """For each of the `runs`, whether either method calls anything."""
    theirs = Memory(CHECKPOINTS / "limma", verbose=0).cache(limma_calls)(sizes, kept, runs)
    found = []
    for run, job, limma_has_calls in zip(runs, mock_jobs(sizes, kept, runs), theirs, strict=True):
        result, warned = ours(job, run, n_resamples=499)
        found.append(
            {
                "groups": "{} and {}".format(*sizes),
                "kept": kept,
                "transform": result.transform,
                "any_call": (result.qvalues <= 0.05).any(),
                "familywise": (result.adjusted_pvalues <= 0.05).any(),
                "raw": np.mean(result.pvalues <= 0.05),
                "warned": warned,
                "limma": limma_has_calls,
            }
        )
    return found


def mock_table() -> pd.DataFrame:
    """The mean of each figure, and the standard error of our difference from limma."""
    settings = [(sizes, 0.5) for sizes in MOCK_SIZES] + [(MOCK_SIZES[0], 1)]
    calls = [
        delayed(mock_runs)(*each, range(first, first + 50)) for each in settings for first in range(0, MOCK_RUNS, 50)
    ]
    runs = pd.DataFrame([row for rows in Parallel(-1)(calls) for row in rows])
    by_setting = runs.assign(excess=1 * runs["any_call"] - runs["limma"]).groupby(
        ["groups", "kept", "transform"], sort=False
    )
    return by_setting.mean().assign(excess_mc=by_setting["excess"].sem(), n_runs=MOCK_RUNS).reset_index()


if __name__ == "__main__":
    command = "python -m benchmarks.replicates"
    rows = Parallel(-1)(delayed(real_rows)(*each) for each in real_jobs().items())
    store(pd.DataFrame([row for some in rows for row in some]), Path("results/replicates.csv"), command)
    store(mock_table(), Path("results/replicates-mock.csv"), command)
