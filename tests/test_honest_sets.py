"""What `locate` says of a set must hold for all its members, and must not rest on a few rows."""

import warnings

import numpy as np
import pandas as pd
import pytest

import phd_nb

QUIET = {"n_resamples": 199, "rng": 0, "n_jobs": 1, "progress": False}


def located(y, X, **options):
    with warnings.catch_warnings(action="ignore"):
        return phd_nb.locate(y, X, **options, **QUIET)


def markers(rng, n=300, p=100):
    return pd.DataFrame(rng.binomial(2, 0.4, (n, p))).add_prefix("m").rename(index="line{}".format)


def test_a_place_covers_all_members_and_has_its_unit():
    rng = np.random.default_rng(0)
    X = markers(rng).assign(m99=lambda table: table["m0"])
    y = X["m0"] + X["m50"] + rng.normal(size=300)
    where = pd.DataFrame({"chromosome": np.arange(100) // 25 + 1, "cM": np.arange(100) % 25 * 2.5}, X.columns)
    twins, single = sorted(located(y, X, positions=where).signals, key=lambda each: each.indices[0])
    assert twins.places == (("1", 0, 0), ("4", 60, 60)) and twins.chromosome is None
    assert "Chromosome 1, 0 cM; and chromosome 4, 60 cM." in repr(twins) and "weakest correlation" in repr(twins)
    assert (single.chromosome, single.start, single.end, single.unit) == ("3", 0, 0, "cM")
    for scale, unit in [(1e6, "bp"), (1, "")]:
        other = where.assign(position=scale * where["cM"]).drop(columns="cM")
        assert located(y, X, positions=other).signals[0].unit == unit


def test_rivals_on_another_chromosome_make_a_set_diffuse():
    """Two markers differ in 40 lines, which favour neither."""
    rng = np.random.default_rng(0)
    X = markers(rng)
    X["m99"] = X["m0"]
    X.iloc[:40, 0], X.iloc[:40, 99] = np.tile([[0, 1], [1, 0]], 20)
    y = 0.3 * (X["m0"] + X["m99"]) + rng.normal(size=300) * (np.arange(300) >= 40)
    where = pd.DataFrame({"chromosome": np.arange(100) // 50}, X.columns)
    together, apart = located(y, X), located(y, X, positions=where)
    assert X["m0"].corr(X["m99"]) < 0.9
    assert set(together.signals[0].columns) == set(apart.diffuse[0].columns) == {"m0", "m99"}
    assert not apart.signals and apart.diffuse[0].probability > 0.95


@pytest.mark.parametrize("count", [4, 12])
def test_two_proxies_that_differ_in_a_few_extreme_lines_are_no_signal(count):
    rng = np.random.default_rng(0)
    X = markers(rng)
    X["m2"] = X["m1"]
    X.iloc[:count, 1:3] = 1, 0
    y = X["m0"] + rng.normal(size=300) + 9 * (np.arange(300) < count)
    result = located(y, X)
    assert [each.lead for each in result.signals] == ["m0"]
    assert {each.lead for each in result.regions} == {"m1", "m2"} and "outlying rows" in result.conclusion
    for each in result.regions:
        assert set(X.index[:count]) <= set(each.outlying_rows) and "Probability" not in repr(each)


def test_a_large_effect_of_many_carriers_stays_a_signal():
    rng = np.random.default_rng(0)
    X = markers(rng).assign(m0=1 * (np.arange(300) < 15))
    assert [each.lead for each in located(6 * X["m0"] + rng.normal(size=300), X).signals] == ["m0"]


@pytest.mark.slow
@pytest.mark.parametrize("step", [1, 4])
@pytest.mark.parametrize("is_polygenic", [False, True])
def test_a_cross_with_many_small_effects_warns(is_polygenic, step):
    rng = np.random.default_rng(0)
    crossovers = rng.random((250, 15, 10)) < np.append(0.5, np.full(9, 0.08))
    X = (np.cumsum(crossovers, axis=2) % 2).reshape(250, -1)
    background = X @ rng.normal(size=150)
    y = 2 * X[:, 4] + rng.normal(size=250) + is_polygenic * background / background.std()
    result = located(y, X[:, ::step])
    assert result.signals and ("like a cross" in result.conclusion) == is_polygenic


def test_the_misfits_of_a_separating_marker_make_no_other_marker_probable():
    """The outcome is 0 or 1, and is given as a number. Two near copies differ in one of its three misfits."""
    rng = np.random.default_rng(0)
    X = markers(rng, p=30)
    y = 1.0 * (X["m0"] == 2)
    misfits = np.flatnonzero(y == 0)[:3]
    y.iloc[misfits] = 1
    X["m2"] = X["m1"]
    X.iloc[misfits[0], 1:3] = 2, 0
    result = located(y, X)
    assert [each.lead for each in result.signals] == ["m0"]
    assert result.probabilities[1:].max() < 0.5


def test_matched_pairs_make_no_noise_probable():
    rng = np.random.default_rng(0)
    X = rng.normal(size=(200, 300))
    scores = (X[:, 0] + rng.normal(size=200)).reshape(-1, 2)
    is_case = (scores == scores.max(axis=1, keepdims=True)).ravel()
    result = located(is_case, X, blocks=np.arange(200) // 2, kind="two-level")
    assert result.chains_agree and [each.lead for each in result.signals] == ["x0"]
    assert result.probabilities[1:].sum() < 4  # the prior expects 5


@pytest.mark.parametrize(("seed", "option", "size"), [(0, "blocks", 2), (3, "clusters", 2), (4, "blocks", 50)])
def test_proxies_are_no_signal_if_one_of_their_four_rows_is_less_extreme(seed, option, size):
    rng = np.random.default_rng(seed)
    X = rng.binomial(2, 0.3, (200, 300)).astype(float)
    X[:, 11] = X[:, 10]
    rows = np.flatnonzero(X[:, 10] == 0)[:4]
    X[rows, 11] = 2
    y = rng.normal(size=200) + 1.2 * X[:, 100] + 7 * np.isin(np.arange(200), rows)
    result = located(y, X, **{option: np.arange(200) // size})
    assert [each.lead for each in result.signals] == ["x100"]
    assert list(result.to_frame().query("remark != ''")["feature"]) == ["x10", "x11"]


def test_three_huge_counts_are_no_signal():
    rng = np.random.default_rng(0)
    X = markers(rng, n=200).assign(m1=1.0 * (np.arange(200) < 3))
    y = np.where(X["m1"] > 0, 80, rng.poisson(3, 200))
    result = located(y, X, kind="count")
    assert not result.signals and result.regions[0].outlying_rows == ("line0", "line1", "line2")


def test_a_signal_is_not_filled_up_with_chance_correlations():
    rng = np.random.default_rng(37)
    X = rng.normal(size=(60, 500))
    result = located(0.65 * X[:, 0] + rng.normal(size=60), X)
    assert "x0" in [each.lead for each in result.labelled_sets().values()]
    assert all(len(each.columns) <= 5 for each in result.signals)  # 1% of the columns pass as related by chance


@pytest.mark.parametrize("seed", range(8))
def test_a_row_that_is_alone_in_its_block_costs_no_signal(seed):
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(41, 30))
    y = 1.5 * X[:, 0] + rng.normal(size=41)
    result = phd_nb.locate(y, X, blocks=np.arange(41) // 4, n_resamples=99, rng=1, n_jobs=1, progress=False)
    assert result.probabilities[0] > 0.95 and len(result.signals) == 1
