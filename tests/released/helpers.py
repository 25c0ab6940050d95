"""A user's program that calls the helpers of release 0.1.0 directly. It is never edited to suit a later release.

`python tests/released/helpers.py`, run with commit b3d8c42 installed, recorded `stored/helpers.json`.
"""

import inspect
import io
import json
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd

import phd_nb
from phd_nb.files import grid, identifiers, sources
from phd_nb.files.reading import find_column
from phd_nb.foundations.engine import resample
from phd_nb.foundations.inputs import adjusted
from phd_nb.foundations.ridge import decompose
from phd_nb.workflows import forms, multiplicity, sequential, sweep
from phd_nb.workflows.kernels import exact
from phd_nb.workflows.parallel import Stop

STORED = Path(__file__).parent / "stored"
TEXTS = {
    "titled": "A study\n# a comment\nid;dose;site\nA7;1,5;north\n\nB2;NA;south\nC9;1.200,25;north\nD1;4;\n",
    "from R": '"a" "b"\n"r1" 1.5 2\n"r2" -3 TRUE\n"r3" 1e3 7\n',
}


def listed(values):
    return np.asarray(values, dtype=float).tolist()


def through_the_grid(rows, delimiter):
    notes = []
    body, places = grid.split_header(grid.make_grid(rows, ["?"]), None, None, notes)
    grid.read_numbers(body, None, delimiter)
    sheet = grid.to_sheet(body, places)
    names = grid.names_at(body, places)
    return {
        "names": names,
        "places": places.tolist(),
        "notes": notes,
        "kinds": body.of(body.kinds).tolist(),
        "counts": listed(body.counts()),
        "row": body.row(1),
        "where": [sheet.where(None, 0), sheet.where(2, 1)],
        "texts": [sheet.texts(j) for j in range(len(names))],
        "numbers": [listed(sheet.numbers(j)) for j in range(len(names))],
        "missing": sheet.frame.isna().to_numpy().tolist(),
        "ids": identifiers.identifiers(sheet, names, set(), set(), []),
    }


def files():
    workbook = io.BytesIO()
    pd.DataFrame({"id": list("abc"), "x": [1.5, 2, 3], "z": [4, 5, 7]}).to_excel(workbook, index=False)
    found = {name: through_the_grid(*sources.text_rows(text, None)) for name, text in TEXTS.items()}
    found["workbook"] = through_the_grid(sources.workbook_rows(workbook.getvalue(), None), "")
    found["typed"] = grid.Sheet(pd.DataFrame({"x": [1.0, None]})).texts(0)
    found["column"] = find_column(option="--keep", name="AGE", names=["age"])
    return found


def opened(label, **options):
    """Two outcomes and 20 columns on 16 rows."""
    rng = np.random.default_rng(0)
    X = rng.normal(size=(16, 20))
    X[:, 1] += 2 * X[:, 0]
    y = 3 * X[:, :2] + rng.normal(size=(16, 2))
    method = phd_nb.get_method(label)
    return method, *method.open(y, X, None, {"n_resamples": 199, "rng": 1, **options}, scanning=True)


def steps_of_a_scan():
    method, data, settings = opened("FLH1", penalty="glmnet")
    outcomes, spreads = adjusted(data.y, data.design.exact)
    pool = forms.Pool(np.ascontiguousarray(data.design.X.T), decompose(data.design.X, data.design.exact))
    which = np.array([0, 1, 5])
    tests = np.arange(3)
    shifts = np.full((2, 3), 0.1)
    moves = settings.moves
    stop = Stop()

    job = sweep.Job(method, settings, pool, which, outcomes.T.copy(), shifts, False, False, stop)
    penalties, places = sweep.tune(job, method, spreads[:, None], 1, False)
    built = forms.ridge_forms(method, pool, which, outcomes[:, 0], shifts[0], penalties[0, 0], penalties[1, 0])
    observed = exact(built.forms, np.arange(16, dtype=np.uint32)[None], np.zeros(3, np.intp), tests)
    selected = forms.selection_forms(pool, which, outcomes[:, 0], shifts[0])
    pilot = moves.fresh(multiplicity.PILOT, np.random.default_rng(0))
    counts = [sequential.count(built.forms, observed, tests, moves, "less", early, stop) for early in (False, True)]
    step_down = multiplicity.westfall_young(built.forms, observed, tests, moves, "two-sided", 1, 1, False, stop)
    return {
        "tuned": listed([penalties, places]),
        "built": listed([observed, built.slopes, built.testable]),
        "selected": [listed([selected.slopes, selected.freedom]), selected.picks],
        "counts": listed(counts),
        "scale": listed(multiplicity.common_scale(built.forms, tests, pilot, stop)),
        "step down": listed(step_down),
        "batches": listed(list(sequential.batches(moves=sequential.in_random_order(moves=moves), start=0, stop=199))),
    }


def swept(label):
    found = sweep.sweep(*opened(label), np.array([1, 4, 0]), False, True, 1, False)
    return {name: values.tolist() for name, values in found.items()}


def with_other_transformations():
    method = phd_nb.get_method("DR")
    data, settings = method.open(*phd_nb.SCENARIOS["table-4"].sample(0), {"n_resamples": 9, "rng": 1})
    settings = replace(settings, moves=replace(settings.moves, count=5))
    return listed(resample(method.fit(data, settings).statistic, moves=settings.moves))


def answers():
    sweeps = {f"sweep {label}": swept(label) for label in ("FLH2", "DR", "DS")}
    return files() | steps_of_a_scan() | sweeps | {"resample": with_other_transformations()}


def callables(module, names):
    """The functions and classes that a module defines among these `names`, and their public methods."""
    for name in names:
        item = getattr(module, name)
        if getattr(item, "__module__", None) != module.__name__:
            continue
        if inspect.isfunction(item) or (inspect.isclass(item) and not issubclass(item, Exception | dict)):
            yield name, item
        for member, value in vars(item).items() if inspect.isclass(item) else ():
            if inspect.isfunction(value) and not member.startswith("_"):
                yield f"{name}.{member}", value


def arguments():
    """For each helper, the arguments that a call can give by position."""
    found = {}
    for path, names in json.loads((STORED / "interface.json").read_text())["names"].items():
        for name, item in callables(import_module(path), names):
            parameters = inspect.signature(item).parameters.values()
            found[f"{path}:{name}"] = [each.name for each in parameters if each.kind == each.POSITIONAL_OR_KEYWORD]
    return found


if __name__ == "__main__":
    assert phd_nb.__version__ == "0.1.0", "record with the released commit only"
    (STORED / "helpers.json").write_text(json.dumps({"answers": answers(), "arguments": arguments()}) + "\n")
