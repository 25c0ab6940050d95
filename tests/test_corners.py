"""Rare ways through the core: several outcomes of unlike kinds, thresholds, and notes that must reach the result."""

from unittest.mock import patch

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.optimize import brentq

import phd_nb
from phd_nb.associating.doubts import _inflations
from phd_nb.foundations.design import are_measured
from phd_nb.foundations.outcome import Kind
from phd_nb.foundations.penalty import choose_penalties
from phd_nb.foundations.ridge import unit_rows
from phd_nb.inputs.validation import prepare
from phd_nb.locating.search import _latent
from phd_nb.nulls.alike import can_exchange
from phd_nb.nulls.model import NullModel
from phd_nb.nulls.reach import smallest_pvalue
from phd_nb.nulls.scales import pieces_of, row_variances
from phd_nb.nulls.spread import correlation_doubts, harmful_spread, spread_doubts
from phd_nb.outcomes.strata import strata_of

QUICK = {"n_resamples": 199, "rng": 0, "n_jobs": 1}
QUIET = QUICK | {"progress": False}


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def test_a_numeric_outcome_beside_a_two_level_one_leaves_its_test_alone(rng):
    age, other, *columns = rng.normal(size=(7, 80))
    X = np.column_stack(columns) + age[:, None]
    outcomes = pd.DataFrame({"status": np.where(2 * age + rng.logistic(size=80) > 0, "ill", "well"), "other": other})
    alone, both = (phd_nb.scan(y, X, always=age, **QUIET) for y in (outcomes["status"], outcomes))
    np.testing.assert_array_equal(both.pvalues[0], alone.pvalues)


@pytest.mark.parametrize("function", [phd_nb.associate, phd_nb.scan, phd_nb.locate])
def test_a_column_without_a_position_is_noted(rng, function):
    X = pd.DataFrame(rng.normal(size=(30, 5))).add_prefix("m")
    positions = pd.DataFrame({"chromosome": "7", "position": [10, 20, 30, 40]}, X.columns[:4])
    result = function(X["m1"] + rng.normal(size=30) / 2, X, positions=positions, **QUIET)
    assert any("position" in note for note in result.notes)
    if function is phd_nb.locate:
        assert "Chromosome 7, 20 map units." in str(result.signals[0])


@pytest.mark.parametrize("origin", [0, 1, -1])
def test_a_recessive_effect_is_found_under_any_coding(rng, origin):
    genotypes = rng.binomial(2, 0.5, (200, 8))
    y = 3 * (genotypes[:, 2] == 2) + rng.normal(size=200)
    (signal,) = phd_nb.locate(y, genotypes + origin, **QUIET).signals
    assert (signal.lead, signal.term) == ("x2", "x2 (recessive)")


@pytest.mark.parametrize(("count", "n_warnings"), [(9, 0), (10, 1)])
def test_ten_columns_tell_the_spread_of_the_rows(rng, count, n_warnings):
    is_wide = np.arange(120) < 20
    X = rng.normal(size=(120, count)) * np.where(is_wide, 4, 1)[:, None]
    assert len(spread_doubts(NullModel(prepare(1.0 * is_wide, X)))) == n_warnings


def test_a_finding_among_clusters_of_unequal_spread_warns(rng):
    subjects = np.arange(120) // 2
    y = (subjects < 12) + rng.normal(size=120) / 10
    columns = rng.normal(size=(120, 40)) * np.where(subjects < 12, 4, 1)[:, None]
    with pytest.warns(UserWarning, match="spread further"):
        result = phd_nb.double_selection(y, columns[:, 0] + 20 * y, columns[:, 1:], clusters=subjects, **QUICK)
    assert result.pvalue <= 0.05


