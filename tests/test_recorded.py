"""No number and no note changes unawares. Many small analyses, with random options, must give what they gave before.

This says that a result changed, and not that it is right: the other checks say that. After a change that you meant,
run `python -m pytest tests/test_recorded.py --record`, and list the change on the upgrading page.
"""

from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
from recording import arithmetic, findings, stored_lines

import phd_nb
from benchmarks.levels.cells import FACTORS, Cell, is_possible
from benchmarks.levels.drawing import draw

ENTRIES = (*FACTORS["entry"], "associate", "locate", "double_selection", "check_level")  # the quick ones twice
PAPERS = ("FLH1", "FLH2", "DR", "FL", "KE", "BM", "ZZ", "BO")
SMALL = FACTORS | {"rows": (8, 20, 40, 80), "effects": ("none", "some", "strong")}
LINEAR = {"entry": PAPERS, "kind": ("numeric",), "columns": ("expression",), "rows": (20, 40), "flaw": ("none", "gaps")}
# The draws of `locate` and `check_level` follow the last bits of the arithmetic. Elsewhere, only these are compared.
NOT_SAMPLED = ("refused", "features", "pvalue", "marginal_evidence", "genome", "nuisances", "observed_pvalue")
# These stop an iteration early. Other libraries can then move a resample across a tie, and a digest by up to 0.03.
ITERATED = ("background", "BO")


def random_cells(count, factors):
    rng = np.random.default_rng(1)
    cells = (Cell._make(values[rng.integers(len(values))] for values in factors.values()) for _ in range(2 * count))
    return list(filter(is_possible, cells))[:count]


CELLS = random_cells(220, SMALL | {"entry": ENTRIES}) + random_cells(70, SMALL | LINEAR)
CELLS += random_cells(30, SMALL | {"entry": ("background",), "structure": ("independent", "blocks"), "rows": (20, 80)})


def columns(sort, n, p, rng):
    """In the place of real ones: a chain with a common factor, and the genotypes that it gives."""
    noise = rng.normal(size=(n, p + 1))
    values = 0.7 * noise[:, 1:] + 0.5 * noise[:, :-1] + 0.5 * rng.normal(size=(n, 1))
    steps = {"categories": [-0.6, 0, 0.8], "rare genotypes": [0.8, 1.8]}
    return 1.0 * np.digitize(values, steps[sort]) if sort in steps else values


def some(rng, **choices):
    """Each option is left out of two calls in three, and otherwise takes one of its values."""
    return {name: values[rng.integers(len(values))] for name, values in choices.items() if rng.random() < 1 / 3}


def analysed(cell, rng):
    y, X, options = draw(cell, rng)
    options |= {"n_resamples": 99, "rng": 0, "n_jobs": 1} | some(rng, transform=["flip", "permute"])
    is_numeric = cell.kind == "numeric"
    has_sides = cell.columns != "categories" and cell.kind != "classes"
    sided = some(rng, alternative=["less", "greater"]) if has_sides else {}
    shifted = some(rng, null_value=[0.3]) if is_numeric and has_sides else {}
    sets = some(rng, sets=[{"first": list(X)[:4], "both": list(X)[2::5], "last": list(X)[-2:]}])
    places = pd.DataFrame({"chromosome": np.arange(X.shape[1]) % 2, "position": np.arange(X.shape[1])}, X.columns)[1:]
    if cell.columns == "rare genotypes":
        X += rng.integers(2)
    if cell.entry in ("associate", "background", "scan") and cell.kind in ("numeric", "count") and rng.random() < 0.3:
        y = pd.DataFrame({"first": y, "second": rng.permutation(y)})
    if cell.entry == "background":
        options |= {"background": True, "positions": places if rng.random() < 0.5 else None}
        return phd_nb.associate(y, X, progress=False, **options, **sided, **sets, **some(rng, studentize=[True, False]))
    if cell.entry == "associate":
        return phd_nb.associate(
            y,
            X,
            progress=False,
            **options,
            **sided,
            **sets or some(rng, positions=[places]),
            **some(rng, studentize=[True, False]),
        )
    if cell.entry == "locate":
        options |= some(rng, positions=[places], coverage=[0.8], alpha=[0.2], max_size=[2])
        return phd_nb.locate(y, X, progress=False, **options)

    method = cell.entry if cell.entry in PAPERS else "DS"
    X = X.iloc[:, -8:] if method in ("FL", "KE") or (cell.entry == "scan" and not is_numeric) else X.iloc[:, -24:]
    if method in ("FLH1", "FLH2", "DR"):
        options |= some(rng, penalty=["loo", "cv-1se", "glmnet", 5], penalty_x=["loo", 20])
    if method in ("BM", "ZZ", "BO"):
        options = {name: options[name] for name in ("always", "nan_policy", "rng", "n_jobs") if name in options}
        options |= some(rng, robust=[True, False]) if method != "BM" else {}
        options |= {"n_resamples": 49} if method == "BO" else {}
    if cell.entry == "scan" or (method in PAPERS[:7] and rng.random() < 0.4):
        options |= some(rng, adjust=["westfall-young", "holm", "bh"]) or some(
            rng, early_stop=[True], sets=[{"a": list(X)[:3]}]
        )
        return phd_nb.scan(y, X, method=method, progress=False, **options, **sided, **shifted)

    tested = list(X)[rng.choice([-1, -2, 0]) :][:1]
    if method in PAPERS[:5] or method == "DS":
        options |= some(rng, combine=["max_abs", "mean_abs", "fisher"])
        tested = list(X)[-2:] if "combine" in options else tested
    data = y, X[tested], X.drop(columns=tested)
    if cell.entry == "check_level":
        return phd_nb.check_level(*data, n_simulations=3, progress=False, **options, **sided, **shifted)
    return phd_nb.get_method(method)(*data, **options, **sided, **shifted)


def findings_of(number):
    with patch("benchmarks.levels.drawing.real_columns", columns):
        return findings(lambda: analysed(CELLS[number], np.random.default_rng(number)), number % 4 == 0)


@pytest.fixture(scope="module")
def stored(request):
    return stored_lines(request, "recorded.jsonl", map(findings_of, range(len(CELLS))))


@pytest.mark.parametrize("number", range(len(CELLS)), ids=lambda number: f"{number} {CELLS[number].entry}")
def test_nothing_has_changed(stored, number):
    found, expected = findings_of(number), stored[number]
    is_elsewhere = stored[-1] != arithmetic()
    if CELLS[number].entry in ("locate", "check_level") and is_elsewhere:
        found, expected = ([each.get(name, 0) for name in NOT_SAMPLED] for each in (found, expected))
    tolerance = 0.05 if is_elsewhere and CELLS[number].entry in ITERATED else 2e-3
    assert found == pytest.approx(expected, abs=tolerance), CELLS[number]


@pytest.mark.parametrize("number", [number for number, cell in enumerate(CELLS) if cell.entry == "associate"][::2])
def test_the_size_of_the_pieces_changes_nothing(stored, number):
    """Small data fit into one piece, and so would never reach the code that joins them."""
    with (
        patch.multiple("phd_nb.associating.statistic", TILE=37, COPIED_CELLS=500),
        patch("phd_nb.associating.counting.BATCH", 64),
        patch("phd_nb.associating.named_sets.CELLS", 1),
    ):
        assert findings_of(number) == pytest.approx(stored[number], abs=2e-3)
