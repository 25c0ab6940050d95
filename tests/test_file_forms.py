"""The same data, saved in the ways that people save it, gives the same p-values."""

import gzip
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import phd_nb

FROM_R = Path(__file__).parent / "data"


def text(frame, **options):
    return frame.to_csv(lineterminator="\n", **options)


def with_gaps(frame):
    lines = [f",{line.replace(',', ',,', 1)}," for line in text(frame).splitlines()]
    return "\n".join(["", *lines[:5], "," * 24, "", *lines[5:], ",,"])


FORMS = {
    "clean": text,
    "no IDs": lambda f: text(f, index=False),
    "byte-order mark": lambda f: text(f, index=False).encode("utf-8-sig"),
    "UTF-16": lambda f: text(f, sep="\t").encode("utf-16"),
    "UTF-16 unmarked": lambda f: text(f).encode("utf-16-be"),
    "code page": lambda f: text(f).encode("cp1252"),
    "decimal commas": lambda f: text(f, sep=";", decimal=",", index=False),
    "quoted decimal commas": lambda f: text(f, decimal=","),
    "CRLF": lambda f: text(f).replace("\n", "\r\n"),
    "CR": lambda f: text(f).replace("\n", "\r"),
    "gzip": lambda f: gzip.compress(text(f, sep="\t").encode()),
    "Excel hint": lambda f: "sep=|\n" + text(f, sep="|"),
    "title": lambda f: "Trial 7, spring 2024\n\n" + text(f),
    "comments": lambda f: '# made with "care\n' + text(f).replace("\ns05", "\n# second plate, day 2\ns05"),
    "header as comment": lambda f: "# " + text(f, index=False),
    "footer": lambda f: text(f) + "Source: the lab\n",
    "gaps": with_gaps,
    "spaces and case": lambda f: text(f).replace(",", " , ").replace("yield", "YIELD"),
    "write.csv": lambda f: text(f.rename_axis(None), quoting=2),
    "write.table": lambda f: text(f, sep=" ", index_label=False, quoting=2),
    "no-break spaces": lambda f: text(f, sep=" ").replace(" ", "\u00a0", 21),
    "full-width digits": lambda f: text(f).replace("-0.", "－０．"),
    "write.table with tabs": lambda f: text(f.set_axis(range(1, 17)), sep="\t", index_label=False),
    "row numbers and IDs": lambda f: text(f.reset_index()),
    "numeric IDs": lambda f: text(f.set_axis(np.arange(16) * 37 % 101 + 900).rename_axis("PatientID")),
    "row numbers last": lambda f: text(f.assign(n=range(1, 17)), index=False),
    "xlsx": lambda f: f.to_excel("data.xlsx", startrow=2, startcol=1) or Path("data.xlsx").read_bytes(),
    "Parquet": lambda f: f.to_parquet(),
    "Parquet with an ID column": lambda f: f.reset_index().to_parquet(),
    "rds": lambda f: (FROM_R / "frame.rds").read_bytes(),
    "RData": lambda f: (FROM_R / "study.RData").read_bytes(),
}


def save(name, content):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)


def assert_same_scan(cli, frame, arguments):
    done = cli(f"scan {arguments} --outcome yield --seed 1 --resamples 199 --method DR --out out.csv")
    assert done.code == 0, done.err
    assert "16 rows" in done.err
    expected = phd_nb.scan(frame["yield"], frame.drop(columns="yield"), method="DR", n_resamples=199, rng=1)
    found = pd.read_csv("out.csv")
    assert tuple(found["feature"]) == expected.features
    np.testing.assert_allclose(found[["pvalue", "statistic"]].T, [expected.pvalues, expected.statistics], 1e-9)


@pytest.mark.parametrize("form", FORMS)
def test_form(cli, frame, form):
    save("data", FORMS[form](frame))
    assert_same_scan(cli, frame, "data")


@pytest.mark.parametrize("form", ["clean", "decimal commas with IDs", "write.table", "xlsx", "Parquet"])
def test_genes_in_rows(cli, frame, form):
    save("data", FORMS.get(form, lambda f: text(f, sep=";", decimal=","))(frame.T.rename_axis("gene")))
    assert_same_scan(cli, frame, "data --transpose")


def test_an_r_matrix_with_genes_in_rows(cli, frame):
    save("data", (FROM_R / "genes-in-rows.rds").read_bytes())
    assert_same_scan(cli, frame, "data --transpose")


@pytest.mark.parametrize("ids", [None, range(101, 117)])
def test_sample_sheet_in_another_order(cli, frame, ids):
    frame = frame if ids is None else frame.set_axis(ids).rename_axis("sample")
    save("genes", text(frame.drop(columns="yield").T.rename_axis("gene").assign(description="unknown")))
    save("sheet", text(frame[["yield"]].assign(remark=["ok", 3.5] * 8).sample(frac=1, random_state=0).reset_index()))
    assert_same_scan(cli, frame, "genes --transpose --drop description --samples sheet")


