"""No warning and no choice of the product moves its threshold unawares.

A recorded analysis seldom lies near a threshold. So here one property of the data is turned up like a dial, and the
places at which the notes change are recorded, with the numbers at its middle. After a change that you meant, run
`python -m pytest tests/test_turning_points.py --record`.
"""

import re
from functools import cache
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from recording import arithmetic, digest, findings, stored_lines, watched
from scipy.special import ndtr

import phd_nb

pytestmark = pytest.mark.slow

STEPS = 64
# For each dial: its two ends, and then the values that it has while another one is turned.
DIALS = {
    "rows": (6, 70, [12, 24, 48, 70, 70]),
    "columns": (6, 70, [24, 64, 64]),
    "share": (0.03, 0.5, [0.12, 0.25, 0.5]),  # of the rows that have the highest outcomes
    "spread": (1, 4, [1, 1, 2, 3]),  # of those rows
    "skew": (0, 1.5, [0, 0, 0.4, 1]),
    "scales": (0, 1, [0, 0, 0, 0.6]),  # of the rows, whatever their outcome
    "effect": (0, 3, [0, 1.5, 3]),
    "ancestry": (0, 3, [0, 0, 0, 1.5]),
    "gaps": (0, 0.7, [0, 0, 0, 0.3]),  # in the same rows
    "covariates": (0, 16, [0, 0, 0, 1, 4]),
    "batches": (1, 33, [1, 1, 1, 3]),
    "lopsided": (0, 1.5, [0, 0, 1]),
    "likeness": (0, 0.999, [0.3, 0.8]),  # of the rows in a block or a cluster
    "resamples": (5, 69, [99]),
}
CHOICES = {
    "entry": ["associate"] * 4 + ["background", "pooled", "pooled", "double_selection", "scan", "locate", "locate"],
    "kind": ["numeric", "numeric", "two-level", "two-level", "ordered", "count", "classes", "survival"],
    "sort": ["measured", "measured", "measured", "genotypes", "cross", "reads"],
    "structure": [None, None, None, "blocks", "clusters"],
    "sizes": [[2], [2, 3, 4], [1, 2, 6]],
    "studentize": [None, None, False, True],
    "transform": [None, None, None, "flip"],
    "pooling": [{"moderate": True}, {"moderate": True, "transform": "rotate"}, {"transform": "rotate"}],
    "dial": [*DIALS, "spread", "spread", "spread", "skew", "effect", "effect"],
}


def drawn_case(number):
    rng = np.random.default_rng([1, number])
    choices = CHOICES | {name: values for name, (*_, values) in DIALS.items()}
    return {name: values[rng.integers(len(values))] for name, values in choices.items()} | {"seed": number}


CASES = [drawn_case(number) for number in range(240)]


def turned(case, step):
    low, high, _ = DIALS[case["dial"]]
    return case | {case["dial"]: low + (high - low) * step / STEPS}


def outcome(case, scores, is_high, censoring):
    kind = case["kind"]
    if kind == "survival":
        return phd_nb.Survival(np.exp(-scores), is_high | (censoring < 0))
    if kind in ("numeric", "count"):
        values = np.expm1(case["lopsided"] * scores) / case["lopsided"] if case["lopsided"] else scores
        return values if kind == "numeric" else np.floor(np.exp(1 + 0.5 * values.clip(max=6)))
    return 1 * is_high if kind == "two-level" else is_high + 1 * (scores > np.quantile(scores, 0.3))


def measurements(case, X, is_high, chances):
    """The columns that normal ones become."""
    if case["sort"] in ("genotypes", "cross"):
        limit = 0.4 / np.where(is_high, case["spread"] ** 2, 1)[:, None]  # the high rows are inbred
        return 1.0 * (X > 0) if case["sort"] == "cross" else 1.0 * (-limit < X) + (limit < X)
    X = np.expm1(case["skew"] * X.clip(max=4)) / case["skew"] if case["skew"] else X
    X = (X - X.mean(axis=0)) * (np.where(is_high, case["spread"], 1) * np.exp(case["scales"] * chances))[:, None]
    if case["sort"] == "reads":
        return np.floor(np.exp(4 + 0.3 * X.clip(max=12) + np.sin(np.arange(X.shape[1])) + 0.3 * is_high[:, None]))
    return X


