"""Counts, moderation and rotations: beside limma, on the real studies, and together with the other options."""

import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT
from scipy import stats

import phd_nb
from benchmarks import replicates
from benchmarks.planted import design_file

QUIET = {"n_resamples": 199, "rng": 0, "n_jobs": 1, "progress": False}
needs_studies = pytest.mark.skipif(
    not design_file("airway").exists(), reason="the real studies are not on this machine"
)


def reads_of(rng, depths, n_genes=400):
    means = np.outer(depths, rng.lognormal(4, 2, n_genes))
    return pd.DataFrame(rng.negative_binomial(20, 20 / (20 + means))).add_prefix("g")


def test_moderated_statistics_and_intervals_are_limmas(monkeypatch):
    """Without a trend, which limma fits by splines."""
    monkeypatch.setattr("phd_nb.associating.replicates.method.MOST_DEGREE", 0)
    theirs = pd.read_csv(ROOT / "tests/data/moderated.csv")
    options = {"always": [31, 45, 52, 38, 47, 60, 41], "moderate": True, "transform": "rotate", "studentize": False}
    ours = phd_nb.associate(np.arange(7) >= 3, theirs.iloc[:, :7].T.to_numpy(), **options, **QUIET)
    np.testing.assert_allclose(ours.differences, theirs["logFC"], atol=1e-6)
    np.testing.assert_allclose([ours.difference_lows, ours.difference_highs], theirs[["CI.L", "CI.R"]].T, atol=1e-3)
    np.testing.assert_allclose(np.abs(ours.statistics), stats.norm.isf(theirs["P.Value"] / 2), atol=0.02)


@pytest.mark.slow
@needs_studies
def test_the_known_answers():
    stored = pd.read_csv(ROOT / "results/replicates.csv")
    found = {}
    for name, job in replicates.real_jobs().items():
        table = replicates.ours(job, seed=0)[0].to_frame().set_index("feature")
        found[name] = replicates.judged(table["statistic"], table["qvalue"], job.known)
        row = stored.query("study == @name and seed == 0").iloc[0]
        assert found[name]["calls"] == pytest.approx(row["calls"], rel=0.02)
    for name in ("airway", "airway, unfiltered"):
        assert found[name]["calls"] >= 3500 and found[name]["worst_rank"] <= 150
        assert stored.query("study == @name")["also_limma"].min() >= 0.9
    limmas = stored.query("study == 'ups1' and method == 'limma'")["known_on_top"].item()
    assert found["ups1"]["known_called"] >= 33 and found["ups1"]["known_on_top"] >= limmas
    assert found["pickrell"]["known_called"] >= 30 and found["brauer"]["known_on_top"] == 4


def test_the_stored_mock_splits():
    mock = pd.read_csv(ROOT / "results/replicates-mock.csv")
    assert (mock["any_call"] * mock["n_runs"] <= stats.binom.ppf(0.975, mock["n_runs"], 0.09)).all()
    permuted = mock.query("transform == 'permute'")
    assert (permuted["any_call"] * permuted["n_runs"] <= stats.binom.ppf(0.99, permuted["n_runs"], 0.05)).all()