@pytest.mark.parametrize(
    ("content", "scores"),
    [
        ("id,score\nS1,\nS2,2.5\nS3,4\nS4,1\n", [np.nan, 2.5, 4, 1]),
        ("id,sex,score\nS1,f,\nS2,m,\nS3,f,4\nS4,m,1\n", [np.nan, np.nan, 4, 1]),
        ("id,score\nS1,3\nS2,2.5\nS3,4\nS4,\n", [3, 2.5, 4, np.nan]),
        ("```csv\nid,score\nS1,3\nS2,2.5\nS3,4\nS4,1\n```\n", [3, 2.5, 4, 1]),
        ("Trial 7\n#text,text,number\n#1,1,1\nid,sex,score\nS1,f,3\nS2,m,2\nS3,f,4\nS4,m,1\n", [3, 2, 4, 1]),
    ],
)
def test_narrow_sample_sheets(tmp_path, content, scores):
    save(tmp_path / "sheet", content)
    sheet = phd_nb.read_table(tmp_path / "sheet")
    assert list(sheet.index) == ["S1", "S2", "S3", "S4"]
    np.testing.assert_array_equal(sheet["score"], scores)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("id,a\n" + "s1,1\n" * 30 + "s2\0,2\n", "Line 32 holds a NUL"),
        ("a,b\n", "no rows"),
        ("1.5,2.5\n3.5,4.5\n0.5,1\n", "header_row="),
        ("id,a,b\nunit,mg,kg\ns1,1,2\ns2,3,4\n", "Lines 1, 2 could each be the header"),
        ("id,a\ns1,1\ns2,2,3\ns3,4\n", "has no name"),
        ("id,a,b\ns1,1,2\n#s2,2,3\ns3,4,5\n", "comment="),
        ("id;a\ns1;1,5\ns2;2.25\ns3;4,5\n", "'2.25' at line 3, column 2"),
        ("id;a\ns1;1.500\ns2;250\n", "decimal="),
        ("id,a,b,c\ns1,1_0,1,2\ns2,2,3,1\ns3,4,0,0\n", "'1_0' at line 2, column 2"),
        ("id,a\ns1,1.5\ns2,2\nTotal,3.5\n", "drop='Total'"),
        (b"PK\x03\x04 broken", "damaged"),
        (gzip.compress(b"a,b\n1,2\n")[:-6], "damaged"),
        (bytes(range(256)), "neither text"),
    ],
)
def test_refusal(tmp_path, content, message):
    save(tmp_path / "data", content)
    with pytest.raises(ValueError, match=message):
        phd_nb.read_table(tmp_path / "data")


def test_several_sheets(tmp_path, frame):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        frame.head(5).to_excel(book, sheet_name="pilot")
        frame.to_excel(book, sheet_name="main")
    with pytest.raises(ValueError, match="sheet="):
        phd_nb.read_table(tmp_path / "book.xlsx")
    np.testing.assert_array_equal(phd_nb.read_table(tmp_path / "book.xlsx", sheet="main"), frame)


def test_oversized_file(tmp_path):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(2 * 10**9)
    with pytest.raises(ValueError, match="too large"):
        phd_nb.read_table(tmp_path / "huge.csv")


@pytest.mark.parametrize("name", ["riboflavin.RData", "riboflavin.csv"])
def test_files_written_by_r(riboflavin, name):
    if not (path := Path(os.environ.get("PHD_NB_DATA", ""), name)).exists():
        pytest.skip(f"PHD_NB_DATA has no {name}")
    y, X = phd_nb.load_riboflavin()
    table = phd_nb.read_table(path)
    np.testing.assert_allclose(table, np.column_stack([y, X]), rtol=1e-13)
    assert list(table.columns[1:]) == list(X.columns) and list(table.index) == list(X.index)


def test_a_sheet_of_prose_gives_way(tmp_path, frame):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        pd.DataFrame(["Trial 7", "Ask the lab"]).to_excel(book, sheet_name="Read me", header=False, index=False)
        frame.to_excel(book, sheet_name="main")
    with pytest.warns(UserWarning, match="not the text in 'Read me'"):
        np.testing.assert_array_equal(phd_nb.read_table(tmp_path / "book.xlsx"), frame)


def test_two_unicode_forms_of_a_word_are_one_level(tmp_path):
    save(tmp_path / "data", "dose,site\n1.5,Orl\u00e9ans\n2.5,Orle\u0301ans\n3.5,Lyon\n4.5,Lyon\n0.5,Orl\u00e9ans\n")
    assert phd_nb.read_table(tmp_path / "data")["site"].value_counts().to_dict() == {"Orl\u00e9ans": 3, "Lyon": 2}
