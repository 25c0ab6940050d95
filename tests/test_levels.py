"""A slice of the study of levels, and the power that the default statistic must have."""

import warnings

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from scipy import stats

import phd_nb
from benchmarks.associating import among_rare_variants, few_among_many
from benchmarks.levels import related, replicates
from benchmarks.levels.cells import Cell, coverage
from benchmarks.levels.known import DESIGNS, known_run
from benchmarks.levels.running import FIGURES, run
from benchmarks.planted import design_file
from benchmarks.storing import fingerprint

QUIET = {"n_resamples": 199, "rng": 0, "n_jobs": 1, "progress": False}
STORED = pd.read_csv(ROOT / "results" / "levels.csv")
RELATED = pd.read_csv(ROOT / "results" / "levels-related.csv")
REPLICATES = pd.read_csv(ROOT / "results" / "levels-replicates.csv")
ONLY_WARN = ("regressed out", "unequal dispersion", "unequal depths", "describe 75", "scan: extreme ratings")
needs_studies = pytest.mark.skipif(not design_file("mice").exists(), reason="the real studies are not on this machine")


def most_false(runs):
    """A test at level 0.05 rejects more true nulls than this once in a thousand times."""
    return stats.binom.ppf(0.999, runs, 0.05)


def cell_of(row):
    return Cell._make(getattr(row, name) for name in Cell._fields)


@pytest.mark.slow
@pytest.mark.parametrize("name", DESIGNS)
def test_the_designs_that_once_failed(name):
    runs = 20 if name.startswith(("scan", "locate")) else 60
    is_false, warned = np.array([known_run(name, 0, number) for number in range(runs)], bool).T
    if any(part in name for part in ONLY_WARN):
        assert (is_false & ~warned).sum() <= most_false(runs) and warned.any()
    else:
        assert is_false.sum() <= most_false(runs) and warned.sum() <= runs / 4


@pytest.mark.slow
@needs_studies
def test_a_slice_of_the_study():
    """Forty cells, with three fresh runs each."""
    rows = STORED.query("rows <= 60 and flaw != 'unequal spread'").head(40)
    runs = pd.DataFrame([run(cell_of(row), 0, k) for row in rows.itertuples() for k in range(3)], columns=FIGURES)
    familywise = runs["familywise"].dropna()
    assert len(familywise) > 60 and familywise.sum() <= most_false(len(familywise))


@pytest.mark.slow
@needs_studies
def test_the_stored_study_belongs_to_this_code():
    assert coverage([cell_of(row) for row in STORED.itertuples()], 2) == 1
    for row in STORED.query("rows <= 60").iloc[::3].itertuples():
        assert fingerprint(run(cell_of(row), row.seed, 0)) == pytest.approx(row.first_run, abs=1e-6)


@pytest.mark.slow
@needs_studies
@pytest.mark.parametrize(("table", "module"), [(RELATED, related), (REPLICATES, replicates)])
def test_the_stored_study_of_an_option_belongs_to_this_code(table, module):
    for row in table.query("rows <= 150 and columns != 'mice'").iloc[::2].itertuples():
        assert fingerprint(module.run(cell_of(row), row.seed, 0)) == pytest.approx(row.first_run, abs=1e-6)


@pytest.mark.slow
def test_a_disease_that_follows_the_ancestry():
    """The outcome varies in one ancestry only, which whitening does not mend."""
    rng = np.random.default_rng(0)
    ancestry = np.arange(160) // 40
    options = QUIET | {"background": True, "n_resamples": 99}
    is_false = []
    for _ in range(80):
        X = rng.binomial(2, rng.beta(0.3, 0.6, (4, 300))[ancestry])
        y = rng.random(160) < np.array([0.5, 0.02, 0.02, 0.02])[ancestry]
        with warnings.catch_warnings(action="ignore"):
            is_false.append(np.nanmin(phd_nb.associate(y, X, **options).adjusted_pvalues) <= 0.05)
    assert sum(is_false) <= most_false(80)


@pytest.mark.parametrize("table", [STORED, RELATED, REPLICATES])
def test_no_stored_cell_fails_in_silence(table):
    fails, in_silence = (table[name] - 2 * table[f"{name}_mc"] > 0.075 for name in ("error", "silent_error"))
    assert not in_silence.any() and fails.mean() <= 0.1


def test_six_cases_among_ten_carriers():
    is_case = np.arange(200) < 20
    carries = (np.arange(200) >= 14) & (np.arange(200) < 24)
    expected = stats.fisher_exact(pd.crosstab(is_case, carries)).pvalue
    found = phd_nb.associate(is_case, carries, kind="two-level", **QUIET | {"n_resamples": 199_999}).pvalues[0]
    assert found == pytest.approx(expected, abs=4 * (expected / 200_000) ** 0.5)


def test_rare_variants_do_not_crowd_out_a_common_one():
    """They may cost what as many common ones do. The difference of 60 pairs of runs has an error below 0.06."""
    with_rare, with_common = (np.mean([among_rare_variants(rare, k) for k in range(60)]) for rare in (True, False))
    assert with_rare > with_common - 0.15 and with_common > 0.4


def test_a_category_has_the_tail_of_a_number():
    rng = np.random.default_rng(0)
    X = pd.DataFrame(rng.integers(20, size=(200, 400))).astype("category")
    sizes = np.concatenate([phd_nb.associate(rng.normal(size=200), X, **QUIET).statistics for _ in range(3)])
    assert stats.kstest(sizes, stats.halfnorm.cdf).pvalue > 0.001


def test_qvalues_find_what_the_others_find():
    familywise, by_q, by_t_tests = few_among_many(0, n_resamples=999)
    assert by_q >= familywise > 5 and abs(by_q - by_t_tests) <= 2


def test_notes_that_say_not_to_trust_are_warnings():
    y, x, Z = phd_nb.SCENARIOS["neighbours-100"].sample(rng=1, effect=0)
    with pytest.warns(UserWarning, match="Do not trust this p-value"):
        result = phd_nb.freedman_lane_hd(y, x, Z, n_resamples=1999, rng=0)
    assert {type(note) for note in result.notes} == {str}
    y, X = phd_nb.load_wide_diabetes()
    with pytest.warns(UserWarning, match="lower end of the grid"):
        phd_nb.double_residualization(y, X["s5"], X.drop(columns="s5"), n_resamples=99, rng=0)
    with pytest.warns(UserWarning, match="lower end of the grid"):
        phd_nb.scan(X["s5"], X.drop(columns="s5"), method="DR", **QUIET)


def test_subjects_that_repeat_their_values_are_no_lost_rank():
    rng = np.random.default_rng(0)
    subjects = np.arange(40) // 2
    y, X = rng.normal(size=20)[subjects], rng.normal(size=(20, 100))[subjects]
    with warnings.catch_warnings(action="error"):
        phd_nb.associate(y, X, clusters=subjects, studentize=True, **QUIET)
    with pytest.warns(UserWarning, match="lack the same 20 dimension"):
        phd_nb.associate(y, X, **QUIET)


def test_few_arrangements_warn_of_cautious_qvalues():
    rng = np.random.default_rng(0)
    is_treated = np.arange(12) % 2
    X = rng.normal(size=(12, 2000))
    options = QUIET | {"blocks": np.arange(12) // 2}
    with warnings.catch_warnings(action="error"):
        phd_nb.associate(is_treated, X, **options)
    X[:, :200] += 3 * is_treated[:, None]
    with pytest.warns(UserWarning, match="q-values are cautious"):
        phd_nb.associate(is_treated, X, **options)
