"""`locate`, SuSiE and max-T on studies with known answers: `python -m benchmarks.real_studies`.

Writes results/real-studies.csv. Needs the `bench` extra and the studies, whose sources the evidence page gives.
"""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import phd_nb
from benchmarks.locating import susie_sets
from benchmarks.planted import design_file
from benchmarks.storing import repeat, store
from phd_nb.foundations.ridge import with_means_in_gaps
from phd_nb.inputs.validation import Intake, prepare

STUDIES = ("hyper", "mice: hdl", "mice: albino", "hiv: AZT", "sex", "leukemia", "sorlie", "srbct")
STUDIES += ("rice: amylose", "rice: seed_length", "rice: root_na")
NOT_MEASURED = {"mice": 4, "rice": 3, "hiv": 5, "sex": 2, "sorlie": 2}  # how many of the first columns, if not one


def study(name: str) -> tuple[Any, pd.DataFrame, dict[str, Any]]:
    """The outcome, the columns and the options of one study."""
    file, _, outcome = name.partition(": ")
    table = pd.read_csv(design_file(file))
    y = table[outcome or table.columns[0]].dropna()
    table = table.loc[y.index]
    options: dict[str, Any] = {"always": table["sex"]} if outcome == "hdl" else {}
    if file == "sex":
        options["kind"] = "two-level"
    if file == "sorlie":
        y = phd_nb.Survival(y, table["status"])
    return y, table.iloc[:, NOT_MEASURED.get(file, 1) :], options


def filled_study(name: str) -> tuple[Any, pd.DataFrame, dict[str, Any]]:
    """The same, with its column's mean for each missing genotype."""
    y, X, options = study(name)
    return y, pd.DataFrame(with_means_in_gaps(X.to_numpy(float)), X.index, X.columns), options


def positions(name: str) -> Path | None:
    """The map of a study, if it has one."""
    path = design_file(name.partition(":")[0])
    path = path.with_name(path.name.replace(".csv.gz", ".map.csv"))
    return path if path.exists() else None


def located(name: str, seed: int) -> phd_nb.LocateResult:
    """The result of `locate`."""
    y, X, options = filled_study(name)
    with warnings.catch_warnings(action="ignore"):
        return phd_nb.locate(y, X, positions=positions(name), rng=seed, n_jobs=1, progress=False, **options)


def seed_run(name: str, seed: int) -> list[float]:
    """The number of signals, whether the chains converged, whether two chromosomes are named, and all probabilities."""
    result = located(name, seed)
    has_both = "4" in [each.chromosome for each in result.signals] and "1" in [
        each.chromosome for each in result.labelled_sets().values()
    ]
    return [len(result.signals), result.chains_agree, has_both, *result.probabilities]


def chromosomes_of(signal: phd_nb.Signal) -> str:
    """The lead's chromosome, and how many others the set reaches."""
    names = [name for name, *_ in signal.places]
    return "".join(names[:1]) + (f" and {len(names) - 1} more" if len(names) > 1 else "")


def in_brief(lead: str, size: int, chromosome: Any = None) -> str:
    """A set's lead, its chromosome, and how many more columns it has."""
    return lead + (f" (chr {chromosome})" if chromosome else "") + (f" +{size - 1}" if size > 1 else "")


def row(name: str) -> dict[str, Any]:
    """What the three methods say, and how far `locate` depends on the seed."""
    y, X, options = filled_study(name)
    result = located(name, 0)
    runs = repeat(seed_run, (name,), 10 if name == "hyper" else 5)
    chromosomes = result.genome.chromosomes if result.genome else [None] * X.shape[1]
    data = prepare(y, X, intake=Intake(each_column=True, single_precision=True), **options)
    sets = [
        members for each in data.outcomes for members in susie_sets(each.residuals.values, data.design.X.astype(float))
    ]
    marginal = phd_nb.associate(y, X, rng=0, progress=False, **options)
    hits = marginal.adjusted_pvalues <= 0.05
    groups = {"signals": result.signals, "others": result.diffuse + result.regions}
    return {
        "study": name,
        **{
            key: "; ".join(
                f"{each.of_class} {in_brief(each.lead, len(each.columns), chromosomes_of(each))}".strip()
                for each in found
            )
            for key, found in groups.items()
        },
        "susie": "; ".join(in_brief(X.columns[members[0]], len(members), chromosomes[members[0]]) for members in sets),
        "max_t": hits.sum(),
        "max_t_best": "; ".join(marginal.top(min(10, hits.sum()))["feature"]),
        "max_t_chromosomes": "; ".join(dict.fromkeys(filter(None, np.array(chromosomes)[hits]))),
        "seeds": len(runs),
        "fewest_signals": runs[:, 0].min(),
        "most_signals": runs[:, 0].max(),
        "converged": runs[:, 1].sum(),
        "with_4_and_1": runs[:, 2].sum(),
        "largest_range": np.ptp(runs[:, 3:], axis=0).max(),
    }


if __name__ == "__main__":
    store(pd.DataFrame(map(row, STUDIES)), Path("results/real-studies.csv"), "python -m benchmarks.real_studies")
