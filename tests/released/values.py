"""A user's program that takes a value from the functions and constants of release 0.1.0, by their paths in it.

It is never edited to suit a later release. `python tests/released/values.py`, run with commit b3d8c42 installed,
recorded `stored/values.json`. `program.py` and `helpers.py` hold the tests themselves, and the steps of the reader.
"""

import json
from importlib import import_module
from numbers import Number
from pathlib import Path

import numpy as np
import pandas as pd

import phd_nb
from phd_nb.files import identifiers, reading, sources
from phd_nb.foundations import (
    checks,
    downdates,
    engine,
    inputs,
    intervals,
    literal,
    penalty,
    pvalues,
    results,
    ridge,
    tables,
    transformations,
)
from phd_nb.foundations import shuffling as draws
from phd_nb.foundations.products import products
from phd_nb.methods import bootstrap, interface, lasso, mixed, projection, recipes, search, selection
from phd_nb.workflows import (
    forms,
    kernels,
    level_check,
    multiplicity,
    parallel,
    report,
    reproduction,
    scenarios,
    sequential,
    simulation,
    sweep,
    writing,
)

STORED = Path(__file__).parent / "stored"
RNG = np.random.default_rng(0)
A = RNG.normal(size=(16, 20)) + RNG.normal(size=(16, 1))
Y = 3 * A[:, 0] - A[:, 1] + 0.5 * RNG.normal(size=16)