def world(case):
    """The data of a `case`. All noise is drawn at the largest size, so that a dial changes nothing else."""
    n = int(case["rows"])
    p = int(case["columns"]) if case["entry"] != "scan" else 4 + int(case["columns"]) // 5
    rng = np.random.default_rng(case["seed"])
    units = np.repeat(np.arange(70), np.resize(case["sizes"], 70))[:n]
    own, shared = rng.normal(size=(2, 70, 160))
    likeness = case["likeness"] * bool(case["structure"])
    noise = (1 - likeness) ** 0.5 * own[:n] + likeness**0.5 * shared[units]
    errors, chances, censoring = noise[:, -3:].T
    ancestry = case["ancestry"] * (units % 2 - 0.5)
    X = noise[:, :p] + np.outer(ancestry, rng.normal(size=70)[:p])
    if case["sort"] == "cross":
        X = 0.3 * X + noise[:, np.arange(p) // 4 + 100]
    covariates = noise[:, 120 : 120 + int(case["covariates"])] + 0.5 * X[:, [1]]
    scores = errors + case["effect"] * (X[:, 0] + 0.5 * X[:, 4]) + 2 * ancestry + covariates[:, :1].sum(axis=1)
    scores /= scores.std()
    is_high = scores > np.quantile(scores, 1 - case["share"])

    X = measurements(case, X, is_high, chances)
    X[(ndtr(rng.normal(size=(70, 70))[:n, :p]) < case["gaps"]) & is_high[:, None]] = np.nan
    always = pd.DataFrame(covariates).add_prefix("c")
    if case["batches"] >= 2:
        always["batch"] = pd.Categorical(np.arange(n) % int(case["batches"]))
    options = {"kind": case["kind"], "always": always if always.size else None, "transform": case["transform"]}
    options |= {"n_resamples": int(case["resamples"]), "rng": 0, "n_jobs": 1, "nan_policy": "impute"}
    if case["structure"]:
        options[case["structure"]] = units
    return outcome(case, scores, is_high, censoring), X, options


def analysed(case):
    y, X, options = world(case)
    entry = case["entry"]
    if entry == "double_selection":
        return phd_nb.double_selection(y, X[:, 0], X[:, 1:], **options)
    options |= {"progress": False, "normalize": "counts" if case["sort"] == "reads" else None}
    if entry in ("scan", "locate"):
        return getattr(phd_nb, entry)(y, X, **options)
    options |= {"nan_policy": "omit", "studentize": case["studentize"], "background": entry == "background"}
    return phd_nb.associate(y, X, **options | (case["pooling"] if entry == "pooled" else {}))


def turning_points(case):
    """Each step at which the notes were found to change, and a digest of what they then say."""

    @cache
    def said(step):
        result, warned = watched(lambda: analysed(turned(case, step)))
        notes = [str(result)] if isinstance(result, Exception) else [result.transform, *result.notes, *warned]
        return digest(sorted({re.sub(r"[\d.,]+|'.*'", "", note) for note in notes}))

    found = [[0, said(0)]]
    for low, high in pairwise(range(0, STEPS + 1, 16)):
        while said(low) != said(high) and high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if said(middle) == said(low) else (low, middle)
        found += [[high, said(high)]] * (said(low) != said(high))
    return found


def record_of(case):
    return [turning_points(case), findings(lambda: analysed(turned(case, STEPS // 2)))]


@pytest.fixture(scope="module")
def stored(request):
    return stored_lines(request, "turning-points.jsonl", map(record_of, CASES))


@pytest.mark.parametrize("case", CASES, ids=lambda case: "{seed} {entry} by {dial}".format(**case))
def test_nothing_has_moved(stored, case):
    turns, numbers = stored[case["seed"]]
    if stored[-1] == arithmetic():  # these data have many ties, which another processor breaks otherwise
        assert findings(lambda: analysed(turned(case, STEPS // 2))) == pytest.approx(numbers, abs=2e-3)
    elif case["entry"] in ("locate", "background", "pooled"):
        pytest.skip("its draws or iterations follow the last bits of the arithmetic")
    assert turning_points(case) == turns
