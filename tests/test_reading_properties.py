"""A random table is read back from each text format, and any input at all gives a table or an InputError."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import phd_nb

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def seeded(count):
    return settings(derandomize=True, deadline=None, max_examples=count, suppress_health_check=list(HealthCheck))


def in_rows(table, label, **about):
    """The features in rows, with the columns that describe them in front."""
    return pd.concat([pd.DataFrame(about, table.columns), table.T], axis=1).to_csv(sep="\t", index_label=label)


def olink_wide(table):
    ids = [f"OID{j}" for j in range(table.shape[1])]
    head = pd.DataFrame([table.columns, ids], ["Assay", "OlinkID"]).to_csv(header=False)
    return f"Study\nNPX data\n{head}\n{table.to_csv(header=False)}\nLOD{',1.5' * len(ids)}\n"


def long(table, sample, feature, value):
    return table.rename_axis(sample).reset_index().melt(sample, var_name=feature, value_name=value)


WRITERS = {
    "csv": lambda table: table.to_csv(index_label="id"),
    "tabs": lambda table: table.to_csv(sep="\t", na_rep="NA"),
    "decimal commas": lambda table: table.to_csv(sep=";", decimal=",", index_label="id"),
    "write.table": lambda table: table.to_csv(sep=" ", na_rep="NA", index_label=False),
    "GCT": lambda table: f"#1.2\n{table.shape[1]}\t{len(table)}\n" + in_rows(table, "Name", Description="na"),
    "GEO": lambda table: f"!series_matrix_table_begin\n{in_rows(table, 'ID_REF')}!series_matrix_table_end\n",
    "featureCounts": lambda table: in_rows(table, "Geneid", Chr="1", Start=5, End=90, Strand="+", Length=86),
    "MaxQuant": lambda table: in_rows(table.rename("iBAQ {}".format), "Protein IDs", **{"Intensity type": "x"}),
    "PLINK": lambda table: pd.concat(
        [pd.DataFrame({"FID": "f", "IID": table.index}, table.index), table], axis=1
    ).to_csv(sep=" ", na_rep="-9", index=False),
    "long": lambda table: long(table, "sample", "gene", "value").to_csv(index=False),
    "Olink long": lambda table: long(table, "SampleID", "Assay", "NPX").eval("OlinkID = Assay").to_csv(index=False),
    "Olink wide": olink_wide,
}


@pytest.mark.parametrize("form", WRITERS)
@seeded(6)
@given(seed=st.integers(0, 999), n=st.integers(5, 12), p=st.integers(3, 25), scale=st.sampled_from([1e-6, 1, 1e6]))
def test_a_random_table_reads_back(tmp_path, form, seed, n, p, scale):
    rng = np.random.default_rng(seed)
    table = pd.DataFrame(scale * rng.normal(size=(n, p)), [f"S{i}" for i in range(n)]).add_prefix("gène")
    table.iloc[rng.integers(1, n), rng.integers(1, p)] = np.nan
    (tmp_path / "data").write_text(WRITERS[form](table), "utf-8")
    found = phd_nb.read_table(tmp_path / "data", sheet="iBAQ" if form == "MaxQuant" else None)
    found = found.rename(lambda name: name.removeprefix("iBAQ "))
    pd.testing.assert_frame_equal(found, table, check_names=False, check_exact=True)


SAMPLES = sorted(
    path
    for path in (ROOT / "tests" / "cases").glob("*/*")
    if path.name not in ("cmd", "clean.csv", "samples.csv", "pheno.csv")
    and path.suffix in (".csv", ".txt", ".tsv", ".gct", ".cls", ".raw")
    and path.stat().st_size < 12_000
)
PIECES = [
    b"",
    b"\n",
    b"\t",
    b",",
    b'"',
    b"#",
    b" ",
    b"-",
    b"1e999",
    b"NA",
    b"\xff",
    b"9" * 30,
    b"\n\n",
    b"0/1",
    "\u2063".encode(),
]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 5, 200, 10**6]), st.sampled_from(PIECES)), max_size=4
)


def read_or_refuse(path, transpose):
    """Read within a bound on memory. A refusal must be ours, and not a stray error that was wrapped up."""
    tracemalloc.start()
    try:
        assert isinstance(phd_nb.read_table(path, transpose=transpose), pd.DataFrame)
    except phd_nb.InputError as error:
        assert error.__cause__ is None, repr(error.__cause__)
    finally:
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert peak < 10**8


@seeded(150)
@given(sample=st.sampled_from(SAMPLES), edits=EDITS, transpose=st.booleans())
def test_edited_files(tmp_path, sample, edits, transpose):
    content = sample.read_bytes()
    for where, length, piece in edits:
        start = int(where**3 * len(content))  # most often in the header
        content = content[:start] + piece + content[start + length :]
    (tmp_path / sample.name).write_bytes(content)
    read_or_refuse(tmp_path / sample.name, transpose)


@seeded(100)
@given(
    content=st.binary(max_size=60) | st.lists(st.sampled_from([*PIECES, b"a", b"b", b"1", b"2.5"])).map(b"".join),
    transpose=st.booleans(),
)
def test_any_bytes(tmp_path, content, transpose):
    (tmp_path / "data").write_bytes(content)
    read_or_refuse(tmp_path / "data", transpose)
