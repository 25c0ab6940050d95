"""`associate` with a background on real studies, beside GEMMA: `python -m benchmarks.related`.

Writes results/related.csv and related-warnings.csv, and with `--gemma` only related-gemma.csv. That needs the program
`gemma` and an idle machine. The evidence page gives the sources of the studies.
"""

import argparse
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import norm

import phd_nb
from benchmarks.real_studies import positions, study
from benchmarks.storing import store

# The known gene of each trait: its name, its chromosome, its position in the map's unit, and what counts as near.
GENES = {
    "rice: amylose": ("Waxy", "6", 1.77e6, 5e5),
    "rice: seed_length": ("GS3", "3", 16.73e6, 5e5),
    "rice: root_na": ("HKT1;1", "4", 30.6e6, 5e5),
    "mice: hdl": ("Apoa2", "1", 92, 2),
    "mice: albino": ("Tyr", "7", 49, 2),
}
OTHERS = ("hyper", "hiv: AZT", "sex", "pickrell", "leukemia")
SEEDS = range(5)
Row = dict[str, Any]


def analysed(y: Any, X: Any, **options: Any) -> tuple[phd_nb.AssociateResult, list[str]]:
    """A result, and its warnings."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = phd_nb.associate(y, X, **{"nan_policy": "impute", "rng": 0, "progress": False} | options)
    return result, [str(each.message) for each in caught]


def trait_rows(name: str) -> Iterator[Row]:
    """The findings for one trait: without a background, with all columns in it, and by chromosome on each seed."""
    y, X, options = study(name)
    places = pd.read_csv(positions(name), dtype={"chromosome": str})
    gene, chromosome, position, near = GENES[name]
    is_near = (places["chromosome"] == chromosome) & ((places["position"] - position).abs() <= near)
    runs = [("none", 0, {}), ("all columns", 0, {"background": True})]
    runs += [("other chromosomes", seed, {"background": True, "positions": positions(name)}) for seed in SEEDS]
    for background, seed, own in runs:
        result, _ = analysed(y, X, rng=seed, **own, **options)
        hits = result.adjusted_pvalues <= 0.05
        yield {
            "study": name,
            "gene": gene,
            "background": background,
            "seed": seed,
            "hits": hits.sum(),
            "near_the_gene": (hits & is_near).sum(),
            "chromosomes": places["chromosome"][hits].nunique(),
            "inflation": result.inflation,
            "share": result.background_share,
        }


def warning_row(name: str) -> Row:
    """What is said of structure without a background; and for a study without a known gene, what one would leave."""
    y, X, options = study(name)
    result, warned = analysed(y, X, **options)
    notes = [note for note in result.notes if "background=True" in note]
    said = "nothing" if not notes else "a warning" if notes[0] in warned else "a note"
    row = {"study": name, "said": said, "hits": np.sum(result.adjusted_pvalues <= 0.05), "inflation": result.inflation}
    if name in OTHERS:
        row["with_background"] = np.sum(analysed(y, X, background=True, **options)[0].adjusted_pvalues <= 0.05)
    return row


def seconds_of(job: Callable[[], Any]) -> float:
    """The better of two runs."""
    times = []
    for _ in range(2):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def gemma_row(name: str, folder: Path) -> Row:
    """Both programs read the same PLINK files, and have all cores. GEMMA's kinship is of standardized markers too."""
    from bed_reader import to_bed

    y, X, options = study(name)
    places = pd.read_csv(positions(name), dtype=str)
    phenotypes = (y + 10).astype(str)  # PLINK takes some small numbers for codes
    about = {"pheno": phenotypes, "sid": X.columns, "chromosome": places["chromosome"]}
    to_bed(folder / "data.bed", X.to_numpy(float).round(), properties=about)
    covariates = [np.ones(len(y)), *(pd.factorize(each)[0] for each in options.values())]
    np.savetxt(folder / "covariates", np.column_stack(covariates))

    def gemma(*words: str) -> None:
        command = ["gemma", "-bfile", "data", "-maf", "0", "-miss", "1", "-o", "data", *words]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)

    def ours(by_chromosome: bool) -> phd_nb.AssociateResult:
        with warnings.catch_warnings(action="ignore"):
            table = phd_nb.read_table(folder / "data.bed")
        table.attrs = table.attrs if by_chromosome else {}
        always = np.column_stack(covariates)[:, 1:] if options else None
        return analysed(y.to_numpy(), table[X.columns], always=always, background=True)[0]

    tests = partial(gemma, "-k", "output/data.sXX.txt", "-c", "covariates", "-lmm")
    row = {"study": name, "kinship": seconds_of(partial(gemma, "-gk", "2")), "wald": seconds_of(partial(tests, "1"))}
    row["score"] = seconds_of(partial(tests, "3"))
    row |= {"all_columns": seconds_of(partial(ours, False)), "by_chromosome": seconds_of(partial(ours, True))}

    theirs = pd.read_csv(folder / "output/data.assoc.txt", sep="\t", index_col="rs")
    result = ours(False)
    statistics = pd.Series(result.statistics, result.features)
    signed = np.sign(theirs["beta"]) * norm.isf(theirs["p_score"] / 2)
    log = (folder / "output/data.log.txt").read_text()
    row["their_share"] = float(log.split("pve estimate in the null model =")[1].split()[0])
    return row | {"share": result.background_share, "correlation": abs(statistics.corr(signed))}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--gemma", action="store_true")
    command = "python -m benchmarks.related"
    if parser.parse_args().gemma:
        with tempfile.TemporaryDirectory() as folder:
            table = pd.DataFrame(gemma_row(name, Path(folder)) for name in GENES)
        store(table, Path("results/related-gemma.csv"), f"{command} --gemma")
    else:
        store(pd.DataFrame(row for name in GENES for row in trait_rows(name)), Path("results/related.csv"), command)
        store(pd.DataFrame(map(warning_row, [*GENES, *OTHERS])), Path("results/related-warnings.csv"), command)
