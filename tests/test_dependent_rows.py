"""Rows of one subject are not independent, and each entry point must treat them so."""

import numpy as np
import pytest
from scipy.stats import binom, ttest_ind

import phd_nb
from phd_nb.resampling.transformations import make_transformations

QUIET = {"n_jobs": 1, "progress": False}
SUBJECTS = np.arange(96) // 8


def most_false(runs):
    """A test at level 0.05 rejects more true nulls than this once in a thousand times."""
    return binom.ppf(0.999, runs, 0.05)


def subjects_differ(seed):
    """Twelve subjects differ in the outcome and in every column. No column has an effect."""
    rng = np.random.default_rng(seed)
    values = 2 * rng.normal(size=(12, 21))[SUBJECTS] + rng.normal(size=(96, 21))
    return values[:, 0], values[:, 1:]


@pytest.mark.parametrize("n_resamples", [999, 5], ids=["enumerated", "drawn"])
def test_clusters_are_exchanged_within_their_block_only(n_resamples):
    clusters = np.arange(16) // 2
    blocks = clusters % 2
    orders = make_transformations("permute", 16, n_resamples, 0, blocks, clusters).indices(0, 999)
    assert len(orders) == min(n_resamples, 24 * 24 - 1)
    assert (blocks[orders] == blocks).all()
    assert (orders[:, 1::2] == orders[:, ::2] + 1).all()  # a cluster stays whole, and in its order
    assert (orders != np.arange(16)).any()


def test_a_treatment_of_subjects_keeps_its_level():
    def rejections(**options):
        treated = SUBJECTS % 2
        tests = (phd_nb.double_selection(y, treated, X[:, :2], n_resamples=199, rng=0, **options) for y, X in studies)
        return sum(result.pvalue <= 0.05 for result in tests)

    studies = [subjects_differ(seed) for seed in range(100)]
    assert rejections(clusters=SUBJECTS) <= most_false(100) < rejections()


@pytest.mark.slow
def test_locate_keeps_its_level():
    def rejections(**options):
        results = (phd_nb.locate(y, X, n_resamples=199, rng=0, **options, **QUIET) for y, X in studies)
        return sum(result.pvalue <= 0.05 for result in results)

    studies = [subjects_differ(seed) for seed in range(12)]
    assert rejections(clusters=SUBJECTS) <= most_false(12) < rejections()


def test_locate_moves_subjects_and_not_rows():
    """Three subjects have six orders, so no p-value is below 1/6."""
    y, X = subjects_differ(0)
    with pytest.warns(UserWarning, match="too few clusters"):
        result = phd_nb.locate(y[:24] + 9 * X[:24, 0], X[:24], clusters=SUBJECTS[:24], rng=0, **QUIET)
    assert (result.transform, result.n_resamples, result.pvalue) == ("permute", 5, 1 / 6)


def test_a_treatment_within_subjects_is_tested_by_flips():
    """No exchange of subjects moves it."""
    y, X = subjects_differ(0)
    is_late = np.arange(96) % 8 >= 4
    single = phd_nb.double_selection(y + 2 * is_late, is_late, X[:, :2], clusters=SUBJECTS, rng=0)
    marginal = phd_nb.associate(is_late, X + 2 * is_late[:, None], clusters=SUBJECTS, rng=0, **QUIET)
    assert single.transform == marginal.transform == "flip" and max(single.pvalue, marginal.pvalues.max()) < 0.01


def test_locate_sees_an_effect_that_the_subjects_differences_would_hide():
    """Within subjects the noise is 1, and the slope has a standard error near 0.11. Between them the noise is 30."""
    rng = np.random.default_rng(0)
    X = rng.normal(size=(96, 20))
    y = 2 * X[:, 4] + 30 * rng.normal(size=12)[SUBJECTS] + rng.normal(size=96)
    (signal,) = phd_nb.locate(y, X, clusters=SUBJECTS, rng=0, **QUIET).signals
    assert signal.indices == (4,)
    assert signal.estimate == pytest.approx(2, abs=4 * 0.11)


def test_mice_with_unequal_numbers_of_cells_have_the_power_of_their_means():
    """Three against nine. Both tests see the same 60 studies, so their difference has an error of about 0.04."""
    found = []
    for seed in range(60):
        rng = np.random.default_rng(seed)
        mice = np.repeat(np.arange(12), [4, 6, 3, 5, 3, 6, 4, 5, 7, 3, 6, 5])
        x = rng.normal(size=12)[mice] + rng.normal(size=len(mice)) + 2.4 * (mice < 3)
        means = np.bincount(mice, x) / np.bincount(mice)
        ours = phd_nb.associate(mice < 3, x, clusters=mice, n_resamples=399, rng=seed, **QUIET)
        found.append([ours.pvalues[0], ttest_ind(means[:3], means[3:]).pvalue])
    power, of_means = np.mean(np.array(found) <= 0.05, axis=0)
    assert power > 0.85 * of_means > 0.5


def test_the_cure_that_locate_names_works():
    subjects = np.arange(24) // 4
    rng = np.random.default_rng(0)
    y = rng.normal(size=24)
    x = subjects % 2
    with pytest.warns(UserWarning, match="transform='flip' can reach"):
        phd_nb.locate(y + 9 * x, x, clusters=subjects, rng=0, **QUIET)
    flipped = phd_nb.locate(y + 9 * x, x, clusters=subjects, transform="flip", rng=0, **QUIET)
    assert flipped.transform == "flip" and flipped.n_resamples == 2**6 - 1