def test_gaps_that_go_with_one_class_warn(rng):
    classes = np.repeat(["a", "b", "c"], 100)
    x = np.exp(rng.normal(size=300) + 1.5 * (classes == "a"))
    x[:50] = x[100:125] = np.nan  # class b has the mean share of gaps, so they go with a and c alone
    with pytest.warns(UserWarning, match="their gaps go with the outcome"):
        phd_nb.associate(classes, x, nan_policy="omit", studentize=False, **QUIET)


def test_too_many_bootstrap_samples_are_refused():
    with pytest.raises(phd_nb.InputError, match="GB"):
        phd_nb.lasso_bootstrap(*phd_nb.SCENARIOS["table-2"].sample(rng=0), n_resamples=10**10)


def test_least_squares_needs_two_spare_dimensions(rng):
    y, x, *columns = rng.normal(size=(12, 12))
    assert phd_nb.freedman_lane(y, x, np.column_stack(columns[:9]), **QUICK).pvalue > 0
    with pytest.raises(phd_nb.InputError, match="too little"):
        phd_nb.freedman_lane(y, x, np.column_stack(columns), **QUICK)


def test_one_exhausted_column_among_several_is_refused(rng):
    y, x, *columns = rng.normal(size=(5, 30))
    with pytest.raises(phd_nb.InputError, match="nothing is left of X"):
        phd_nb.double_residualization(y, np.column_stack([x, columns[0]]), np.column_stack(columns), penalty=1e-12)


def test_a_tiny_penalty_leaves_something_of_a_column_that_the_others_span():
    data = phd_nb.SCENARIOS["table-2"].sample(rng=0)
    small, tiny = (phd_nb.double_residualization(*data, penalty=10, penalty_x=each, **QUICK) for each in (1e-6, 1e-12))
    assert tiny.statistic == pytest.approx(small.statistic, abs=1e-5)


@pytest.mark.parametrize("function", [phd_nb.associate, phd_nb.scan])
def test_the_step_down_for_less_mirrors_that_for_greater(rng, function):
    X = rng.normal(size=(40, 6))
    y = X[:, 0] - X[:, 1] + 0.5 * rng.normal(size=40)
    options = QUIET | ({"adjust": "westfall-young"} if function is phd_nb.scan else {})
    less = function(y, X, alternative="less", **options).adjusted_pvalues
    greater = function(-y, X, alternative="greater", **options).adjusted_pvalues
    np.testing.assert_allclose(less, greater)
    assert less[1] <= 0.05 < less[0]


def test_a_studentized_finding_is_not_doubted_for_its_spread(rng):
    is_small = np.arange(60) < 12
    x = rng.normal(size=60) * np.where(is_small, 3, 1)
    x[is_small] += 2.6 - x[is_small].mean()
    with pytest.warns(UserWarning, match="spread"):
        phd_nb.associate(1.0 * is_small, x, studentize=False, **QUIET)
    studentized = phd_nb.associate(1.0 * is_small, x, studentize=True, **QUIET)
    assert studentized.pvalues[0] <= 0.05
    assert not studentized.remarks[0]


def test_an_empty_scan_counts_the_columns_that_go_with_any_outcome(rng):
    factor, noise, other = rng.normal(size=(3, 40))
    X = factor[:, None] + rng.normal(size=(40, 6)) / 100
    result = phd_nb.scan(np.column_stack([factor + noise, other]), X, **QUIET)
    assert any("On their own, 6 column(s)" in note for note in result.notes)


@pytest.mark.parametrize(("outcomes", "label"), [(["a"], "x0"), (["a", "b"], "x0 (a)")])
def test_a_plot_names_the_outcome_if_there_are_several(rng, outcomes, label):
    X = rng.normal(size=(30, 4))
    y = pd.DataFrame({"a": X[:, 0] + rng.normal(size=30) / 3, "b": rng.normal(size=30)})
    ax = phd_nb.associate(y[outcomes], X, **QUIET).plot_volcano()
    assert label in [text.get_text() for text in ax.texts]
    plt.close("all")


