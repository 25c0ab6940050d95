"""`associate`, `locate` and the genotype readers beside other libraries: `python -m benchmarks.libraries`.

Writes results/libraries.csv. Needs the `bench` extra, the mice study, 1 GB of disk and an idle machine.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.planted import KINDS
from benchmarks.processes import Row, measure
from benchmarks.real_studies import study
from benchmarks.storing import store

HERE = Path.cwd()


def write_genotypes(folder: Path, stem: str, n: int, p: int) -> None:
    """A .bed and a VCF of the same random genotypes, which repeat after 500 variants."""
    from bed_reader import to_bed

    counts = np.random.default_rng(0).binomial(2, 0.3, (500, n)).astype(np.int8)
    to_bed(folder / f"{stem}.bed", np.tile(counts, (p // 500, 1)).T)
    calls = ["\t".join(np.array(["0/0", "0/1", "1/1"])[row]) for row in counts]
    with (folder / f"{stem}.vcf").open("w") as file:
        file.write('##fileformat=VCFv4.2\n##contig=<ID=1>\n##FORMAT=<ID=GT,Number=1,Type=String,Description="">\n')
        file.write(
            "\t".join(["#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT", *(f"s{i}" for i in range(n))]) + "\n"
        )
        file.writelines(f"1\t{j + 1}\tv{j}\tA\tG\t.\t.\t.\tGT\t{calls[j % 500]}\n" for j in range(p))


def measurements(folder: Path) -> Iterator[Row]:
    """All rows of the table. Files go into the `folder`."""
    for job in ("associate", "product", "nilearn", *(f"associate: {kind}" for kind in KINDS)):
        yield measure("today", HERE, job, 200, 20_000)
    for job in ("associate", "product"):  # nilearn would take half an hour
        yield measure("today", HERE, job, 1000, 200_000)

    y, X, options = study("mice: hdl")
    np.save(folder / "y.npy", y - y.groupby(options["always"]).transform("mean"))
    np.save(folder / "X.npy", np.ascontiguousarray(X, float))
    for job in ("locate", "susie"):
        yield measure("today", HERE, job, *X.shape, folder / "X.npy")
        yield measure("today", HERE, job, 500, 20_000)
        yield measure("today", HERE, job, 500, 200_000)
    for job in ("locate", *(f"locate: {kind}" for kind in KINDS)):
        yield measure("today", HERE, job, 200, 20_000)

    write_genotypes(folder, "small", 20, 500)
    write_genotypes(folder, "large", 2000, 100_000)
    for ending in ("bed", "vcf"):
        for job in ("library", "read"):
            yield measure("today", HERE, job, 2000, 100_000, folder / f"large.{ending}") | {"job": f"{job}: {ending}"}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        table = pd.DataFrame(measurements(Path(folder)))
    store(
        table.drop(columns=["code", "timed_columns"]), Path("results/libraries.csv"), "python -m benchmarks.libraries"
    )
