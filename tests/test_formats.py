"""The field's formats, also as a spreadsheet saves them again; and files that are too large."""

import gzip
import subprocess
import sys
import tracemalloc
from pathlib import Path

import h5py
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from scipy import sparse

import phd_nb

DATA = ROOT / "tests" / "data"
CASES = ROOT / "tests" / "cases"
LAYOUTS = [
    "featurecounts/counts.txt",
    "gct_description/expr.gct",
    "geo_series_matrix/GSE0_series_matrix.txt",
    "maxquant/proteinGroups.txt",
    "plink_minus9/geno.raw",
]
FORMS = {
    "UTF-16": lambda text: text.encode("utf-16"),
    "a mark and Windows line ends": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "empty rows": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "a title": lambda text: f"Study of March\n\n{text}".encode(),
    "compressed": lambda text: gzip.compress(text.encode()),
}
pytestmark = pytest.mark.filterwarnings("ignore:.*Zeros mean")


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", LAYOUTS)
def test_saved_again(tmp_path, name, form):
    sheet = "LFQ intensity" if "maxquant" in name else None
    (tmp_path / "saved").write_bytes(FORMS[form]((CASES / name).read_text()))
    found = phd_nb.read_table(tmp_path / "saved", sheet=sheet)
    pd.testing.assert_frame_equal(found, phd_nb.read_table(CASES / name, sheet=sheet))


@pytest.mark.parametrize("layout", ["csr", "csc"])
def test_sparse_anndata(tmp_path, layout):
    values = np.random.default_rng(0).poisson(0.8, size=(6, 4)).astype(float)
    matrix = sparse.csr_array(values).asformat(layout)
    with h5py.File(tmp_path / "cells.h5ad", "w") as file:
        file.update({f"X/{part}": getattr(matrix, part) for part in ("data", "indices", "indptr")})
        file["X"].attrs.update({"encoding-type": f"{layout}_matrix", "shape": values.shape})
        file.update({"obs/_index": list("abcdef"), "var/_index": list("wxyz")})
        file.update({"obs/arm/codes": [0, 1, 0, 1, -1, 0], "obs/arm/categories": ["drug", "placebo"]})
        file["obs"].attrs.update({"_index": "_index", "column-order": ["arm"]})
        file["var"].attrs["_index"] = "_index"
    frame = phd_nb.read_table(tmp_path / "cells.h5ad")
    np.testing.assert_array_equal(frame[list("wxyz")], values)
    assert frame["arm"].dropna().to_dict() == {"a": "drug", "b": "placebo", "c": "drug", "d": "placebo", "f": "drug"}


def test_an_awkward_workspace(frame):
    found = phd_nb.read_table(DATA / "awkward.RData")
    assert list(found) == ["yield", "site", "age"] and list(found["yield"]) == list(frame["yield"])
    assert found["site"].isna().sum() == 4 and found["age"].std() == pytest.approx(1)


def test_a_named_vector_is_paired_by_its_names(frame):
    assert phd_nb.read_table(DATA / "x-and-y.rda")["y"].to_dict() == frame["yield"].to_dict()


def test_annotation_stands_anywhere(cli, frame):
    matrix = frame.drop(columns="yield").T.rename_axis("gene")
    matrix.insert(7, "wavelength", np.arange(20) * 2.5 + 400)
    matrix.assign(note="a gene").to_csv("matrix.csv")
    frame[["yield"]].to_csv("sheet.csv")
    found = cli("inspect matrix.csv --transpose --samples sheet.csv --outcome yield")
    assert "16 rows (samples) and 20 columns" in found.out and "'wavelength', 'note' as annotation" in found.out


def test_ids_of_which_only_some_were_changed(cli, frame):
    frame.index = [f"{i}-T" if i % 2 else f"s{i}" for i in range(16)]
    frame[["yield"]].to_csv("sheet.csv", index_label="sample")
    changed = frame.drop(columns="yield").rename(lambda name: f"X{name}".replace("-", ".") if "-" in name else name)
    changed.T.to_csv("matrix.csv")
    found = cli("inspect matrix.csv --transpose --samples sheet.csv --outcome yield")
    assert "16 rows (samples)" in found.out and "Paired 8 sample ID(s)" in found.out


