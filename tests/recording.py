"""Turns an analysis into a few numbers, and keeps those in `data` for the tests that notice a change."""

import dataclasses
import json
import re
import warnings
import zlib
from unittest.mock import patch

import numpy as np
import pandas as pd
from conftest import ROOT

import phd_nb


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


def watched(analysis):
    """The result of an `analysis` or its refusal, and its warnings. The chains of `locate` are cut short."""
    with (
        patch.multiple("phd_nb.locating.sampling.convergence", N_CHAINS=2, WARM_UP=(2,), STAGES=(4,)),
        warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught,
    ):
        warnings.simplefilter("error", RuntimeWarning)  # no division by zero or overflow may reach the user
        try:
            result = analysis()
        except phd_nb.InputError as error:
            result = error
    return result, [str(each.message) for each in caught if each.category is UserWarning]


def findings(analysis, with_interval=False):
    """A digest of each thing that an `analysis` gives."""
    found = {}

    def with_answers():
        result = analysis()
        found.update({name: value for name, value in vars(result).items() if name[0] != "_" and name != "version"})
        found.update(table=result.to_frame(), summary=result.summary())
        derived = ("conclusion", "verdict", "inflation")
        found.update({name: getattr(result, name) for name in derived if hasattr(result, name)})
        if isinstance(result, phd_nb.AssociateResult) and result.columns is None:
            found["bound"] = result.true_discoveries(range(5, len(result.features)), outcome=result.outcomes[0])
        if isinstance(result, phd_nb.Result) and len(result.names) == 1 and with_interval:
            found["interval"] = result.confidence_interval(0.8)

    refusal, warned = watched(with_answers)
    if refusal:
        return {"refused": digest(str(refusal))}
    record = [found.pop(field.name, None) for field in dataclasses.fields(phd_nb.Result.__base__)]
    found |= {"record": record, "warnings": warned}
    return {name: digest(value) for name, value in found.items() if value is not None}


def arithmetic():
    """A number that changes with the last bits of this machine's matrix library."""
    values = np.exp(np.random.default_rng(0).normal(size=(40, 100)))
    single = values.astype(np.float32)
    results = *np.linalg.svd(values), *np.linalg.eigh(values @ values.T), single @ single.T
    return zlib.crc32(b"".join(each.tobytes() for each in results))


def stored_lines(request, name, lines):
    """The entries of the file with this `name`, and last its arithmetic. With `--record`, the `lines` replace them."""
    path = ROOT / "tests" / "data" / name
    if request.config.getoption("record"):
        path.write_text("".join(json.dumps(line) + "\n" for line in [*lines, arithmetic()]))
    return [json.loads(line) for line in path.read_text().splitlines()]
