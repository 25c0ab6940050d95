"""Every kind of outcome goes through every entry point, and comes out with its ratio."""

import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from sklearn.model_selection import train_test_split

import phd_nb
from benchmarks.planted import KINDS, cut_into

QUIET = {"n_resamples": 199, "rng": 0, "n_jobs": 1}
RATIOS = {"count": "rate ratio", "survival": "hazard ratio"}


def study(kind, n=90):
    """The outcome rises with g3, and with age."""
    rng = np.random.default_rng(0)
    genes = pd.DataFrame(rng.normal(size=(n, 8))).add_prefix("g")
    age = rng.normal(size=n)
    return cut_into(kind, (1.5 * genes["g3"].to_numpy() + 0.5 * age + rng.normal(size=n)) / 1.9, rng), genes, age


@pytest.mark.parametrize("kind", KINDS)
def test_every_entry_point(kind, tmp_path):
    y, genes, age = study(kind)
    options = QUIET | {"kind": kind, "always": age}
    arguments = y, genes["g3"], genes.drop(columns="g3")
    marginal = phd_nb.associate(y, genes, progress=False, **options)
    located = phd_nb.locate(y, genes, progress=False, **options)
    single = phd_nb.double_selection(*arguments, **options)
    scanned = phd_nb.scan(y, genes, progress=False, **options)
    check = phd_nb.check_level(*arguments, n_simulations=8, progress=False, **options)

    assert marginal.top(1)["feature"].item() == scanned.top(1)["feature"].item() == "g3"
    assert {signal.lead for signal in located.signals} == {"g3"} and single.pvalue <= 0.05
    assert check.pvalues.mean() > 0.3  # outcomes that still followed g3 would give p-values near 0.01
    if kind != "classes":
        assert marginal.ratios[3] > 1.5 and located.signals[0].ratio == pytest.approx(marginal.ratios[3], rel=1e-3)
        assert single.ratio == pytest.approx(scanned.ratios[3]) and single.pvalue == scanned.pvalues[3]
    for result in (marginal, located, single, scanned, check):
        assert (result.kind, result.ratio_name) == (kind, RATIOS.get(kind, "odds ratio"))
        assert repr(pickle.loads(pickle.dumps(result))) == repr(result) and f"{kind} outcome" in repr(result)
    phd_nb.write_report(located, tmp_path / "report.html")
    with pytest.raises(phd_nb.InputError, match="Use double selection"):
        phd_nb.freedman_lane_hd(*arguments, kind=kind)


def test_the_ratio_of_a_single_test_is_that_of_logistic_regression():
    y, genes, age = study("two-level")
    result = phd_nb.double_selection(
        np.where(y, "case", "control"), genes["g3"], genes.drop(columns="g3"), always=age, **QUIET
    )
    fit = sm.Logit(y, np.column_stack([genes[["g3", *result.adjusted_for]], age, np.ones(90)])).fit(disp=False)
    assert result.ratio == pytest.approx(np.exp(fit.params[0]), rel=1e-5)


def test_two_words_give_the_linear_pvalue_without_covariates_or_drivers():
    y, genes, _ = study("two-level")
    genes = genes.drop(columns="g3")
    words, numbers = (phd_nb.scan(each, genes, progress=False, **QUIET) for each in (np.where(y, "yes", "no"), y))
    assert (words.kind, numbers.kind) == ("two-level", "numeric") and list(words.pvalues) == list(numbers.pvalues)
    np.testing.assert_allclose(words.estimates, numbers.estimates)


def test_ratios_with_clusters_are_fitted_on_the_rows_as_they_were():
    y, genes, _ = study("count")
    clusters = np.argsort(np.argsort(y + np.random.default_rng(1).normal(0, 2, 90))) // 3  # alike within a cluster
    signal = phd_nb.locate(y, genes, kind="count", clusters=clusters, progress=False, **QUIET).signals[0]
    fit = sm.GLM(y, sm.add_constant(genes["g3"]), sm.families.Poisson()).fit()
    assert signal.estimate == pytest.approx(fit.params["g3"], rel=1e-3)


@pytest.mark.parametrize("kind", ["survival", "classes", "ordered"])
def test_the_selector(kind):
    y, genes, _ = study(kind)
    y = y if kind == "survival" else pd.Series(pd.Categorical.from_codes(y, list("dcba"), ordered=kind == "ordered"))
    genes, _, y, _ = train_test_split(genes, y, train_size=0.9, random_state=0)
    selector = phd_nb.PermutationSelector(adjust="holm", n_resamples=1999, random_state=0).fit(genes, y)
    assert list(selector.get_feature_names_out()) == ["g3"] and selector.result_.kind == kind


def test_survival_and_sets_on_the_command_line(cli):
    y, genes, _ = study("survival")
    genes.assign(months=y.time, status=np.where(y.event, "1:DECEASED", "0:LIVING")).to_csv("data.csv")
    Path("sets.gmt").write_text("with\t\tg3\tg4\tabsent\nwithout\t\tg0\tg1\n")
    sets = {"with": ["g3", "g4"], "without": ["g0", "g1"]}
    for command in ("associate", "scan"):
        found = cli(
            f"{command} data.csv --outcome months --event status --sets sets.gmt --seed 0 --resamples 199 --out "
            "out.json --report out.html"
        )
        assert "status = 1:DECEASED is the event" in " ".join(found.out.split()) and "4 of the 5 members" in found.out
        pvalues = [row["pvalue"] for row in json.loads(Path("out.json").read_text())["results"]]
        assert pvalues == list(getattr(phd_nb, command)(y, genes, sets=sets, progress=False, **QUIET).pvalues)
        assert pvalues[0] <= 0.01 and "survival" in Path("out.html").read_text()


def test_separation_prints_no_ratio(cli):
    y, genes, _ = study("two-level")
    genes.assign(g3=y + genes["g0"] / 10, group=np.where(y, "case", "control")).to_csv("data.csv")
    for command in ("associate", "locate", "test --interest g3"):
        name, *more = command.split()
        found = cli(" ".join([name, "data.csv --outcome group --seed 0 --resamples 199", *more]))
        assert ("higher in case" if name == "associate" else "separates the outcome") in " ".join(found.out.split())
