"""Each folder of `cases/` has the shape of a real file or of a user's report, and the command that met a fault."""

import json
import re
import shlex
import shutil

import pandas as pd
import pytest
from conftest import ROOT

import phd_nb

CASES = ROOT / "tests" / "cases"
QUICK = "--seed 1 --resamples 199 --jobs 1"

# The cases that must give the p-values of their clean.csv, each with words that the output must hold.
LIKE_THE_CLEAN_FILE = {
    "entrez_column_as_sample": "Left out 'Entrez_Gene_Id' as annotation",
    "featurecounts": "'bam/S01.bam' with 'S01'",
    "gct_description": "Left out 1 column(s) that describe the features",
    "geo_series_matrix": "Took 'score' from",
    "h5ad": "(AnnData)",
    "maxquant": "'LFQ intensity S01'",
    "patient_vs_sample_barcode": "'AB-01-0001-01' with 'AB-01-0001'",
    "plink_family_ids": "Took 'IID' as sample IDs",
    "plink_minus9": "missing in 3 cell(s) of PHENOTYPE",
    "r_mangled_ids": "'X1.T' with '1-T'",
    "rda_x_and_y": "Took 'y' from",
    "sheet_hash_header": "Left out 4 comment line(s)",
    "spss": "(SPSS)",
    "stata": "(Stata)",
    "text_outcome": "coded 1",
    "excel_typed_numbers": "(xlsx)",
    "expression_set": "Took 'score' from",
    "gct_with_cls": "by position",
    "htseq_summary_rows": "'__no_feature'",
    "label_row_under_header": "coded 1",
    "maxquant_decoy_column": "marked decoy(s)",
    "missing_code_written_as_float": "Omitted",
    "name_class_header": "coded 1",
    "olink_long": "Read a long table",
    "olink_wide": "Took 8 assays",
    "plink_bed": "the allele A1",
    "plink_fid_paired_with_iid": "column 'IID'",
    "plink_pheno_file_minus9": "cell(s) of score",
    "rqtl_cross": "the allele B",
    "star_summary_rows": "'N_unmapped'",
    "stata_repeated_labels": "(Stata)",
    "vcf_format_fields": "the ALT allele",
    "vcf_genotypes": "the ALT allele",
    "vcf_missing_call": "have missing calls",
    "vcf_no_ids": "1:86615:C:G",
    "vcf_phased": "the ALT allele",
    "row_numbers_paired_by_prefix": "Joined on the main file's column 'line'",
    "tassel_minus999": "TASSEL's code -999",
    "hapmap_genotypes": "the second allele",
    "vcf_probabilities": "expected counts (GP)",
    "edger_dgelist": "Took 'score' from",
    "se_matrix_in_coldata": "which hold matrices or lists",
    "fragpipe_combined_protein": "'S01 MaxLFQ Intensity'",
}


@pytest.fixture
def case(cli, tmp_path):
    """Copies a case into the working folder, and returns its command."""

    def command_of(name):
        shutil.copytree(CASES / name, tmp_path, dirs_exist_ok=True)
        return " ".join(shlex.split((CASES / name / "cmd").read_text())[1:])

    return command_of


@pytest.mark.parametrize(("name", "words"), LIKE_THE_CLEAN_FILE.items())
def test_gives_the_pvalues_of_the_clean_file(cli, case, name, words):
    command = case(name).split()
    outcome = command[command.index("--outcome") + 1]
    found = cli(f"{' '.join(command)} --nan-policy omit --out found.csv")
    assert found.code == 0 and words in found.err + found.out
    kind = (
        "two-level" if "coded 1" in found.err + found.out else "numeric"
    )  # the clean file has the two words as 0 and 1
    twin = f"scan clean.csv --outcome {outcome} --kind {kind} {QUICK} --nan-policy omit"
    assert cli(f"{twin} --out expected.csv").code == 0
    assert list(pd.read_csv("found.csv")["pvalue"]) == list(pd.read_csv("expected.csv")["pvalue"])


