"""Answers that are known from outside the methods. These tests need the real studies."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import spearmanr

import phd_nb
from benchmarks.associating import brauer, dilution, known_columns, resistant_tenth
from benchmarks.planted import design_file
from benchmarks.real_studies import located, positions, study
from benchmarks.related import analysed, warning_row

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not design_file("hyper").exists(), reason="the real studies are not on this machine"),
]
QUIET = {"rng": 0, "n_jobs": 1, "progress": False}


def test_the_loci_of_the_backcross():
    result = located("hyper", seed=11)
    assert sorted(signal.chromosome for signal in result.signals) == ["1", "4"]
    labels = [text.get_text() for text in result.plot().texts]
    assert all(name in result.conclusion and name in labels for name in ("D3Mit11", "D3Mit14"))


def test_resistance_to_azt_has_known_mutations_only():
    known = {41, 67, 70, 210, 215, 219, 184, 74} | {62, 75, 77, 116, 151}  # the last are the 151 complex
    result = located("hiv: AZT", seed=11)
    leads = [int(signal.lead[:-1]) for signal in result.signals]
    assert len(leads) >= 8 and set(leads) <= known
    members = [name for each in result.labelled_sets().values() for name in each.columns]
    assert (result.diffuse or result.regions) and len(members) == len(set(members))


def test_genes_that_separate_the_sexes_share_the_probability():
    result = located("sex", seed=11)
    assert {"RPS4Y1", "XIST", "KDM5D", "DDX3Y"} <= set(result.signals[0].columns) and result.probabilities.max() < 0.5


@pytest.mark.parametrize("seed", [0, 1])
def test_the_leukemias_have_one_place_to_look(seed):
    result = located("leukemia", seed)
    assert result.conclusion.endswith(("Look near DNTT.", "Look near TCL1A.")) and not result.signals


@pytest.mark.parametrize(("trait", "chromosome", "gene"), [("amylose", "6", 1.77e6), ("seed_length", "3", 16.73e6)])
def test_the_signals_of_rice_lie_at_the_known_genes(trait, chromosome, gene):
    result = located(f"rice: {trait}", seed=11)
    first = result.signals[0]
    assert first.chromosome == chromosome and first.start - 5e5 < gene < first.end + 5e5
    is_doubted = any("not converged" in doubt for doubt in result.doubts)
    assert result.chains_agree or (trait == "amylose" and is_doubted)  # a limit that the evidence page states
    assert all(each.purity > 0.1 and each.chromosome != "7" for each in result.signals)
    where = pd.read_csv(positions("rice"), dtype=str).set_index("column")["chromosome"]
    for each in result.labelled_sets().values():
        assert {name for name, *_ in each.places} == set(where[list(each.columns)])


def test_what_goes_with_sex_is_on_x_and_y():
    y, X, _ = study("sex")
    hits = phd_nb.associate(y, X, positions=positions("sex"), **QUIET).to_frame().query("adjusted_pvalue <= 0.05")
    assert len(hits) >= 9 and set(hits["chromosome"]) == {"X", "Y"}


def test_rare_mutations_are_found_as_by_fisher():
    ours, fisher = resistant_tenth("ABC")
    assert ours >= 0.85 * fisher > 20


def test_proteins_with_gaps_are_found():
    table = dilution().to_frame().set_index("feature")
    assert (table.loc[known_columns("dilution"), "qvalue"] <= 0.05).sum() >= 36
    assert table.loc["P01133", "pvalue"] < 0.001


def test_the_genes_of_leucine_come_first():
    top = brauer().top(4)
    assert set(top["feature"]) == set(known_columns("brauer")) and (top["adjusted_pvalue"] <= 0.05).all()


def test_survival_agrees_with_cox_regression():
    y, X, _ = study("sorlie")
    result = phd_nb.associate(y, X, **QUIET)
    reference = pd.read_csv(design_file("sorlie").parents[2] / "reference" / "cox-sorlie.csv")
    assert spearmanr(np.abs(result.statistics), reference["score_chisq"]).statistic >= 0.95
    assert (result.adjusted_pvalues <= 0.05).sum() >= 15


def test_a_background_leaves_the_waxy_gene():
    y, X, _ = study("rice: amylose")
    result, _ = analysed(y, X.iloc[:, ::3], positions=positions("rice"), background=True, n_resamples=199, n_jobs=1)
    hits = result.to_frame().query("adjusted_pvalue <= 0.05")
    assert set(hits["chromosome"]) == {"6"} and (hits["position"] - 1.77e6).abs().min() < 5e5
    plain, warned = analysed(y, X.iloc[:, ::3], n_resamples=199, n_jobs=1)
    assert plain.inflation > 50 > 1.5 > result.inflation and "background=True" in warned[-1]


@pytest.mark.parametrize(("name", "said"), [("hyper", "nothing"), ("sex", "nothing"), ("leukemia", "a note")])
def test_real_effects_are_not_taken_for_structure(name, said):
    assert warning_row(name)["said"] == said