def plain(value):
    """`value` as JSON can hold it. Anything but plain data raises a TypeError."""
    if isinstance(value, dict):
        return {str(name): plain(entry) for name, entry in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    if isinstance(value, set | frozenset):
        return sorted(value)
    if value is None or isinstance(value, Number | str):
        return value
    raise TypeError(value)


def constants():
    found = {}
    for path, names in json.loads((STORED / "interface.json").read_text())["names"].items():
        for name in filter(str.isupper, names):
            try:
                found[f"{path}:{name}"] = plain(getattr(import_module(path), name))
            except TypeError:
                continue
    return found


def opened(label, **options):
    return phd_nb.get_method(label).open(Y, A[:, 0], A[:, 1:], {"n_resamples": 19, "rng": 1, **options})


def of_the_foundations():
    data, settings = opened("FLH1", null_value=0.5)
    design = data.design
    y, spread = data.outcome(settings.null_value)
    whole = ridge.decompose(np.hstack([design.X, design.Z]), design.exact)
    folds = penalty.folds(whole, 1)
    shifts = np.array([0.1])
    statistic = phd_nb.get_method("FLH1").fit(data, settings).statistic
    table = tables.as_table("Z", pd.DataFrame({"a": [1, 2, 3, 4], "b": list("xyzx")}))
    drawn = transformations.transformations("permute", 16, 3, 1, np.arange(16) % 2)
    flipped = np.empty((2, 16))
    draws.flip(y, -y, np.uint64(3), 0, flipped)
    return {
        "checks": [checks.listing(range(9)), checks.suggestion("yeild", ["yield"]), checks.worker_count(2)],
        "outcome": [y, spread, data.y, data.y_names, inputs.real_vector("b", 2, ("a", "b"), True)],
        "data": inputs.Data(2 * data.y, design).outcome(np.zeros(1)),
        "adjusted": inputs.adjusted(A[:, :2], ridge.span(np.column_stack([np.ones(16), A[:, 5]]))),
        "ridge": [whole.shrinkage(3), whole.residual_map(3)(y), ridge.projection_off(design.exact)(Y)],
        "downdate": downdates.downdate(whole, 20, design.X.T, np.array([3.0]))(y[None]),
        "without": [
            [curve.error for curve in downdates.cross_validate_without(folds, design.X, y, shifts)],
            [curve.error for curve in downdates.leave_one_out_without(whole, 20, design.X, y, shifts)],
        ],
        "curves": [penalty.cross_validate(folds, y[:, None]).error, penalty.leave_one_out(whole, y[:, None]).error],
        "choice": penalty.choose_penalties(design, y[:, None], "glmnet", 1, "y", spread)[0].value,
        "engine": [engine.edge_rules(2.0, 3.0), statistic(moved=y[None]), engine.resample(statistic, settings.moves)],
        "invert": intervals.invert(lambda b: np.exp(-((b - 1) ** 2)), 0.05, 1, 1, 0),
        "literal": literal.literal_statistic("flhd-partial", Y, A[:, 0], A[:, 1:], np.eye(16)[::-1], 2, 3),
        "counting": [pvalues.count_pvalue(0.3, y, "less", 0), pvalues.monte_carlo_error(0.1, 99, True)],
        "combining": [pvalues.combine_columns(A[:, :3], how, "two-sided", 0) for how in pvalues.COMBINATIONS],
        "text": [results.numbers(y[:2]), results.html_table([("a", "<b>")])],
        "table": [*table.encoded(), tables.align({"y": table})["y"].values],
        "draws": [drawn.indices(0, 3), flipped, transformations.stream(1, "folds").random()],
        "products": products(A, A[:2].copy(), np.triu(A)),
    }


def of_the_methods():
    data, settings = opened("ZZ")
    design = data.design
    y, _ = data.outcome(np.zeros(1))
    begun = projection.start(data, settings)
    scores = projection.scores(data, settings, begun=begun, n_jobs=1)
    model = mixed.MixedModel(y @ design.ridge.basis, mixed.variances(design.ridge.eigenvalues))
    found = selection.adjustment(design, y)
    targets = selection.unit_rows(found.X).T
    statistic = selection.Studentized(selection.unit_rows(found.y), targets, selection.deflation(9, settings.moves))
    return {
        "start": [begun.initial, begun.sigma, projection.user_units(data, begun=begun)],
        "scores": [scores, projection.robust_error(scores, begun.residuals)],
        "lasso": [lasso.lasso(design.Z, y, np.array([0.2])), lasso.nodewise_penalty(begun.A, design.exact, 1)],
        "refit": bootstrap.refit(begun.A, y[:, None], 0.2, begun.initial).round(3),
        "known": recipes.known_errors(*opened("DR", gamma=np.arange(19.0))),
        "kinds": [isinstance(method, recipes.Recipe) for method in map(phd_nb.get_method, ["DR", "DS", "ZZ"])],
        "settings": [isinstance(settings, interface.Settings), interface.one_or_many([2])],
        "mixed": [model.best, model.deviance],
        "search": [search.allowance(0.1, 20, 99), search.correlation_pvalue(0.4, 9), search.without_dust(1e-12 * y)],
        "adjustment": [found.X, found.y, found.freedom, found.picks, selection.few_enough(7, design.exact)],
        "studentized": [statistic.observed, statistic(moved=y[None])],
    }


def of_the_selection_forms(n_columns):
    """The statistics of double selection as the inner loop computes them, and what is counted from them."""
    data = inputs.prepare(Y, A[:, :n_columns], scanning=True)
    pool = forms.Pool(data.design.X.T.copy(), ridge.decompose(data.design.X, data.design.exact))
    y, _ = data.outcome(np.zeros(n_columns))
    tests = np.arange(3)
    built = forms.selection_forms(pool, tests, y, np.zeros(3))
    both = forms.joined([built.forms, forms.Forms(*built.forms[:14])])
    moves = transformations.transformations("permute", 16, 199, 1)
    stop = parallel.Stop()
    observed = kernels.exact(built.forms, np.arange(16, dtype=np.uint32)[None], np.zeros(3, np.intp), tests)
    return [
        observed,
        kernels.exact(both, moves.indices(0, 6), np.arange(6), np.arange(6)),
        sequential.count(built.forms, observed, tests, moves, "two-sided", False, stop),
        multiplicity.westfall_young(built.forms, observed, tests, moves, "two-sided", 1, 1, False, stop),
    ]


def of_the_workflows():
    data, _ = opened("DR")
    result = phd_nb.kennedy(Y, A[:, 0], n_resamples=99, rng=1)
    entries = simulation.method_entries(["DR"], {"n_resamples": 19})
    runs = simulation.simulate_pvalues(scenarios.get_scenario("table-4"), entries, 2, 1, 1, False, None)
    counts = np.array([[3, 60], [70, 50]])
    return {
        "selection forms": [of_the_selection_forms(n_columns) for n_columns in (5, 20)],
        "null models": level_check.null_models(data, data.outcome(np.zeros(1))[0], 1),
        "needed": multiplicity.resamples_needed("by", 40, True),
        "sequential": sequential.sequential_pvalues(counts, 80 * (counts >= 50), 50, 99, "two-sided"),
        "chunks": sweep.chunks(np.arange(100), 40, 2),
        "tasks": list(parallel.run_tasks(pow, [(1, (2, 3))], 1, False, "power")),
        "frame": report.result_frame(result, intervals.Interval(1, 2)).iloc[0].to_dict(),
        "entries": [entries, reproduction.permutation_entries(9, 99)],
        "runs": [runs, simulation.rate_table("s", ["DR"], runs).to_dict("list")],
        "writing": [writing.csv_text(pd.DataFrame({"a": ["=1", "b"]})), writing.json_text({"a": np.nan})],
        "files": [identifiers.folded(" Äb "), reading.matches("age", ["AGE", "sex"]), sources.decode(b"a", None, [])],
    }


def answers():
    return plain(constants() | of_the_foundations() | of_the_methods() | of_the_workflows())


if __name__ == "__main__":
    assert phd_nb.__version__ == "0.1.0", "record with the released commit only"
    (STORED / "values.json").write_text(json.dumps(answers()) + "\n")