@pytest.mark.parametrize(
    ("name", "code", "words"),
    [
        ("between_subject", 2, "--clusters"),
        ("class_codes_outcome", 0, "treated as a quantity"),
        ("missing_one_percent", 0, "--nan-policy omit-columns, or fill in their means with --nan-policy impute"),
        ("parquet_index", 0, "Took 'time' as sample IDs"),
        ("plink_minus9", 2, "Missing values"),
        ("r_duplicate_names", 2, "'TP53' is a duplicate"),
        ("stray_level", 2, "'male.' at line 2, column 3 is also spelled 'male'"),
        ("survival", 0, "To allow for censoring, use --event"),
        ("covariates_already_regressed_out", 0, "with those covariates in `--always`"),
        ("outcome_among_columns", 0, "Leave it out with --drop scaled"),
        ("gmt_as_data", 2, "GMT file of gene sets, and holds no measurements. Give it to associate or scan as --sets"),
        ("silac_totals", 0, "30 rows (samples)"),
        ("event_column_means_alive", 2, "--event-value"),
        ("gdc_censored_rows_dropped", 0, "all of them are lost. Their times may be in 'days_to_last_follow_up'"),
        ("gdc_censored_rows_dropped", 0, "rows with vital_status = Alive were omitted, for gaps in 'days_to_death'"),
    ],
)
def test_says_what_is_the_matter(cli, case, name, code, words):
    found = cli(case(name))
    assert found.code == code and words in found.err


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("duplicate_symbol_leaves_set", "clean.csv", "such as 'GENE1.1', stay in the sets"),
        ("gmt_without_description", "data.csv", "such as 'GENE1', was taken as a member"),
    ],
)
@pytest.mark.parametrize("command", ["associate", "scan"])
def test_no_member_leaves_its_set(cli, case, name, data, words, command):
    found = cli(f"{case(name).replace('associate', command)} --out found.csv")
    cli(f"{command} {data} --outcome score --sets clean.gmt {QUICK} --out expected.csv")
    assert words in " ".join(found.out.split())
    pd.testing.assert_frame_equal(pd.read_csv("found.csv"), pd.read_csv("expected.csv"))


def test_covariates_that_were_regressed_out_give_no_signal(cli, case):
    assert "No signal" in cli(case("covariates_already_regressed_out")).out


def test_donors_in_always_are_pairs(cli, case):
    command = case("paired_donor_in_always")
    cli(f"{command} --out always.csv")
    cli(f"{command.replace('--always', '--blocks')} --out blocks.csv")
    found, expected = (pd.read_csv(name)["adjusted_pvalue"] for name in ("always.csv", "blocks.csv"))
    assert list(found) == list(expected) and found.min() > 0.05


def test_matched_pairs_have_the_odds_ratios_of_clogit(cli, case):
    cli(f"{case('matched_pairs_odds_ratio')} --out found.csv")
    assert list(pd.read_csv("found.csv")["ratio"]) == pytest.approx([1.885, 1.030, 1.482, 1.062], abs=1e-3)


def test_numbered_batches(cli, case):
    command = case("numbered_batch_in_always")
    assert re.search("Warning: .*beyond a slope.*--categorical batch", cli(command).err)
    assert "Warning" not in cli(f"{command} --categorical batch --out found.csv").err
    assert pd.read_csv("found.csv")["adjusted_pvalue"].min() > 0.05


def test_depths_that_go_with_the_outcome(cli, case):
    command = case("library_size_confounded")
    raw = command.replace(" --log", "")
    assert re.search("Warning: .*totals go with.*--normalize counts in place of --log", cli(command).err)
    assert re.search("Warning: .*totals go with.*--normalize counts", cli(raw).err)
    assert "takes the logarithms itself" in cli(f"{command} --normalize counts").err
    done = cli(f"{raw} --normalize counts --out found.csv")
    assert "Warning" not in done.err and "Consider --log" not in done.err
    assert pd.read_csv("found.csv")["qvalue"].min() > 0.05
    assert all("log₂ fold change, case − control" in text for text in (done.out, cli(command).out))


def test_identical_columns_are_one_signal(cli, case):
    text = " ".join(cli(case("many_identical_columns")).out.split())
    assert "1 signal for" in text and "61 of them are identical" in text


def test_all_classes_or_two_of_them(cli, case):
    command = case("two_of_several_classes")
    assert cli(f"{command} --out all.csv").code == 0
    assert pd.read_csv("all.csv")["outcome"].nunique() == 4
    table = pd.read_csv("data.csv")
    last, first = sorted(set(table["subtype"]))[:2]
    found = cli(f"{command} --classes {first},{last} --out two.csv")
    assert f"coded 1 for {last!r} and 0 for {first!r}" in found.out
    two = table[table["subtype"].isin([first, last])]
    expected = phd_nb.scan(two["subtype"] == last, two.iloc[:, 2:], kind="two-level", n_resamples=199, rng=1)
    assert list(pd.read_csv("two.csv")["pvalue"]) == list(expected.pvalues)
    assert "no class 'none'" in cli(f"{command} --classes {first},none").err


