"""No number and no note changes unawares. Many small analyses, with random options, must give what they gave before.

This says that a result changed, and not that it is right: the other checks say that. After a change that you meant,
run `python -m pytest tests/test_recorded.py --record`, and list the change on the upgrading page.
"""

import dataclasses
import json
import re
import warnings
import zlib
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import phd_nb
from benchmarks.levels.cells import FACTORS, Cell, is_possible
from benchmarks.levels.drawing import draw

STORED = ROOT / "tests/data/recorded.jsonl"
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


def parts(item):
    """All the numbers and texts in an `item`."""
    if dataclasses.is_dataclass(item):
        item = [value for name, value in vars(item).items() if name[0] != "_" and name != "version"]
    if isinstance(item, dict):
        item = list(item.values())
    if isinstance(item, pd.DataFrame | np.ndarray):
        item = np.asarray(item).ravel().tolist()
    if isinstance(item, list | tuple):
        return [part for each in item for part in parts(each)]
    return [item]


def digest(item):
    """One number that follows all the parts of an `item`. Rounding could change a text's digits, so those are cut."""
    numbers = [
        part
        if isinstance(part, int | float | np.number)
        else zlib.crc32(re.sub(r"[\d.]+", "", str(part)).encode()) % 97
        for part in parts(item)
    ]
    tame = np.arcsinh(np.nan_to_num(np.array(numbers, float), nan=7, posinf=8, neginf=9))
    return round(float(tame @ (2 + np.sin(np.arange(len(tame)) ** 2))), 4)


def findings(number):
    cell = CELLS[number]
    with (
        patch("benchmarks.levels.drawing.real_columns", columns),
        patch.multiple("phd_nb.locating.sampling.convergence", N_CHAINS=2, WARM_UP=(2,), STAGES=(4,)),
        warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught,
    ):
        warnings.simplefilter("error", RuntimeWarning)  # no division by zero or overflow may reach the user
        try:
            result = analysed(cell, np.random.default_rng(number))
        except phd_nb.InputError as error:
            return {"refused": digest(str(error))}
        found = {name: value for name, value in vars(result).items() if name[0] != "_" and name != "version"}
        found |= {"table": result.to_frame(), "summary": result.summary()}
        derived = ("conclusion", "verdict", "inflation")
        found |= {name: getattr(result, name) for name in derived if hasattr(result, name)}
        if isinstance(result, phd_nb.AssociateResult) and result.columns is None:
            found["bound"] = result.true_discoveries(range(5, len(result.features)), outcome=result.outcomes[0])
        if isinstance(result, phd_nb.Result) and len(result.names) == 1 and number % 4 == 0:
            found["interval"] = result.confidence_interval(0.8)
    record = [found.pop(field.name, None) for field in dataclasses.fields(phd_nb.Result.__base__)]
    found |= {"record": record, "warnings": [str(each.message) for each in caught if each.category is UserWarning]}
    return {name: digest(value) for name, value in found.items() if value is not None}


def arithmetic():
    """A number that changes with the last bits of this machine's matrix library."""
    values = np.exp(np.random.default_rng(0).normal(size=(40, 100)))
    single = values.astype(np.float32)
    results = *np.linalg.svd(values), *np.linalg.eigh(values @ values.T), single @ single.T
    return zlib.crc32(b"".join(each.tobytes() for each in results))


@pytest.fixture(scope="module")
def stored(request):
    if request.config.getoption("record"):
        lines = [*map(findings, range(len(CELLS))), arithmetic()]
        STORED.write_text("".join(json.dumps(line) + "\n" for line in lines))
    return [json.loads(line) for line in STORED.read_text().splitlines()]


@pytest.mark.parametrize("number", range(len(CELLS)), ids=lambda number: f"{number} {CELLS[number].entry}")
def test_nothing_has_changed(stored, number):
    found, expected = findings(number), stored[number]
    is_elsewhere = stored[-1] != arithmetic()
    if CELLS[number].entry in ("locate", "check_level") and is_elsewhere:
        found, expected = ([each.get(name, 0) for name in NOT_SAMPLED] for each in (found, expected))
    tolerance = 0.05 if is_elsewhere and CELLS[number].entry in ITERATED else 2e-3
    assert found == pytest.approx(expected, abs=tolerance), CELLS[number]
