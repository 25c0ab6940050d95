"""The same genotypes in every format, and each stated rule."""

import bz2
import gzip
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from bed_reader import to_bed
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import phd_nb
from phd_nb.files.formats import genotypes

HEAD = '##fileformat=VCFv4.2\n##FORMAT=<ID=GT,Number=1,Type=String,Description="">\n'
DOSAGE = '##FORMAT=<ID=DS,Number=A,Type=Float,Description="">\n'
COLUMNS = "#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT"


def study(seed, n=9, p=7):
    """Counts of the rarer allele G against A, with some gaps. Variant j lies at 100 (j + 1), on chromosome 1 or 2."""
    rng = np.random.default_rng(seed)
    counts = np.array([rng.permutation([0] * (n - 3) + [1, *rng.choice([0, 1, 2, np.nan], 2)]) for _ in range(p)]).T
    return pd.DataFrame(counts, [f"s{i}" for i in range(n)], [f"v{j}" for j in range(p)])


def places(table):
    return [(1 + (j > 3), name, 100 * (j + 1)) for j, name in enumerate(table)]


def spelled(counts, words, missing):
    return [missing if np.isnan(count) else words[int(count)] for count in counts]


def lines(rows, delimiter=" "):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def people(table):
    return [("fam", name, 0, 0, 1, -9) for name in table.index]


def vcf_text(table, words=("0/0", "0/1", "1/1")):
    records = [
        (c, at, name, "A", "G", ".", ".", ".", "GT", *spelled(table[name], words, "./."))
        for c, name, at in places(table)
    ]
    return HEAD + lines([[*COLUMNS.split(), *table.index], *records], "\t")


def cross_rows(table):
    chromosomes, _, positions = zip(*places(table), strict=True)
    rows = [(i / 2, name, *spelled(table.loc[name], "AHB", "-")) for i, name in enumerate(table.index)]
    return [("trait", "id", *table), ("", "", *chromosomes), ("", "", *positions), *rows]


def write(form, table, folder):
    """Write `table` in one form, and return the path to read."""
    pairs = ("A A", "G A", "G G")
    texts = {
        "vcf": vcf_text(table),
        "phased.vcf": vcf_text(table, ("0|0", "1|0", "1|1")),
        "windows.vcf": "\ufeff" + vcf_text(table).replace("\n", "\r\n\r\n"),
        "headless.txt": vcf_text(table).removeprefix(HEAD).replace("\t", ";"),
        "ped": lines((*person, *spelled(table.loc[person[1]], pairs, "0 0")) for person in people(table)),
        "map": lines((c, name, 0, at) for c, name, at in places(table)),
        "tped": lines((c, name, 0, at, *spelled(table[name], pairs, "0 0")) for c, name, at in places(table)),
        "tfam": lines(people(table)),
        "cross.csv": lines(cross_rows(table), ","),
        "german.csv": lines(cross_rows(table), ";").replace(".", ",") + "The end\n",
        "turned.csv": lines(zip(*cross_rows(table), strict=True), ","),
        "traw": lines(
            [("CHR", "SNP", "(C)M", "POS", "COUNTED", "ALT", *table.index)]
            + [(c, name, 0, at, "G", "A", *spelled(table[name], "012", "NA")) for c, name, at in places(table)],
            "\t",
        ),
    }
    for ending, text in texts.items():
        Path(folder, f"g.{ending}").write_bytes(text.encode())
    Path(folder, "g.vcf.gz").write_bytes(gzip.compress(texts["vcf"].encode()))
    Path(folder, "g.vcf.bz2").write_bytes(bz2.compress(texts["vcf"].encode()))
    chromosomes, names, positions = zip(*places(table), strict=True)
    variants = {"chromosome": chromosomes, "sid": names, "bp_position": positions}
    alleles = {"allele_1": ["G"] * len(names), "allele_2": ["A"] * len(names)}
    to_bed(Path(folder, "g.bed"), table.to_numpy(copy=True), {"iid": list(table.index), **variants, **alleles})
    return Path(folder, f"g.{form}")