def test_text_in_the_native_encoding_of_r():
    (levels,) = [
        column.cat.categories
        for _, column in phd_nb.read_table(CASES / "r_native_encoding" / "data.rds").select_dtypes("category").items()
    ]
    assert len(levels) == 3 and all(level.isalpha() for level in levels)


def test_repeated_names_in_r_are_all_kept():
    frame = phd_nb.read_table(CASES / "r_duplicate_names" / "data.rds", rename_duplicates=True)
    assert not frame["TP53"].equals(frame["TP53.1"])


def test_integer64():
    column = phd_nb.read_table(CASES / "r_integer64" / "data.rds")["big"]
    assert list(column.dropna()) == [5, 17, 40, -3, 9] and pd.isna(column.iloc[2])


def test_a_level_is_named_with_its_reference(cli, case):
    cli(f"{case('scan_level_not_named')} --out found.csv")
    row = pd.read_csv("found.csv").query("feature == 'sex'").to_string()
    assert "'male'" in row and "'female'" in row


def test_a_structured_outcome_is_a_survival_time():
    frame = pd.read_csv(CASES / "survival_structured_array" / "clean.csv", index_col=0)
    outcomes = (
        frame[["OS_STATUS", "OS_MONTHS"]].to_records(index=False),
        phd_nb.Survival(frame["OS_MONTHS"], frame["OS_STATUS"]),
    )
    found, expected = (phd_nb.scan(y, frame.iloc[:, 2:], n_resamples=199, rng=0) for y in outcomes)
    assert found.kind == "survival" and list(found.pvalues) == list(expected.pvalues)


def test_a_treatment_of_subjects(cli, case):
    """The p-value is a share of all the ways to flip the subjects' signs, and that of the same call in Python."""
    command = case("between_subject").replace("--blocks", "--clusters").replace("199", "9999")
    assert cli(f"{command} --transform flip --out found.csv").code == 0
    found = pd.read_csv("found.csv").iloc[0]
    frame = pd.read_csv("data.csv")
    patterns = 2 ** frame["subject"].nunique()
    assert found["monte_carlo_error"] == 0  # every pattern was used
    assert found["pvalue"] * patterns / 2 == pytest.approx(round(found["pvalue"] * patterns / 2))

    arguments = frame["score"], frame["arm"], frame.filter(like="GENE")
    in_python = phd_nb.double_selection(*arguments, clusters=frame["subject"], transform="flip")
    assert found["pvalue"] == pytest.approx(in_python.pvalue)
    assert found["pvalue"] != pytest.approx(phd_nb.double_selection(*arguments, rng=0).pvalue, rel=0.1)


def test_a_rare_group_with_a_wide_spread_is_no_finding(cli, case):
    cli(f"{case('rare_group_unequal_variance')} --out found.csv")
    assert pd.read_csv("found.csv")["pvalue"].item() > 0.05


def test_the_interval_agrees_with_the_pvalue():
    frame = phd_nb.read_table(CASES / "interval_contradicts_pvalue" / "data.csv")
    Z = frame.drop(columns=["score", "GENE1"])
    result = phd_nb.double_selection(frame["score"], frame["GENE1"], Z, n_resamples=199, rng=1)
    for alpha in (0.02, 0.05, 0.1, 0.3):
        low, high = result.confidence_interval(1 - alpha)
        assert (not low <= 0 <= high) == (result.pvalue <= alpha)


PAGE = json.loads((ROOT / "nbs/tutorials/formats.ipynb").read_text("utf-8"))
ROWS = dict(re.findall(r"\| (.*?) \| `(.*?)` \|", "".join(PAGE["cells"][1]["source"])))
FOLDERS = {
    "GEO series matrix": "geo_series_matrix",
    "GCT with `.cls`": "gct_with_cls",
    "featureCounts": "featurecounts",
    "MaxQuant, FragPipe, GenomeStudio": "maxquant",
    "PLINK `.raw`, `.traw`, `.ped`, `.tped`": "plink_minus9",
    "An R/qtl cross": "rqtl_cross",
    "Olink, long or wide": "olink_long",
    "AnnData": "h5ad",
    "SPSS, Stata": "spss",
}


@pytest.mark.parametrize("row", FOLDERS)
def test_the_commands_of_the_formats_page(cli, case, row):
    case(FOLDERS[row])
    assert "conclusion" in cli(f"associate {ROWS[row]} --resamples 99 --seed 1 --jobs 1").out
