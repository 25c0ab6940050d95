"""A random table is read back from each text format, and any input at all gives a table or an InputError."""

import tracemalloc

import h5py
import numpy as np
import pandas as pd
import pyreadstat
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
    "FragPipe": lambda table: in_rows(
        pd.concat([table.rename("{} Intensity".format), table.rename("{} Spectral Count".format) * 0]), "Protein"
    ),
    "GenomeStudio": lambda table: in_rows(
        pd.concat([table.rename("Detection-{}".format) * 0, table.rename("{}.AVG_Signal".format)]),
        "PROBE_ID",
        SYMBOL="x",
    ),
    "TASSEL": lambda table: table.to_csv(sep="\t", na_rep="-999", index_label="<Trait>"),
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


def typed_table(seed, n):
    """Numbers with a gap, and two categories whose levels are in no alphabetical order."""
    rng = np.random.default_rng(seed)
    table = pd.DataFrame(rng.normal(size=(n, 3)), [f"s{i}" for i in range(n)]).add_prefix("g")
    table.iloc[rng.integers(n), 1] = np.nan
    for name, is_ordered in (("site", False), ("grade", True)):
        codes = rng.permutation(np.append(np.arange(n - 1) % 3, -1))
        table.insert(0, name, pd.Categorical.from_codes(codes, rng.permutation(["low", "middle", "high"]), is_ordered))
    return table


def with_codes(table):
    """The categories as numbers and the IDs as a column, with the labels of the numbers."""
    labels = {name: dict(enumerate(table[name].cat.categories)) for name in ("grade", "site")}
    coded = table.assign(**{name: table[name].cat.codes.replace(-1, np.nan) for name in labels})
    return coded.rename_axis("id").reset_index(), labels


def write_spss(table, path):
    coded, labels = with_codes(table)
    pyreadstat.write_sav(coded, path, variable_value_labels=labels, variable_measure={"grade": "ordinal"})


def write_h5ad(table, path):
    """As the AnnData format is specified."""
    with h5py.File(path, "w") as file:
        file["X"] = table.iloc[:, 2:].to_numpy()
        for name, index, columns in (("obs", table.index, ["grade", "site"]), ("var", table.columns[2:], [])):
            file[f"{name}/_index"] = list(index)
            file[name].attrs.update({"_index": "_index", "column-order": columns})
            for column in columns:
                file[f"{name}/{column}/codes"] = table[column].cat.codes.to_numpy()
                file[f"{name}/{column}/categories"] = list(table[column].cat.categories)
                file[f"{name}/{column}"].attrs["ordered"] = table[column].cat.ordered


# Each writer, and whether its format can store the levels, and that they are ordered.
TYPED_WRITERS = {
    "parquet": (lambda table, path: table.to_parquet(path), True, True),
    "h5ad": (write_h5ad, True, True),
    "sav": (write_spss, True, True),
    "dta": (lambda table, path: table.rename_axis("id").to_stata(path), True, False),
    "xlsx": (lambda table, path: table.to_excel(path, index_label="id"), False, False),
    "csv": (lambda table, path: table.to_csv(path, index_label="id"), False, False),
}


def assert_same(found, table, has_levels=True, has_order=True):
    assert list(found.index) == list(table.index) and list(found) == list(table)
    for name, column in table.items():
        if column.dtype != "category":
            assert found[name].to_numpy() == pytest.approx(column.to_numpy(), rel=1e-14, nan_ok=True)
            continue
        levels = list(column.cat.categories)
        assert list(found[name].cat.categories) == (levels if has_levels else sorted(levels))
        assert found[name].cat.ordered == (has_order and column.cat.ordered)
        assert list(found[name].astype(object).fillna("")) == list(column.astype(object).fillna(""))


@pytest.mark.parametrize("form", TYPED_WRITERS)
@seeded(4)
@given(seed=st.integers(0, 999), n=st.integers(7, 14))
def test_each_format_gives_the_same_data_types_and_levels(tmp_path, form, seed, n):
    write, *abilities = TYPED_WRITERS[form]
    table = typed_table(seed, n)
    write(table, tmp_path / f"data.{form}")
    assert_same(phd_nb.read_table(tmp_path / f"data.{form}"), table, *abilities)


@pytest.mark.parametrize("form", ["frame", "dgelist", "elist", "expressionset", "experiment"])
def test_so_does_each_object_that_r_wrote(form):
    """The table of `make_bioconductor.R`."""
    table = pd.DataFrame(np.arange(1, 25).reshape(6, 4) ** 2 % 37 + 1.0, range(1, 7), range(1, 5))
    table = table.rename(index="s{}".format, columns="g{}".format)
    table.insert(0, "age", [30.5, 41, 52, 63, 74, 25])
    table.insert(0, "site", pd.Categorical(["south", "north"] * 3, ["south", "north"]))
    table.insert(0, "grade", pd.Categorical(["low", "middle", "high"] * 2, ["low", "middle", "high"], ordered=True))
    for options in ({}, {"categorical": ["grade"]}):
        found = phd_nb.read_table(ROOT / "tests" / "data" / f"typed-{form}.rds", **options)
        assert_same(found.drop(columns=["lib.size", "norm.factors"], errors="ignore"), table)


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