def test_the_folds_follow_the_seed_on_a_design_that_remembers(rng):
    y, x, *columns = rng.normal(size=(12, 30))
    designs = [prepare(y, x, np.column_stack(columns)).design for _ in range(2)]
    first, second = (choose_penalties(designs[0], y[:, None], "cv", seed, "y")[0].error for seed in (1, 2))
    np.testing.assert_array_equal(second, choose_penalties(designs[1], y[:, None], "cv", 2, "y")[0].error)
    assert not np.allclose(first, second)


def test_columns_that_a_fold_lacks_leave_the_cross_validation_finite(rng):
    y, x = rng.normal(size=(2, 60))
    singletons = np.eye(60)[:, :20]
    (choice,) = choose_penalties(prepare(y, x, singletons).design, y[:, None], "cv", 0, "y")
    assert np.isfinite(choice.error).all()


def test_a_region_holds_the_columns_within_one_and_a_half_lod_of_its_peak(rng):
    y, shared = rng.normal(size=(2, 100))
    X = (y + shared)[:, None] + rng.normal(size=(100, 30)) * np.linspace(0.1, 1, 30)
    with patch("phd_nb.locating.signals.find_sets", return_value=[]):
        region = phd_nb.locate(y, X, **QUIET).regions[0]
    lods = np.array([sm.OLS(y, sm.add_constant(x)).fit().llf for x in X.T]) / np.log(10)
    below_peak = lods.max() - lods
    assert set(np.flatnonzero(below_peak < 1.45)) <= set(region.indices) <= set(np.flatnonzero(below_peak < 1.55))
    assert 1 < len(region.indices) < 30


def test_at_most_five_regions_are_reported(rng):
    X = rng.normal(size=(300, 12))
    with patch("phd_nb.locating.signals.find_sets", return_value=[]):
        result = phd_nb.locate(X[:, :8].sum(axis=1) + rng.normal(size=300), X, **QUIET)
    assert len(result.regions) == 5


def test_classes_share_alpha_in_locate(rng):
    """With 39 resamples each class can reach 0.025, and three of them together only 0.075."""
    classes = np.repeat(["a", "b", "c"], 20)
    X = rng.normal(size=(60, 5))
    X[:, 0] += 2 * (classes == "a")
    with pytest.warns(UserWarning, match="no p-value can reach"):
        result = phd_nb.locate(classes, X, **QUIET | {"n_resamples": 39})
    assert result.pvalue == pytest.approx(0.075) and not result.labelled_sets()


@pytest.mark.parametrize("function", [phd_nb.associate, phd_nb.double_selection, phd_nb.scan])
def test_too_few_resamples_warn(rng, function):
    with pytest.warns(UserWarning, match="With 9 resamples no p-value can reach 0.05"):
        function(*rng.normal(size=(2, 30)), n_resamples=9)


def test_three_classes_of_two_rows_cannot_reach_the_level(rng):
    with pytest.warns(UserWarning, match="below 0.0667"):
        result = phd_nb.associate(list("aabbcc"), [0, 0.1, 5, 5.1, 9, 9.1], studentize=False, rng=0, progress=False)
    assert result.pvalues[0] == pytest.approx(1 / 15)


def test_a_strong_rare_variant_is_found_when_studentized(rng):
    X = rng.binomial(2, 0.3, (100, 100))
    X[:, 0] = np.arange(100) < 8
    y = 4 * X[:, 0] + rng.normal(size=100)
    plain, cautious = (phd_nb.associate(y, X, studentize=choice, **QUIET) for choice in (False, True))
    assert cautious.adjusted_pvalues[0] <= 0.05 and (cautious.pvalues >= plain.pvalues).all()


def test_a_category_that_is_missing_throughout_is_untestable(rng):
    X = pd.DataFrame({"x": rng.normal(size=20), "empty": pd.Categorical([None] * 20, ["a", "b"])})
    with pytest.warns(UserWarning, match="Untestable.*empty"):
        result = phd_nb.associate(rng.normal(size=20), X, nan_policy="omit", **QUIET)
    assert np.isnan(result.pvalues).tolist() == [False, True]