def test_log(cli, frame):
    counts = np.exp(4 + 2 * frame.drop(columns="yield")).round()
    frame[["yield"]].join(counts).to_csv("counts.csv")
    frame[["yield"]].join(np.log2(1 + counts)).to_csv("logs.csv")
    assert "Consider --log" in cli("inspect counts.csv --outcome yield").out
    cli("scan counts.csv --outcome yield --log --seed 1 --resamples 99 --out found.csv")
    cli("scan logs.csv --outcome yield --seed 1 --resamples 99 --out expected.csv")
    assert list(pd.read_csv("found.csv")["pvalue"]) == list(pd.read_csv("expected.csv")["pvalue"])


def test_an_unknown_binary_file_is_named_as_such(cli):
    Path("blob.dat").write_bytes(np.random.default_rng(0).bytes(4000))
    assert "unknown binary file" in cli("inspect blob.dat").err


def test_a_missing_library_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyreadstat", None)
    with pytest.raises(phd_nb.InputError, match=r"\[spss\]"):
        phd_nb.read_table(CASES / "spss" / "data.sav")


CAPPED = """
import resource, sys
from phd_nb.cli import main
from phd_nb.files import assembly
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 1500 * 2**20,) * 2)
sys.exit(main(["inspect", sys.argv[1]]))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="caps the memory as Linux does")
@pytest.mark.parametrize("name", ["sequence.rds", "huge.csv.gz"])
def test_too_large_is_refused_under_a_cap_on_memory(tmp_path, name):
    (tmp_path / "huge.csv.gz").write_bytes(gzip.compress((b"1," * 19_999 + b"1\n") * 100) * 60)  # 120 million cells
    path = DATA / name if name.endswith(".rds") else tmp_path / name
    found = subprocess.run([sys.executable, "-c", CAPPED, path], capture_output=True, text=True, check=False)
    assert found.returncode == 2 and "too large" in found.stderr


@pytest.mark.parametrize("transpose", [False, True])
def test_reading_makes_no_second_copy_of_the_numbers(tmp_path, transpose):
    numbers = np.random.default_rng(0).integers(100, size=(2000, 2000))
    names = [f"name{j}" for j in range(2000)]
    pd.DataFrame(numbers, index=names, columns=names).to_csv(tmp_path / "large.csv")
    read_table = phd_nb.read_table  # imported on first use
    tracemalloc.start()
    frame = read_table(tmp_path / "large.csv", transpose=transpose)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 2 * numbers.nbytes
    np.testing.assert_array_equal(frame, numbers.T if transpose else numbers)


COUNTS = "gene\ta\tb\tc\n{}g1\t174\t13\t335\ng2\t117\t{}\t139\ng3\t272\t390\t69\n{}"


@pytest.mark.parametrize(
    ("parts", "words"),
    [(("", "1.074", ""), "'1.074' .* is ambiguous"), (("", "7", "Total\t563\t410\t543\n"), "looks like a summary")],
)
def test_doubtful_counts_are_refused(tmp_path, parts, words):
    (tmp_path / "counts.tsv").write_text(COUNTS.format(*parts))
    with pytest.raises(phd_nb.InputError, match=words):
        phd_nb.read_table(tmp_path / "counts.tsv", transpose=True)


def test_a_row_of_units_is_no_feature(tmp_path):
    (tmp_path / "counts.tsv").write_text(COUNTS.format("\treads\treads\treads\n", "7", ""))
    with pytest.warns(UserWarning, match="no name and no numbers"):
        assert list(phd_nb.read_table(tmp_path / "counts.tsv", transpose=True, header_row=1)) == ["g1", "g2", "g3"]