@pytest.mark.parametrize(
    ("sizes", "options", "expected"),
    [
        ((3, 3), {"moderate": True}, "rotate"),
        ((3, 3), {"moderate": True, "alternative": "greater"}, "rotate"),
        ((4, 4), {"moderate": True}, "rotate"),
        ((4, 5), {"moderate": True}, "permute"),
        ((3, 3), {"moderate": True, "always": [1.0, 5, 2, 7, 3, 4.5]}, "rotate"),
        ((5, 5), {"moderate": True, "blocks": np.arange(10) % 5}, "rotate"),
        ((8, 8), {"moderate": True, "blocks": np.arange(16) % 8}, "permute"),
        ((6, 6), {"moderate": True, "clusters": np.arange(12) // 2}, "rotate"),
        ((9, 9), {"transform": "rotate"}, "rotate"),
    ],
)
def test_rotations_are_taken_at_need(sizes, options, expected):
    X = np.random.default_rng(0).normal(size=(sum(sizes), 300))
    with warnings.catch_warnings(action="error"):
        result = phd_nb.associate(np.repeat(["a", "b"], sizes), X, **options, **QUIET)
    assert result.transform == expected
    assert any("normal errors" in note for note in result.notes) == (expected == "rotate")


@pytest.mark.parametrize("options", [{}, {"moderate": True, "transform": "permute"}])
def test_too_few_permutations_name_the_cure(options):
    X = np.random.default_rng(0).normal(size=(6, 30))
    with pytest.warns(UserWarning, match="too few rows.*moderate=True.*'rotate'"):
        assert phd_nb.associate(list("aaabbb"), X, **options, **QUIET).transform == "permute"


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (phd_nb.associate, {"transform": "rotate", "background": True}, "related"),
        (phd_nb.associate, {"transform": "rotate", "clusters": np.arange(12) // 3}, "independent rows"),
        (phd_nb.associate, {"moderate": "no"}, "True or False"),
        (phd_nb.scan, {"transform": "rotate"}, "Only `associate`"),
        (phd_nb.locate, {"transform": "rotate"}, "Only `associate`"),
    ],
)
def test_refusals(function, options, message):
    with pytest.raises(phd_nb.InputError, match=message):
        function(np.arange(12) % 2, np.random.default_rng(0).normal(size=(12, 30)), **options, **QUIET)


def test_rotated_classes_are_the_f_test_and_outcomes_turn_together():
    rng = np.random.default_rng(0)
    classes = np.repeat(list("abc"), [2, 3, 4])
    X = rng.normal(size=(9, 3)) + 1.5 * (classes == "a")[:, None]
    options = QUIET | {"transform": "rotate", "studentize": False, "n_resamples": 9999}
    expected = stats.f_oneway(*(X[classes == name] for name in "abc")).pvalue
    with warnings.catch_warnings(action="ignore"):
        found = phd_nb.associate(classes, X, **options).pvalues
    assert np.all(np.abs(found - expected) < 4.5 * np.sqrt(expected / 9999) + 2e-4)

    y = rng.normal(size=9)
    once, twice = (phd_nb.associate(each, X, **options) for each in (y, np.column_stack([y, 1 - 2 * y])))
    np.testing.assert_allclose(twice.adjusted_pvalues[1], once.adjusted_pvalues, atol=0.002)


def test_a_small_noisy_group_is_allowed_for():
    """Of two against five, the two spread three times as far."""
    rng = np.random.default_rng(0)
    y = np.arange(7) < 2
    tables = [rng.normal(size=(7, 500)) * (1 + 2 * y[:, None]) for _ in range(40)]
    with warnings.catch_warnings(action="ignore"):
        allowed, ignored = (
            sum(
                phd_nb.associate(y, X, moderate=True, transform="rotate", studentize=each, **QUIET).qvalues.min()
                <= 0.05
                for X in tables
            )
            for each in (None, False)
        )
    assert allowed <= stats.binom.ppf(0.999, 40, 0.05) < ignored


@pytest.mark.parametrize("options", [{}, {"moderate": False}, {"studentize": True}])
def test_weak_genes_of_a_much_shallower_group_are_no_findings(options):
    rng = np.random.default_rng(0)
    y = np.arange(30) < 15
    tables = (reads_of(rng, np.where(y, 0.03, 0.3), 2000) for _ in range(12))
    with warnings.catch_warnings(action="ignore"):
        least = [phd_nb.associate(y, X, normalize="counts", **options, **QUIET).qvalues.min() for X in tables]
    assert np.sum(np.array(least) <= 0.05) <= stats.binom.ppf(0.999, 12, 0.05)


def test_with_many_rows_a_column_is_held_to_its_own_spreads():
    rng = np.random.default_rng(0)
    y = np.arange(80) < 20
    X = rng.normal(size=(80, 300)) * np.where(y[:, None], rng.uniform(1, 4, 300), 1)
    with warnings.catch_warnings(action="ignore"):
        found = phd_nb.associate(y, X, moderate=True, **QUIET).statistics
    welch = stats.norm.isf(stats.ttest_ind(X[y], X[~y], equal_var=False).pvalue / 2)
    assert np.all(np.abs(found) <= welch + 0.03) and np.isclose(np.abs(found), welch, atol=0.03).mean() > 0.3


def test_a_group_of_one_and_raw_counts_warn():
    rng = np.random.default_rng(0)
    with pytest.warns(UserWarning, match="One sample carries the test"):
        phd_nb.associate(np.arange(6) < 1, rng.normal(size=(6, 50)), moderate=True, **QUIET)
    with pytest.warns(UserWarning, match="looks like raw counts"):
        phd_nb.associate(np.arange(6) < 3, reads_of(rng, np.ones(6)), moderate=True, **QUIET)


def test_pooled_pvalues_are_uniform_and_the_list_keeps_its_promise():
    rng = np.random.default_rng(0)
    y = np.arange(6) % 2
    X = rng.normal(size=(6, 10_000)) / np.sqrt(rng.chisquare(5, 10_000)) + 2 * np.outer(y, np.arange(10_000) < 2000)
    for alternative in ("two-sided", "greater"):
        options = QUIET | {"moderate": True, "transform": "rotate", "alternative": alternative}
        result = phd_nb.associate(y, X, **options)
        called = result.qvalues <= 0.05
        assert called[:2000].mean() > 0.8 and called[2000:].sum() / called.sum() < 0.05 + 3 * (0.05 / 2000) ** 0.5
        assert stats.kstest(result.pvalues[2000:], "uniform").statistic < 0.03  # the weak effects stay in the pool
        assert np.all(result.pvalues <= result.qvalues) and np.all(result.qvalues <= result.adjusted_pvalues)


@pytest.mark.parametrize("message", ["few different values", "skewed or have outliers"])
def test_rotations_warn_of_columns_that_are_not_normal(message):
    rng = np.random.default_rng(0)
    X = rng.binomial(1, 0.4, (10, 200)) if "few" in message else rng.lognormal(size=(10, 200))
    with pytest.warns(UserWarning, match=message):
        phd_nb.associate(np.arange(10) < 2, X, transform="rotate", **QUIET)


def test_workers_units_and_the_order_of_the_genes_change_nothing():
    y = np.repeat(["a", "b"], 3)
    reads = reads_of(np.random.default_rng(0), [1, 2, 1, 3, 1, 0.5])
    options = QUIET | {"n_resamples": 1999}
    first = phd_nb.associate(y, reads, normalize="counts", **options)
    second = phd_nb.associate(y, reads.iloc[:, ::-1], normalize="counts", **options | {"n_jobs": 2})
    np.testing.assert_allclose(first.qvalues, second.qvalues[::-1], atol=1e-3)
    np.testing.assert_allclose(first.differences, second.differences[::-1], atol=1e-6)
    logs = np.log(1.5 + reads)
    first, second = (phd_nb.associate(y, X, moderate=True, **options) for X in (logs, 100 * logs - 7))
    np.testing.assert_allclose(first.statistics, second.statistics, atol=1e-3)
    assert pickle.loads(pickle.dumps(first)).conclusion == first.conclusion


def test_every_entry_point_normalizes_and_warns():
    """The outcome follows the depth, and one gene."""
    rng = np.random.default_rng(0)
    depth, level = rng.normal(size=(2, 60))
    reads = reads_of(rng, np.exp(0.5 * depth), 60).assign(
        silent=0, driver=rng.poisson(200 * np.exp(0.5 * depth + level))
    )
    y = depth + 2 * level
    for function in (phd_nb.associate, phd_nb.scan, phd_nb.locate):
        with pytest.warns(UserWarning, match="totals go with the outcome"):
            function(y, reads.drop(columns="silent"), **QUIET)
    options = QUIET | {"normalize": "counts"}
    for function in (phd_nb.associate, phd_nb.scan):
        result = function(y, reads, **options)
        assert result.top(1)["feature"].item() == "driver" and "silent" not in result.features
        assert result.options["normalize"] == "counts" and "Left out" in " ".join(result.notes + result.preparation)
    assert [each.lead for each in phd_nb.locate(y, reads, **options).signals] == ["driver"]
    selector = phd_nb.PermutationSelector(alpha=0.01, n_resamples=199, random_state=0, options={"normalize": "counts"})
    assert "driver" in selector.fit(reads, y).get_feature_names_out() and np.isnan(selector.pvalues_[-2])


def test_a_depth_in_always_needs_no_warning():
    y = np.arange(24) % 2
    reads = reads_of(np.random.default_rng(0), (1 + y) * np.linspace(1, 2, 24))
    with warnings.catch_warnings(record=True, action="always") as caught:
        phd_nb.associate(y, reads, always=np.log(reads.sum(axis=1)), **QUIET)
    assert not any("totals" in str(each.message) for each in caught)


def test_gaps_estimated_counts_and_a_shallow_sample():
    rng = np.random.default_rng(0)
    y = np.arange(16) % 2
    reads = reads_of(rng, 1 + 3 * y)
    options = QUIET | {"normalize": "counts"}
    for policy in ("omit", "impute"):
        with warnings.catch_warnings(action="ignore"):
            result = phd_nb.associate(y, reads.mask(rng.random(reads.shape) < 0.2), nan_policy=policy, **options)
        assert abs(np.nanmedian(result.differences)) < 0.05
    estimated = phd_nb.associate(y, reads + 0.3 * (np.arange(400) % 2), **options)
    assert np.array_equal(estimated.pvalues, phd_nb.associate(y, reads, **options).pvalues)
    assert "were rounded" in " ".join(estimated.preparation)
    reads.iloc[5] //= 100
    with pytest.warns(UserWarning, match="Sample 5 has under a fifth"):
        phd_nb.associate(y, reads, **options)


@needs_studies
def test_the_airway_files():
    samples, counts = phd_nb.load_airway(download=False)
    assert counts.shape == (8, 64_102) and list(samples["dex"][:2]) == ["control", "treated"]
    assert list(counts["ENSG00000000003"][:2]) == [679, 448] and samples["cell"].nunique() == 4