def test_many_covariates_for_few_clusters_warn(rng):
    y, x, *covariates = rng.normal(size=(8, 20))
    options = QUIET | {"clusters": np.arange(20) // 2}
    assert not any(
        "clusters," in note for note in phd_nb.associate(y, x, always=np.transpose(covariates[:5]), **options).notes
    )
    with pytest.warns(UserWarning, match="6 covariates for only 10 clusters"):
        phd_nb.associate(y, x, always=np.transpose(covariates), **options)


def test_the_reach_of_a_design_is_judged_on_all_its_columns():
    rng = np.random.default_rng(0)
    one_carrier = np.tile(np.eye(12)[:, :1], 2000)
    with pytest.warns(UserWarning, match="too few rows to reach 0.05"):
        phd_nb.associate(rng.normal(size=12), one_carrier, n_resamples=39, progress=False)
    data = prepare(rng.normal(size=12), np.column_stack([one_carrier, rng.normal(size=12)]))
    assert smallest_pvalue(data, NullModel(data).transformations(None, 39, 0), True, False) < 0.05


@pytest.mark.parametrize(("n_clusters", "permutes"), [(8, False), (9, True)])
def test_clusters_are_exchanged_if_their_strata_take_at_most_a_quarter_of_the_freedom(n_clusters, permutes):
    clusters = np.arange(2 * n_clusters) // 2
    equal = np.arange(n_clusters) % 3
    y, x = strata_of(len(clusters), equal[clusters]).centred(np.sin([[1], [2]] * (1.0 + clusters) ** 2))
    assert can_exchange(prepare(y + np.arange(len(y)) % 2, x, clusters=clusters).design, equal, y[None]) == permutes


def test_genotypes_among_the_nuisance_columns_are_no_measurements():
    rng = np.random.default_rng(0)
    Z = np.column_stack([rng.binomial(2, 0.3, 40), rng.normal(size=40)])
    assert list(prepare(*rng.normal(size=(2, 40)), Z).design.is_measured) == [True, False, True]


def test_a_finding_is_doubted_whatever_the_other_findings_and_their_gaps():
    rng = np.random.default_rng(0)
    is_small = np.arange(60) < 12
    seen = 1.0 * (rng.random((3, 60)) < 0.8)
    x = np.where(seen, rng.normal(size=(3, 60)) * np.where(is_small, 4, 1), np.nan)
    x = unit_rows(np.nan_to_num(x - np.nanmean(x, axis=1, keepdims=True)))
    together = _inflations(x, seen, is_small - 0.2, np.zeros(3, bool))
    alone = [_inflations(x[[k]], seen[[k]], is_small - 0.2, np.zeros(1, bool))[0] for k in range(3)]
    assert together == pytest.approx(alone) and together.min() > 1.5


def test_a_correlation_is_beyond_doubt_by_its_t_statistic():
    rng = np.random.default_rng(0)
    is_small = 1.0 * (np.arange(60) < 15)
    null = NullModel(prepare(is_small, rng.normal(size=(60, 100)) * (1 + 2 * is_small[:, None])))
    spread = harmful_spread(pieces_of(null.data.design), null, null.fits, 100)
    t = brentq(lambda t: 200 * spread.tail(t) - 1e-4, 1, 99)
    correlation = t / np.hypot(t, 58**0.5)
    assert correlation_doubts(null, null.fits[0], correlation - 0.002)
    assert not correlation_doubts(null, null.fits[0], correlation + 0.002)


def test_the_selector_takes_a_series_beside_an_array(rng):
    X = rng.normal(size=(30, 5))
    y = X[:, 0] + rng.normal(size=30)
    blocks = pd.Series(np.arange(30) // 5, rng.permutation(30))
    first, second = (
        phd_nb.PermutationSelector(n_resamples=199, random_state=0).fit(X, y, blocks=each)
        for each in (blocks, blocks.to_numpy())
    )
    np.testing.assert_array_equal(first.result_.pvalues, second.result_.pvalues)


@pytest.mark.parametrize(("size", "n_joined"), [(2, 6), (3, 0)])
def test_only_blocks_with_one_row_of_each_group_are_joined_in_the_figure(rng, size, n_joined):
    result = phd_nb.associate(np.arange(12) % 2 == 0, rng.normal(size=(12, 5)), blocks=np.arange(12) // size, **QUIET)
    assert len(result._glimpse.joined) == n_joined


def test_a_scan_tunes_as_glmnet_does_on_the_shifted_outcome(rng):
    X = rng.normal(size=(30, 40))
    y = 3 * X[:, 0] + X[:, 1:9].sum(axis=1) + rng.normal(size=30)
    options = QUICK | {"penalty": "glmnet", "null_value": 3}
    scanned = phd_nb.scan(y, X[:, :2], X[:, 2:], method="FLH2", progress=False, **options)
    assert scanned.penalties[0] == pytest.approx(phd_nb.freedman_lane_hd(y, X[:, 0], X[:, 1:], **options).penalty)


@pytest.mark.parametrize(("own_noise", "permutes"), [(0, False), (1, True)])
def test_clusters_are_not_exchanged_if_a_column_only_marks_two_that_are_alike(rng, own_noise, permutes):
    X = rng.normal(size=(120, 40))
    X[:, 0] = own_noise * X[:, 0] + np.append([1, -1, 1, -1], np.zeros(116))
    design = prepare(rng.normal(size=120), X, clusters=np.arange(120) // 2).design
    assert can_exchange(design, 1 * (np.arange(60) < 2), unit_rows(rng.normal(size=(1, 120)))) == permutes


def test_one_category_among_numbers_has_no_direction(rng):
    X = pd.DataFrame({"number": rng.normal(size=30), "site": pd.Categorical(np.arange(30) % 3)})
    with pytest.raises(phd_nb.InputError, match="no direction"):
        phd_nb.associate(rng.normal(size=30), X, alternative="greater", **QUIET)


def test_a_list_of_rows_is_too_long_for_a_background_too():
    with pytest.raises(phd_nb.InputError, match="at most 10,000 rows"):
        phd_nb.associate(np.arange(10_001.0), [[0.0]] * 10_001, background=True, **QUIET)


def test_zeros_and_ones_are_sampled_as_two_levels_are(rng):
    assert _latent(Kind(np.arange(20) % 2)) is not None and _latent(Kind(rng.normal(size=20))) is None


@pytest.mark.parametrize(("n_values", "is_measured"), [(12, False), (13, True)])
def test_a_rating_has_at_most_twelve_values(n_values, is_measured):
    assert are_measured(np.arange(100.0)[:, None] % n_values)[0] == is_measured


def test_a_column_with_nothing_left_says_nothing_of_the_rows(rng):
    rows = np.vstack([rng.normal(size=(5, 10)), np.zeros(10)])
    with_it, without = (
        row_variances([(each, np.ones((1, 10)))], np.empty((1, 10, 0)), np.zeros(10)) for each in (rows, rows[:5])
    )
    np.testing.assert_allclose(with_it, without)


def test_a_shifted_scan_of_clusters_equals_the_single_tests(rng):
    clusters = np.arange(30) // 3
    X = rng.normal(size=(30, 6)) + 2 * rng.normal(size=(10, 6))[clusters]
    y = rng.normal(size=30)
    options = QUICK | {"clusters": clusters, "null_value": 2}
    singles = [phd_nb.double_selection(y, X[:, j], np.delete(X, j, 1), **options).statistic for j in range(6)]
    np.testing.assert_allclose(phd_nb.scan(y, X, progress=False, **options).statistics, singles, rtol=1e-4)
