"""Within blocks, ratios are those of R's clogit and stratified coxph. data/matched.R made the answers."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from conftest import ROOT

import phd_nb
from phd_nb.outcomes.residuals import Ordered

DATA = pd.read_csv(ROOT / "tests" / "data" / "matched.csv")
ANSWERS = pd.read_csv(ROOT / "tests" / "data" / "matched-answers.csv", index_col=["blocks", "column"])
OUTCOMES = {
    "clogit": DATA["case"].map({0: "control", 1: "case"}),
    "coxph": phd_nb.Survival(DATA["time"], DATA["event"]),
}
QUICK = {"n_resamples": 199, "rng": 0, "n_jobs": 1}


@pytest.mark.parametrize("peer", OUTCOMES)
@pytest.mark.parametrize("blocks", ["pair", "five", "half"])
def test_every_entry_point_agrees_with_r(peer, blocks):
    y = OUTCOMES[peer]
    options = QUICK | {"always": DATA["age"], "blocks": DATA[blocks]}
    expected = ANSWERS.loc[blocks, peer]
    close = {"rel": 2e-3 if (peer, blocks) == ("clogit", "half") else 1e-4}  # blocks of 60 rows use an expansion

    marginal = phd_nb.associate(y, DATA[["x", "holed"]], nan_policy="omit", progress=False, **options)
    assert marginal.estimates == pytest.approx(expected[["x", "holed"]].to_numpy(), **close)
    (signal,) = phd_nb.locate(y, DATA[["x"]], coverage=0.5, alpha=0.2, progress=False, **options).signals
    single = phd_nb.double_selection(y, DATA["x"], **options)
    scanned = phd_nb.scan(y, DATA[["x"]], progress=False, **options)
    assert np.log([signal.ratio, single.ratio, scanned.ratios[0]]) == pytest.approx(expected["x"], **close)


@pytest.mark.parametrize("peer", OUTCOMES)
def test_pairs_in_always_are_pairs_in_blocks(peer):
    always = DATA[["age", "pair"]].astype({"pair": "category"})
    result = phd_nb.associate(OUTCOMES[peer], DATA["x"], always=always, progress=False, **QUICK)
    assert result.estimates[0] == pytest.approx(ANSWERS.loc[("pair", "x"), peer], rel=1e-4)
    assert "within each of the 60 levels of pair" in " ".join(result.preparation)


def test_rate_ratios_are_those_of_poisson_regression_with_an_intercept_for_each_block():
    columns = pd.get_dummies(DATA[["x", "five"]], columns=["five"], dtype=float)
    expected = sm.GLM(DATA["time"], columns, sm.families.Poisson()).fit().params["x"]
    result = phd_nb.associate(DATA["time"], DATA["x"], blocks=DATA["five"], kind="count", progress=False, **QUICK)
    assert result.estimates[0] == pytest.approx(expected, rel=1e-5)


def test_grades_in_pairs_have_their_true_odds_ratio():
    """Over 2,000 pairs the estimate has a standard error near 0.045. An intercept for each pair would double it."""
    rng = np.random.default_rng(0)
    pairs = np.arange(4000) // 2
    x = rng.normal(size=4000)
    grades = np.digitize(0.7 * x + rng.normal(size=2000)[pairs] + rng.logistic(size=4000), [-1, 1])
    found = Ordered(grades, matched=pairs).coefficients(np.ones((4000, 1)), x[:, None])
    assert found[0] == pytest.approx(0.7, abs=4 * 0.045)


def test_a_count_at_an_extreme_covariate_is_fitted():
    """Plain Newton steps of bounded length go back and forth here."""
    x = np.append(np.linspace(-1, 0.6, 19), 3.9)
    counts = np.append(np.arange(19) % 5 + 1, 80)
    expected = sm.GLM(counts, sm.add_constant(x), sm.families.Poisson()).fit().params[1]
    result = phd_nb.associate(counts, x, kind="count", studentize=False, progress=False, **QUICK)
    assert result.estimates[0] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("peer", OUTCOMES)
def test_only_a_number_has_a_null_value(peer):
    for test in (phd_nb.double_selection, phd_nb.scan):
        with pytest.raises(phd_nb.InputError, match="null_value must be 0.*kind='numeric'"):
            test(OUTCOMES[peer], DATA["x"], null_value=0.5)


@pytest.mark.parametrize("kind", ["two-level", "count", "survival"])
def test_a_scan_warns_if_few_pairs_say_anything(kind):
    X = np.random.default_rng(0).normal(size=(80, 3))
    pairs = np.arange(80) // 2

    def scan(n_cases):
        happens = (np.arange(80) % 2 == 0) & (pairs < n_cases)
        y = phd_nb.Survival(np.arange(1, 81), happens) if kind == "survival" else 1 * happens
        return phd_nb.scan(y, X, blocks=pairs, kind=kind, progress=False, **QUICK)

    assert not any("matched sets" in note for note in scan(12).notes)
    with pytest.warns(UserWarning, match="Fewer than 12 of the matched sets"):
        scan(11)