FORMS = [
    "vcf",
    "vcf.gz",
    "vcf.bz2",
    "phased.vcf",
    "windows.vcf",
    "headless.txt",
    "bed",
    "ped",
    "tped",
    "traw",
    "cross.csv",
    "german.csv",
    "turned.csv",
]


@pytest.mark.parametrize("form", FORMS)
@settings(derandomize=True, deadline=None, max_examples=4, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(seed=st.integers(0, 999))
def test_every_form_reads_back(tmp_path, form, seed):
    table = study(seed)
    path = write(form, table, tmp_path)

    def read(**options):
        return phd_nb.read_table(path, **options).filter(regex="^v").astype(float).rename_axis(None)

    pd.testing.assert_frame_equal(read(), table)
    pd.testing.assert_frame_equal(read(region="chr1:200-300"), table[["v1", "v2"]])
    assert list(read(region="2")) == ["v4", "v5", "v6"]
    least = float(table.mean().median() / 2)
    assert list(read(maf=least)) == list(table.columns[table.mean() / 2 >= least])


@pytest.mark.parametrize("form", ["vcf", "bed", "ped", "cross.csv"])
def test_positions_and_alleles_reach_the_results(cli, tmp_path, form):
    table = study(0, n=60).fillna(0).assign(v5=np.resize([0.0, 0, 1, 0, 2], 60))
    y = 9 * table["v5"] + np.random.default_rng(0).normal(size=60)
    path = write(form, table, tmp_path)
    allele = "B" if form == "cross.csv" else "G"
    signal = phd_nb.locate(y, phd_nb.read_table(path)[list(table)], rng=0, progress=False).signals[0]
    assert (signal.lead, signal.chromosome, signal.start, signal.counted_allele) == ("v5", "2", 600, allele)
    assert signal.unit == ("cM" if form == "cross.csv" else "bp")
    y.rename("y").to_csv("sheet.csv", index_label="id")
    for command in ("associate", "scan", "locate"):
        assert cli(f"{command} {path} --samples sheet.csv --outcome y --resamples 99 --out out.csv").code == 0
        row = pd.read_csv("out.csv").set_index("feature").loc["v5"]
        assert list(row[["chromosome", "position", "counted_allele"]]) == [2, 600, allele]
    done = cli(f"associate {path} --samples sheet.csv --outcome y --resamples 99 --background --out out.json")
    assert "without the chromosome that was tested" in " ".join(done.out.split()) and " 600 " in done.out
    assert 0 < json.loads(Path("out.json").read_text("utf-8"))["settings"]["background_share"] < 1


def read_records(tmp_path, *records):
    rows = [f"{COLUMNS} a b c", *records]
    (tmp_path / "g.vcf").write_text(HEAD + DOSAGE + lines((row.split() for row in rows), "\t"))
    return phd_nb.read_table(tmp_path / "g.vcf")


def test_the_rules_of_vcf(tmp_path):
    found = read_records(
        tmp_path,
        "1 1 several A G,T . . . GT 0/1 1/2 2/2",
        "1 2 haploid A G . . . GT 0 1 0/1",
        "1 3 gaps A G . . . GT ./1 . 1/1",
        "1 4 dosage A G . . . GT:DS 0/0:0.25 0/1:. ./.:.",
        "1 5 only A G . . . DS 0.5 1.5 .",
        "1 6 nothing A . . . . GT 0/0 0/0 0/0",
        "1 7 . A AT . low . GT 0/0 0/1 0/0",
        "1 8 twice A G . . . GT 0/0 0/1 0/0",
        "1 8 twice A C . . . GT 0/1 0/0 0/0",
    )
    expected = {
        "several:G": [1, 1, 0],
        "several:T": [0, 1, 2],
        "haploid": [0, 2, 1],
        "gaps": [np.nan, np.nan, 2],
        "dosage": [0.25, 1, np.nan],
        "only": [0.5, 1.5, np.nan],
        "1:7:A:AT": [0, 1, 0],
        "twice:G": [0, 1, 0],
        "twice:C": [1, 0, 0],
    }
    pd.testing.assert_frame_equal(found, pd.DataFrame(expected, list("abc"), dtype=np.float32))
    notes = " ".join(found.attrs["notes"])
    for counted in (
        "1 site(s) with several",
        "2 haploid",
        "2 record(s) were read as",
        "1 site(s) without",
        "1 record(s) that failed",
        "3 variant(s) have missing",
    ):
        assert counted in notes


@pytest.mark.parametrize(
    "record", ["1 2 short A G . . . GT 0/0", "1 2 beyond A G . . . GT 0/0 0/2 0/0", "1 2 none A G"]
)
def test_a_broken_record_is_refused(tmp_path, record):
    with pytest.raises(phd_nb.InputError):
        read_records(tmp_path, "1 1 fine A G . . . GT 0/0 0/1 1/1", record, "1 3 last A G . . . GT 0/0 0/1 1/1")


def test_files_that_were_cut_short_are_refused(tmp_path):
    write("bed", study(0, n=40, p=3000), tmp_path)
    for name in ("g.vcf.gz", "g.bed"):
        (tmp_path / name).write_bytes((tmp_path / name).read_bytes()[:-2000])
        with pytest.raises(phd_nb.InputError):
            phd_nb.read_table(tmp_path / name)
    (tmp_path / "g.fam").unlink()
    with pytest.raises(phd_nb.InputError, match="needs the file g.fam"):
        phd_nb.read_table(tmp_path / "g.bed")


@pytest.mark.parametrize("form", ["vcf.gz", "bed"])
def test_the_limit_counts_what_is_selected(tmp_path, monkeypatch, form):
    path = write(form, study(0, p=600), tmp_path)
    monkeypatch.setattr(genotypes, "MAX_CALLS", 100)
    assert phd_nb.read_table(path, region="1").shape == (9, 4)
    with pytest.raises(phd_nb.InputError, match="too large.*region"):
        phd_nb.read_table(path)


def test_calls_in_a_plain_table_are_counted(tmp_path):
    (tmp_path / "calls.csv").write_text("id,y,snp\na,1.5,0|1\nb,2.5,1|0\nc,0.5,./.\nd,1.0,1/1\n")
    np.testing.assert_array_equal(phd_nb.read_table(tmp_path / "calls.csv")["snp"], [1, 1, np.nan, 2])


@pytest.mark.parametrize("header", ["FID IID status\n", "#FID IID status\n", ""])
def test_phenotypes_of_cases_and_controls(cli, tmp_path, header):
    table = study(0, n=12).fillna(0)
    path = write("bed", table, tmp_path)
    Path("p.pheno").write_text(
        header + lines(("0", name, [1, 2, 1, 2, 0, -9][i % 6]) for i, name in enumerate(table.index))
    )
    found = cli(f"associate {path} --samples p.pheno --outcome {'status' if header else 'PHENO1'} --nan-policy omit")
    assert "missing in 4 cell(s)" in found.err and "8 samples" in found.out


def test_two_columns_that_both_hold_the_ids_are_not_guessed_at(cli):
    ids = [11, 25, 31, 47, 52]
    pd.DataFrame({"sample": ids, "gene": [0.1, 0.5, 0.3, 0.9, 0.2]}).to_csv("data.csv", index=False)
    pd.DataFrame({"family_id": ids[::-1], "person_id": ids, "y": [1.5, 2, 3, 4, 5]}).to_csv("sheet.csv", index=False)
    assert "both hold the sample IDs" in cli("inspect data.csv --samples sheet.csv --outcome y").err
