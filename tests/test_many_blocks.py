"""With many blocks the intercepts are a sparse matrix. That changes no number, and the memory is linear in the rows."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest

import phd_nb

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
QUICK = {"n_resamples": 39, "rng": 0, "n_jobs": 1}
QUIET = QUICK | {"progress": False}


def pairs(n, p, kind, flaw=None):
    rng = np.random.default_rng(0)
    blocks = rng.permutation(np.arange(n) // 2)
    X = pd.DataFrame(rng.normal(size=(n, p)) + rng.normal(size=(n, 1))[blocks]).add_prefix("x")
    age = rng.normal(size=n)
    scores = X["x0"] + age + rng.normal(size=n)
    y = {"numeric": scores, "two-level": scores > 0, "survival": phd_nb.Survival(np.exp(-scores), age < 1)}[kind]
    options = {"blocks": blocks, "always": age, "kind": kind}
    if flaw == "gaps":
        X = X.assign(site=rng.choice(list("abc"), n)).mask(rng.random((n, p + 1)) < 0.1)
        options["nan_policy"] = "omit"
    elif flaw == "spread":
        X.iloc[:, 1:] *= np.where(scores > 1, 4, 1)[:, None]
    elif flaw == "clusters":
        options["clusters"] = blocks // 2
    elif flaw == "nested":
        options |= {"clusters": blocks, "blocks": blocks // 2}
    elif flaw == "crossed":
        options |= {"clusters": np.arange(n) // 2, "transform": "flip"}
    elif flaw == "one large cluster":
        options |= {"clusters": np.maximum(blocks, n // 4), "blocks": None}
    elif flaw == "age in days":
        options |= {"always": np.argsort(np.argsort(age)) // 3, "blocks": None}
    elif flaw == "pairs and age in days":
        options["always"] = np.argsort(np.argsort(age)) // 3
    return y, X, options


def associated(y, X, options):
    result = phd_nb.associate(y, X, **QUIET, **options)
    return [*result.pvalues, *result.statistics, *result.estimates]


def selected(y, X, options):
    result = phd_nb.double_selection(y, X["x1"], X.drop(columns="x1"), **QUICK, **options)
    return [result.pvalue, result.statistic, result.estimate, result.ratio or 0]


def scanned(y, X, options):
    result = phd_nb.scan(y, X, **QUIET, **options)
    return [*result.pvalues, *result.statistics]


def located(y, X, options):
    result = phd_nb.locate(y, X, **QUIET, **options)
    is_random = options["kind"] != "numeric"  # hidden scores are drawn in the basis, and decide the other leads
    return [result.pvalue, result.signals[0].indices[0], 0 if is_random else result.signals[0].estimate]


def published(y, X, options):
    options = options | {"transform": "flip"}
    tests = [phd_nb.freedman_lane_hd, phd_nb.double_residualization, phd_nb.kennedy]
    results = [test(y, X["x1"], X.drop(columns="x1"), **QUICK, **options) for test in tests]
    return [[each.pvalue, each.statistic, each.estimate, each.penalty or 0] for each in results]


def scanned_as_published(y, X, options):
    return scanned(y, X, options | {"transform": "flip", "method": "FLH2"})


def checked(y, X, options):
    result = phd_nb.check_level(y, X["x1"], X.drop(columns="x1"), n_simulations=2, **QUIET, **options)
    return [*result.pvalues.ravel(), result.signal_strength]


def in_sets(y, X, options):
    return phd_nb.associate(y, X, sets={"both": ["x0", "x1"]}, **QUIET, **options).statistics


ENTRIES = [associated, selected, scanned, located, checked]
CLUSTERS = ["clusters", "nested", "crossed"]
MANY_LEVELS = ["one large cluster", "age in days", "pairs and age in days"]


@pytest.mark.parametrize(
    ("entry", "kind", "p", "flaw"),
    [
        *((entry, "numeric", 5, flaw) for entry in ENTRIES for flaw in CLUSTERS),
        *((entry, "numeric", 5, "gaps") for entry in ENTRIES[:4]),
        *((entry, "numeric", 70, "spread") for entry in ENTRIES[:4]),
        *((entry, "two-level", 5, None) for entry in ENTRIES[:4]),
        *((entry, "numeric", 5, None) for entry in (published, scanned_as_published)),
    ],
)
def test_sparse_intercepts_change_no_number(monkeypatch, entry, kind, p, flaw):
    study = pairs(400 if p == 5 else 120, p, kind, flaw)
    found = entry(*study)
    monkeypatch.setattr("phd_nb.foundations.bases.MOST_DENSE", 1000)
    np.testing.assert_allclose(found, entry(*study), rtol=1e-3, atol=1e-4)


@pytest.mark.parametrize(
    ("entry", "kind", "flaw"),
    [
        *((entry, "numeric", None) for entry in ENTRIES),
        *((associated, "numeric", flaw) for flaw in ("gaps", "spread")),
        *((entry, "numeric", flaw) for entry in (selected, located, published) for flaw in CLUSTERS[:2]),
        *((entry, "numeric", flaw) for entry in (associated, selected) for flaw in MANY_LEVELS),
        (in_sets, "numeric", None),
        (associated, "survival", None),
        (selected, "two-level", None),
    ],
)
@pytest.mark.slow
def test_memory_is_linear_in_the_rows(entry, kind, flaw):
    n = 8000
    entry(*pairs(200, 12, kind, flaw))  # so that nothing is compiled under the trace
    study = pairs(n, 12, kind, flaw)
    tracemalloc.start()
    try:
        entry(*study)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 8 * n * (n // 2) / 4  # a quarter of one dense matrix of the intercepts


def test_a_category_that_is_too_large_points_to_blocks(monkeypatch):
    y, X, options = pairs(2000, 2, "numeric")
    monkeypatch.setattr("phd_nb.foundations.checks._LIMIT", 2e7)
    with pytest.raises(phd_nb.InputError, match=r"1,000 levels of 'donor'.*belong in `blocks`"):
        phd_nb.associate(y, X, always=pd.Series(options["blocks"], dtype="category", name="donor"), **QUIET)
    assert phd_nb.associate(y, X, blocks=options["blocks"], **QUIET).pvalues[0] == 1 / 40
