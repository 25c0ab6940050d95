"""A guess never beats evidence in the same file, and no meaning is lost on the way."""

import gzip
import os
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import phd_nb
from phd_nb.files.assembly import assemble
from phd_nb.files.datasets import DataUnavailable
from phd_nb.inputs.named_sets import named_sets

DATA = ROOT / "tests" / "data"
QUICK = {"n_resamples": 19, "rng": 0, "n_jobs": 1, "progress": False}


@pytest.fixture
def saved(tmp_path):
    """Writes a text, with tabs for its semicolons, and returns its path."""

    def save(text, name="data.txt"):
        (tmp_path / name).write_text(text.replace(";", "\t"))
        return tmp_path / name

    return save


def noise(n=20):
    return np.random.default_rng(0).normal(size=(n, 3))


def warnings_of(y, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = phd_nb.associate(y, noise(len(y)), **options, **QUICK)
    return " ".join(str(each.message) for each in caught), result


# A guess against better evidence


def joined(saved, main, sheet):
    """The outcome of each row of a main file with these columns of IDs. It is the row of the sample sheet."""
    table = pd.DataFrame(main).assign(gene=noise(6)[:, 0])
    about = pd.DataFrame(sheet).assign(score=np.arange(len(next(iter(sheet.values())))) + 0.5)
    paths = saved(table.to_csv(index=False)), saved(about.to_csv(index=False), "sheet.csv")
    return list(assemble(*paths, {"outcome": "score"}, omit=True).roles["outcome"]["score"].fillna(-1) // 1)


NAMES = [f"Line_{k}" for k in (2, 3, 5, 7, 8, 9)]


def test_equal_ids_beat_a_prefix_even_if_fewer_fit(saved):
    main = {"": [9, 8, 7, 5, 3, 2], "name": [*NAMES[:5], "other"]}
    assert joined(saved, main, {"id": NAMES}) == [0, 1, 2, 3, 4, -1]
    sheet = {"file": [f"{name}.bam" for name in NAMES[::-1]], "name": [*NAMES[:5], "other"]}
    assert joined(saved, {"id": NAMES}, sheet) == [0, 1, 2, 3, 4, -1]


def test_equal_names_beat_equal_row_numbers(saved):
    numbers = [9, 8, 7, 5, 3, 2]
    assert joined(saved, {"": numbers, "name": NAMES}, {"": numbers[::-1], "id": NAMES}) == list(range(6))


@pytest.mark.parametrize("suffix", ["", "_b"])
def test_two_joins_of_one_rank_that_disagree_are_refused(saved, suffix):
    with pytest.raises(phd_nb.InputError, match="main file's columns 'donor' and 'host' both hold"):
        joined(saved, {"donor": NAMES, "host": NAMES[::-1]}, {"id": [name + suffix for name in NAMES]})


def test_a_typing_error_does_not_decide_between_two_columns(saved):
    with pytest.raises(phd_nb.InputError, match="sample sheet's columns 'control' and 'sample' both hold"):
        joined(saved, {"id": NAMES}, {"sample": [*NAMES[:5], "Lien_9"], "control": NAMES[::-1]})


def test_a_counter_under_a_name_does_not_beat_the_ids(saved):
    numbers = range(1, 7)
    with pytest.raises(phd_nb.InputError, match="columns 'No' and 'sample_id' both hold"):
        joined(saved, {"id": numbers}, {"No": numbers, "sample_id": [f"{7 - k:03}" for k in numbers]})


@pytest.mark.parametrize("counter", ["", "No"])
def test_a_counter_beside_ids_that_do_not_fit_gets_a_warning(saved, counter):
    numbers = range(1, 7)
    with pytest.warns(UserWarning, match="since 'sample' fits the other file less well"):
        joined(saved, {"id": numbers}, {counter: numbers, "sample": [f"P{7 - k}" for k in numbers]})


def test_row_numbers_that_only_a_rule_pairs_get_a_warning(saved):
    with pytest.warns(UserWarning, match="If they number rows"):
        joined(saved, {"": [2, 3, 5, 7, 8, 9]}, {"id": NAMES})


def survival(name, event, censored):
    return phd_nb.Survival(np.arange(1.0, 5), pd.Series([event, censored, censored, censored], name=name))


@pytest.mark.parametrize(
    ("name", "event", "censored"),
    [
        ("status", "0:Dead", "1:Alive"),
        ("status", "Dead (0)", "Alive (1)"),
        ("status", "1:Recurred/Progressed", "0:DiseaseFree"),
        ("overall_survival", "1:DECEASED", "0:LIVING"),
        ("survived", "dead", "alive"),
        ("disease_specific_survival", "1:DEAD WITH TUMOR", "0:ALIVE"),
        ("dss_status", "1:DEAD WITH TUMOR", "0:ALIVE OR DEAD TUMOR FREE"),
        ("status", "1:Relapse", "0:No relapse"),
        ("status", "0:Expired", "1:Survived"),
        ("status", "0:Non-survivor", "1:Survivor"),
        ("status", "0:DOD", "1:NED"),
        ("status", "0_Dead", "1_Alive"),
        ("status (0=dead)", 0, 1),
        ("status (0=alive, 1=dead)", 1, 0),
        ("status (1 = dead; 2 = alive)", 1, 2),
        ("status (dead=1, alive=2)", 1, 2),
        ("status (0=dead of disease, 1=other)", 0, 1),
        ("status (0=not alive, 1=alive)", 0, 1),
        ("censor (1=censored)", 0, 1),
        ("non_relapse_mortality", 1, 0),
        ("survival_status", 1, 0),
        ("event_free_survival_event", "yes", "no"),
    ],
)
def test_the_event_is_read_from_the_strongest_evidence(name, event, censored):
    assert survival(name, event, censored).kaplan_meier()[1].tolist() == [0.75] * 4


@pytest.mark.parametrize(
    "name",
    [
        "overall_survival",
        "survived",
        "Living",
        "event_free",
        "no_relapse",
        "disease_free_status",
        "not_dead",
        "NoEvent",
        "lived",
    ],
)
@pytest.mark.parametrize("codes", [(0, 1), ("No", "Yes"), ("0:No", "1:Yes"), (False, True)])
def test_a_name_that_asks_the_opposite_is_refused(name, codes):
    with pytest.raises(phd_nb.InputError, match="could mean an event or a censored time.*event_value"):
        survival(name, *codes).kaplan_meier()


def test_a_phrase_against_its_code_is_refused_and_a_name_against_r_gets_a_warning():
    with pytest.raises(phd_nb.InputError, match="could mean an event or a censored time"):
        survival("status", "0:Dead of disease", "1:Still alive").kaplan_meier()
    with pytest.raises(phd_nb.InputError, match="could mean an event or a censored time"):
        survival("status", "0:Other", "1:Alive, not on treatment").kaplan_meier()
    with pytest.warns(UserWarning, match="2 was taken as the event"):
        survival("alive", 2, 1).kaplan_meier()
    _, result = warnings_of(survival("alive", 2, 1))
    assert any("2 was taken as the event" in note for note in result.notes)


def test_yes_under_survival_status_may_mean_survived():
    assert survival("survival_status", 1, 0).kaplan_meier()[1].tolist() == [0.75] * 4
    with pytest.raises(phd_nb.InputError, match="could mean an event or a censored time"):
        survival("survival_status", "Yes", "No").kaplan_meier()


def test_the_second_field_of_a_gmt_is_a_member_if_it_is_no_description(saved):
    text = "s1;a;b\ns2;absent;b\ns3;http://x.org;c\na;a;c\ns5;na;b\n"
    found, _ = named_sets(saved(text), ("a", "b", "c"))
    assert [(list(places), size) for places, size in found.values()] == [
        ([0, 1], 2),
        ([1], 2),
        ([2], 1),
        ([2], 1),
        ([1], 1),
    ]
    assert named_sets(saved("s1;described;b\n"), ("a", "b"))[0]["s1"].size == 1


# Codes for a missing value


@pytest.mark.parametrize(
    "head",
    ["<Trait>;height;site", "<Phenotype>\ntaxa;data;factor\nTaxa;height;site", "<Covariate>\n<Trait>;height;site"],
)
def test_tassel(saved, head):
    table = phd_nb.read_table(saved(f"{head}\n33;1.5;1\n38;-999;2\n42;-999.0;1\n57;4;-999\n"))
    assert list(table.index) == ["33", "38", "42", "57"]
    assert table.isna().sum().to_dict() == {"height": 2, "site": 1}
    assert (table["site"].dtype == "category") == ("factor" in head)


def test_words_for_missing(saved):
    rows = ["a;'--;--;AG;++", "b;5;--;NN;--", "c;[Not Available];7;GG;++", "d;2.5;--;AG;--"]
    table = phd_nb.read_table(saved("\n".join(["id;days;age;snp;stain", *rows])))
    assert table.isna().sum().to_dict() == {"days": 2, "age": 3, "snp": 1, "stain": 0}
    assert table["age"].dtype == float


@pytest.mark.parametrize(("code", "offset"), [(-9, 0), (-9, 50), (-99, 0), (-999, 0)])
def test_a_far_off_code_gets_a_warning(code, offset):
    values = offset + np.linspace(-2, 2, 20) * (1 + offset / 3)
    values[[3, 8, 9]] = code, code, -9999
    assert f"is {code} in 2 rows" in warnings_of(values)[0]
    assert f"is {code} in 2 rows" in warnings_of(np.arange(20.0), always=values)[0]


def test_north_carolina_is_no_failed_call(saved):
    table = phd_nb.read_table(saved("id;state;y\na;CA;1.5\nb;NC;2.5\nc;GA;3.1\nd;NC;0.2\ne;CA;1\n"))
    assert list(table["state"]) == ["CA", "NC", "GA", "NC", "CA"]


def test_a_score_that_reaches_minus_nine_gets_none():
    assert "far below" not in warnings_of(np.append(np.arange(-9.0, 10), -9))[0]


def vcf(saved, *records, kind="Float"):
    head = ["##fileformat=VCFv4.3", '##FORMAT=<ID=GT,Number=1,Type=String,Description="">']
    head += [
        f'##FORMAT=<ID=DS,Number=A,Type={kind},Description="">',
        '##FORMAT=<ID=GP,Number=G,Type=Float,Description="">',
    ]
    head += ["#CHROM;POS;ID;REF;ALT;QUAL;FILTER;INFO;FORMAT;a;b;c"]
    lines = [
        ";".join([chromosome, "5", f"v{k}", "A", alt, ".", ".", ".", *fields.split()])
        for k, (chromosome, alt, fields) in enumerate(records)
    ]
    return saved("\n".join([*head, *lines, ""]), "data.vcf")


@pytest.mark.parametrize(
    ("record", "kind", "expected"),
    [
        (("1", "G", "DS 1 . 2"), "Integer", [1, np.nan, 2]),
        (("1", "G", "GT:DS 0/1:. ./.:. 1/1:2"), "Integer", [1, np.nan, 2]),
        (("1", "G", "GT:DS ./.:-1 0/1:-1 1/1:1.5"), "Float", [np.nan, 1, 1.5]),
        (("1", "G", "GT:DS .:0.5 0/1:1 .:0.25"), "Float", [0.5, 1, 0.25]),
        (("X", "G", "GT:DS .:0.5 0/1:1 .:1.5"), "Float", [0.5, 1, 1.5]),
        (("scaffold", "G", "GT:DS .:0.5 1:1 0:0"), "Float", [1, 2, 0]),
        (("1", "G", "GT:DS 0/1/1/1:3.25 .:2.5 0/0/0/0:0"), "Float", [3.25, 2.5, 0]),
        (("1", "G", "GP 0.5,0.25,0.25 0,0,0 0.25,0.75"), "Float", [0.75, np.nan, 1.5]),
        (("1", "G", "GT:GP 0/0:0,60,60 0/1:60,3.0103,3.0103 1/1:."), "Float", [0, 1.5, 2]),
        (("1", "G", "GT:GP ./.:.333,.333,.333 0/0:.9,.1,.1 1/1:0,0,1"), "Float", [np.nan, 3 / 11, 2]),
        (("1", "G,T", "GP 0,0,0,0,1,0 0,0,1,0,0,0 0,0,0,0.5,0,0.5"), "Float", [1, 1, 2, 0, 0, 1.5]),
    ],
)
def test_dosages(saved, record, kind, expected):
    found = phd_nb.read_table(vcf(saved, record, kind=kind)).to_numpy().ravel()
    assert found == pytest.approx(expected, abs=1e-4, nan_ok=True)


@pytest.mark.parametrize(
    "fields", ["GT:DS 0/0:0 0/1:9 1/1:2", "GT:DS 0:0 1:2 1/1:2", "DS 0 -9 1", "GP 1,0,0 .5,-.2,0 0,0,1"]
)
def test_an_impossible_dosage_is_refused(saved, fields):
    with pytest.raises(phd_nb.InputError, match="at 1:5"):
        phd_nb.read_table(vcf(saved, ("1", "G", fields)))


@pytest.mark.parametrize("chromosome", ["1", "2"])  # cyvcf2 overlooks errors in the first record of an undeclared one
def test_a_malformed_record_is_placed(saved, chromosome):
    with pytest.raises(phd_nb.InputError, match="record after 1 is malformed"):
        phd_nb.read_table(vcf(saved, ("1", "G", "GT 0/1 0/0 1/1"), (chromosome, "G", "GT 0/1 x/0 1/1")))


def test_a_position_beyond_32_bits_is_kept(saved):
    path = vcf(saved, ("1", "G", "GT 0/1 0/0 1/1"))
    path.write_text(path.read_text().replace("\t5\t", "\t3000000000\t"))
    assert ",3000000000," in phd_nb.read_table(path, region="1:2999999999-").attrs["positions"]


def test_a_missing_call_among_tetraploids_has_their_ploidy(saved):
    X = phd_nb.read_table(vcf(saved, ("1", "G", "GT:DS ./.:3.25 0/0/1/1:2 0/0/0/1:1")))
    assert X["v0"].tolist() == [3.25, 2, 1]


def test_a_header_that_lost_a_name_is_refused(saved):
    with pytest.raises(phd_nb.InputError, match="header names 12 columns, and the first record has 13"):
        phd_nb.read_table(vcf(saved, ("1", "G", "GT 0/1 0/0 1/1 0/0")))


def test_the_commas_in_probabilities_are_no_delimiter(tmp_path):
    whole = ROOT / "tests" / "cases" / "vcf_probabilities" / "geno.vcf"
    (tmp_path / "old-mac.vcf").write_bytes(whole.read_bytes().replace(b"\n", b"\r"))
    pd.testing.assert_frame_equal(phd_nb.read_table(tmp_path / "old-mac.vcf"), phd_nb.read_table(whole))


def test_the_users_code_for_a_missing_dosage(saved):
    path = vcf(saved, ("1", "G", "GT:DS ./.:-9 0/1:1 0/0:0"))
    assert list(phd_nb.read_table(path, na=["-9"])["v0"].isna()) == [True, False, False]


def test_dosages_above_two_without_calls_get_a_warning(saved):
    with pytest.warns(UserWarning, match="unless the samples are polyploid"):
        phd_nb.read_table(vcf(saved, ("1", "G", "DS 0 3.5 1")))


# Ploidy


@pytest.mark.parametrize("name", ["DS.vcf", "GP.vcf", "numbered.vcf", "numbered.bcf"])
def test_the_exports_of_plink2_agree(name):
    counts = pd.read_csv(DATA / "plink" / "counts.raw", sep="\t").iloc[:, 6:]
    found = phd_nb.read_table(DATA / "plink" / name)
    assert found.to_numpy() == pytest.approx(2 - counts.to_numpy(), abs=1e-3, nan_ok=True)  # PLINK counts REF


def test_maf_allows_for_the_ploidy(saved):
    path = vcf(saved, ("1", "G", "GT 0/1/1/1 0/0/1/1 0/0/1/1"), ("1", "G", "GT 1/1/1/1 1/1/1/1 0/1/1/1"))
    assert list(phd_nb.read_table(path, maf=0.1)) == ["v0"]


@pytest.mark.parametrize(("name", "region"), [("numbered.bed", "X"), ("numbered.vcf", "chrX"), ("DS.vcf", "23")])
def test_x_is_23(name, region):
    assert list(phd_nb.read_table(DATA / "plink" / name, region=region, drop=["SEX"] * ("bed" in name))) == [
        "x",
        "uncertain",
    ]


def edited_bim(tmp_path, old, new):
    for ending in ("bed", "bim", "fam"):
        content = (DATA / "plink" / f"numbered.{ending}").read_bytes()
        (tmp_path / f"data.{ending}").write_bytes(content.replace(old, new) if ending == "bim" else content)
    return tmp_path / "data.bed"


def test_a_chromosome_written_as_a_float_is_in_its_region(tmp_path):
    assert {"x", "uncertain"} <= set(phd_nb.read_table(edited_bim(tmp_path, b"\n23", b"\n23.0"), region="X"))


def test_a_position_with_a_point_gets_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="that of 'x' is 5.001"):
        phd_nb.read_table(edited_bim(tmp_path, b"5000000", b"5.001"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [(b"5000000", b"5,001", "position of 'x' is '5,001'"), (b"uncertain", b"not sure", "data.bim.*in line 3")],
)
def test_an_edited_bim_is_refused(tmp_path, old, new, message):
    with pytest.raises(phd_nb.InputError, match=message):
        phd_nb.read_table(edited_bim(tmp_path, old, new))


def test_in_cattle_23_is_an_autosome(saved):
    with pytest.raises(phd_nb.InputError, match="none is selected"):
        phd_nb.read_table(vcf(saved, ("23", "G", "GT 0/1 0/0 1/1"), ("29", "G", "GT 0/1 0/0 1/1")), region="X")


@pytest.mark.parametrize("name", ["counts.raw", "numbered.bed"])
def test_sex_is_no_variant(name):
    assert assemble(DATA / "plink" / name, None, {}).rest.shape == (8, 5)
    assert list(assemble(DATA / "plink" / name, None, {"always": "SEX"}).roles["always"]["SEX"]) == [1] * 4 + [2] * 4


# Losses


def test_omitting_a_whole_group_gets_a_warning():
    groups = pd.Series(list("abcd") * 5, name="arm")
    age = pd.Series(np.arange(20.0), name="age").mask(groups == "c")
    assert (
        "All 5 rows with arm = c were omitted, for gaps in 'age'"
        in warnings_of(groups, always=age, nan_policy="omit")[0]
    )
    assert "All 5 rows with arm = c" in warnings_of(age, always=groups, nan_policy="omit")[0]
    assert "All" not in warnings_of(age.fillna(1).mask(age < 2), always=groups, nan_policy="omit")[0]


def test_events_are_counted_against_the_rows_that_were_given():
    y = phd_nb.Survival(np.append(np.arange(1.0, 16), [np.nan] * 5), np.arange(20) < 15)
    text, result = warnings_of(y, nan_policy="omit")
    assert "All 5 rows with event = 0" in text
    assert "15 events in the 15 rows left after omitting 5" in " ".join(result.preparation)


def test_each_allele_of_a_variant_stays_in_its_set(saved):
    X = phd_nb.read_table(vcf(saved, ("1", "G,T", "GT 0/1 0/2 1/2"), ("1", "G", "GT 0/1 0/0 1/1")))
    assert list(named_sets({"s": ["v0"]}, tuple(X), X)[0]["s"].places) == [0, 1]


def test_no_set_is_lost_in_silence(saved):
    found, summary = named_sets(saved("#1;na;a\nA;so\x85 on;a;b\n", "sets.gmt"), ("a", "b"))
    assert list(found) == ["A"] and found["A"].size == 2 and "1 line(s) that begin with #" in summary
    with pytest.raises(phd_nb.InputError, match="same as text"):
        named_sets({1: ["a"], "1": ["b"]}, ("a", "b"))


def test_a_wavelength_is_no_renamed_copy():
    X = pd.DataFrame(noise(), columns=["400", "400.1", "400.2"])
    assert list(named_sets({"s": ["400"]}, tuple(X), X)[0]["s"].places) == [0]


# Near relatives


def test_the_values_of_voom_are_those_of_r():
    expected = pd.read_csv(DATA / "voom.csv", index_col=0)
    assert phd_nb.read_table(DATA / "voom.RData")[list(expected)].to_numpy() == pytest.approx(expected.to_numpy())


HAPMAP = "rs#;alleles;chrom;pos;strand;assembly#;center;protLSID;assayLSID;panelLSID;QCcode;a;b;c\n"


def hapmap(saved, *variants):
    rows = [f"v{k};{alleles};2;{k + 1};+{';NA' * 6};{calls}\n" for k, (alleles, calls) in enumerate(variants)]
    return saved(HAPMAP + "".join(rows))


def test_hapmap(saved):
    path = hapmap(saved, ("A/G", "A;R;N"), ("T/C", "CC;TC;--"), ("+/-", "+;0;-"), ("A", "AA;AA;NN"), ("NA", "TT;CT;TT"))
    table = phd_nb.read_table(path).fillna(-1)
    assert table.to_dict("list") == {"v0": [0, 1, -1], "v1": [2, 1, -1], "v2": [0, 1, 2], "v4": [0, 1, 0]}
    assert list(phd_nb.read_table(path, region="2:2-3")) == ["v1", "v2"]
    assert list(phd_nb.read_table(hapmap(saved, ("A/G/T", "AG;TT;GT")))) == ["v0:G", "v0:T"]
    with pytest.raises(phd_nb.InputError, match="'v0' has calls of C, but lists only A/G"):
        phd_nb.read_table(hapmap(saved, ("A/G", "AA;CC;GG")))


def test_genomestudio(saved):
    head = "Illumina Inc. GenomeStudio version 1.9.0\n[Sample Probe Profile]\nTargetID;ProbeID"
    head += "".join(f";{name}.AVG_Signal;{name}.Detection Pval;{name}.NARRAYS" for name in ("1_A", "1_B"))
    path = saved(f"{head}\nTP53;11;5.5;0.1;1;6.5;0.2;1\nTP53;12;7.5;0.3;1;8.5;0.4;1\n[Control Probe Profile]\nID;x\n")
    assert phd_nb.read_table(path).to_dict() == {"11": {"1_A": 5.5, "1_B": 6.5}, "12": {"1_A": 7.5, "1_B": 8.5}}
    assert list(phd_nb.read_table(path, sheet="detection pval")["12"]) == [0.3, 0.4]


@pytest.mark.parametrize("heading", ["{}.Detection Pval", "Detection Pval"])
def test_a_signal_under_the_samples_name_alone(saved, heading):
    head = "".join(f";{name};{heading.format(name)}" for name in "ab")
    path = saved(f"ID_REF{head}\nP1;5.5;0.1;6.5;0.2\nP2;7.5;0.3;8.5;0.4\n")
    assert phd_nb.read_table(path).to_dict() == {"P1": {"a": 5.5, "b": 6.5}, "P2": {"a": 7.5, "b": 8.5}}


@pytest.mark.parametrize("head", ["id;Protein;Exercise intensity;Pain intensity", "Name;y;Detection limit;z"])
def test_an_ordinary_table_is_no_table_of_quantities(saved, head):
    table = phd_nb.read_table(saved(f"{head}\nA;61.5;3.2;0.1\nB;72.1;4.4;0.7\nC;55.3;1.9;0.4\n"))
    assert list(table) == head.split(";")[1:] and list(table.index) == list("ABC")


def test_fragpipe_without_maxlfq(saved):
    head = "Protein;Combined Spectral Count;a Spectral Count;b Spectral Count;a Intensity;b Intensity"
    path = saved(f"{head};a MaxLFQ Intensity;b MaxLFQ Intensity\nP1;3;1;2;50;60;0;0\ncontam_P2;3;1;2;70;80;0;0\n")
    assert phd_nb.read_table(path).to_dict() == {"P1": {"a": 50, "b": 60}}
    assert phd_nb.read_table(path, sheet="Spectral Count").to_dict() == {"P1": {"a": 1, "b": 2}}


# The example data


def test_sorlie_comes_from_its_real_file(tmp_path, monkeypatch):
    shared = Path(os.environ.get("PHD_NB_DATA", "nowhere"))
    if not (shared / "downloads" / "sorlie.rda").is_file():
        pytest.skip("the sorlie data is not on this machine")
    y, X = phd_nb.load_sorlie(download=False)
    assert X.shape == (115, 549) and y.event.sum() == 38 and X.iloc[0, 0] == pytest.approx(0.191375)

    (tmp_path / "studies").symlink_to(shared / "studies")
    monkeypatch.setenv("PHD_NB_DATA", str(tmp_path))
    monkeypatch.setattr("platformdirs.user_cache_path", lambda name: tmp_path / "cache")
    with pytest.warns(UserWarning, match="rounded to three decimals"):
        _, rounded = phd_nb.load_sorlie(download=False)
    pd.testing.assert_frame_equal(rounded, X, atol=6e-4)


def test_another_table_does_not_replace_sorlie(tmp_path, monkeypatch):
    (tmp_path / "studies").mkdir()
    (tmp_path / "studies" / "sorlie.csv.gz").write_bytes(gzip.compress(b"time,status,X1\n1,0,0.5\n2,1,0.7\n"))
    monkeypatch.setenv("PHD_NB_DATA", str(tmp_path))
    monkeypatch.setattr("platformdirs.user_cache_path", lambda name: tmp_path / "cache")
    with pytest.raises(DataUnavailable):
        phd_nb.load_sorlie(download=False)
