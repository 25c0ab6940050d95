"""No public function ignores an argument. Each is changed alone, and what is computed must change too.

A result repeats many arguments in its record, so the record takes no part in the comparison.
"""

import inspect
import io
import shutil
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import phd_nb
from phd_nb.display.explorer import Explorer
from phd_nb.foundations import workers

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

rng = np.random.default_rng(0)
GENES = pd.DataFrame(rng.normal(size=(40, 10)) + rng.normal(size=(40, 1))).add_prefix("g")
GENES["g5"] = GENES["g4"] + 0.1 * rng.normal(size=40)
Y = (10 + 0.4 * GENES["g0"] + 1.5 * GENES["g4"] + rng.normal(size=40)).round()
OTHER_OUTCOME = np.sin(np.arange(40.0) ** 2)  # it has no effect, so its p-values are not all the least
X, Z = GENES[["g0"]], GENES.iloc[:, 1:]
HOLED = GENES.mask(np.eye(40, 10, k=2) > 0)
WIDE = pd.DataFrame(rng.normal(size=(40, 50)) + X.to_numpy()).add_prefix("z")
SETS = {"one": ["g0", "g1"], "two": ["g2", "g3"]}
SCENARIO = phd_nb.Scenario("own", lambda rng: rng.normal(size=(20, 5)), [1], 1)
PATH = phd_nb.PenaltyPath(Y, X, Z, n_resamples=39, rng=0)
RESULT = phd_nb.kennedy(Y, X, Z, n_resamples=39, rng=0)

QUICK = {"n_resamples": 39, "rng": 0, "n_jobs": 1, "progress": False}
SINGLE = {"y": Y, "X": X, "Z": Z, "nodewise_penalty": 0.1, "n_simulations": 2} | QUICK
WHOLE = {"y": Y, "X": GENES} | QUICK
TESTS = "double_selection", "freedman_lane_hd", "double_residualization", "freedman_lane", "kennedy"
PROJECTIONS = "ridge_projection", "lasso_projection", "lasso_bootstrap"

# The arguments that each function is called with, as far as it takes them.
USUAL = dict.fromkeys([*TESTS, *PROJECTIONS], SINGLE) | {
    "associate": WHOLE,
    "locate": WHOLE,
    "scan": WHOLE,
    "check_level": SINGLE | {"nodewise_penalty": None},
    "simulate": {"scenario": SCENARIO, "methods": ["KE"], "n_runs": 20, "alphas": [0.2, 0.4, 0.6]} | QUICK,
    "explore_penalty": {"y": OTHER_OUTCOME, "X": X, "Z": Z, "rng": 0},
    "PermutationSelector": {"n_resamples": 199, "random_state": 0, "n_jobs": 1},
    "PenaltyPath": SINGLE,
    "Survival": {"time": [1, 2, 3, 4], "event": [1, 0, 1, 1]},
    "Scenario": vars(SCENARIO),
    "write_report": {"result": RESULT, "path": "report.html"},
    "read_table": {"path": "table.csv"},
    "get_method": {"name": "DR"},
    "run_command": {"argv": ["inspect", "table.csv"]},
    "new_axes": {},
    "plot_cv_curve": {"choice": PATH.choice("y")},
    "plot_null_distribution": {"null": np.arange(9.0), "observed": 3, "pvalue": 0.5},
    "plot_degrees_of_freedom": {"path": PATH},
    "plot_pvalue_path": {"path": PATH},
    "plot_level_and_power": {"scenario": SCENARIO, "penalties": [1, 10], "n_runs": 4},
}

# Another value for each argument, by its name or as "function.name".
OTHER = {
    "y": Y[::-1].to_numpy(),
    "X": GENES[["g0"]] ** 2,
    "Z": WIDE.iloc[:, :4],
    "always": rng.normal(size=40),
    "blocks": np.arange(40) % 4,
    "clusters": np.arange(40) // 2,
    "kind": "count",
    "gamma": np.ones(9),
    "nan_policy": "impute",
    "sets": SETS,
    "positions": pd.DataFrame({"chromosome": "1", "position": range(10)}, GENES.columns),
    "alternative": "less",
    "transform": "flip",
    "n_resamples": 59,
    "rng": 1,
    "random_state": 1,
    "null_value": 0.3,
    "combine": "mean_abs",
    "studentize": True,
    "background": True,
    "moderate": True,
    "normalize": "counts",
    "coverage": 0.3,
    "alpha": 0.001,
    "max_size": 1,
    "method": "DR",
    "statistic": "partial",
    "adjust": "by",
    "early_stop": True,
    "penalty": 300,
    "penalty_x": 300,
    "robust": True,
    "lasso_bootstrap.robust": False,
    "initial": np.ones(10),
    "sigma": 3,
    "bias_unit": 9,
    "nodewise_penalty": 0.5,
    "n_simulations": 3,
    "n_runs": 7,
    "scenario": phd_nb.SCENARIOS["low-dimensional"],
    "methods": ["DR"],
    "alphas": [0.5],
    "checkpoint": "runs",
    "PermutationSelector.options": {"alternative": "less"},
    "time": [1, 5, 3, 4],
    "event": [0, 0, 1, 1],
    "event_value": 0,
    "Scenario.design": lambda rng: rng.uniform(size=(20, 5)),
    "Scenario.name": "other",
    "Scenario.gamma": [2],
    "beta": 3,
    "errors": "heteroscedastic",
    "result": phd_nb.freedman_lane(Y, X, Z, n_resamples=39, rng=0),
    "write_report.path": "other.html",
    "interval": phd_nb.Interval(1, 2),
    "notes": ("a note",),
    "name": "KE",
    "argv": ["inspect", "nowhere.csv"],
    "columns": 2,
    "rows": 2,
    "size": (2, 2),
    "choice": PATH.choice("x"),
    "label": "other",
    "color": "red",
    "null": np.arange(5.0),
    "observed": 5,
    "pvalue": 0.1,
    "path": phd_nb.PenaltyPath(Y, X, WIDE, n_resamples=39, rng=0),
    "penalties": [3, 30],
    "read_table.path": "plain.csv",
    "transpose": True,
    "id_column": "code",
    "keep": ["id"],
    "drop": ["a"],
    "categorical": ["a"],
    "na": ["2"],
    "rename_duplicates": True,
    "sheet": "logcounts",
    "header_row": 2,
    "comment": "s3",
    "encoding": "cp1250",
    "delimiter": "tab",
    "decimal": ",",
    "long": ["who", "what", "level"],
    "region": "2",
    "maf": 0.45,
}

# What both calls need for the argument to matter.
CONTEXT = {
    "nan_policy": {"X": HOLED[["g0", "g2"]], "Z": HOLED[["g3", "g4"]], "nan_policy": "omit"},
    **{f"{name}.nan_policy": {"Z": HOLED.iloc[:, 1:], "nan_policy": "omit"} for name in PROJECTIONS},
    "normalize": {"X": (20 * np.exp(GENES)).round()},
    "combine": {"X": GENES[["g0", "g1"]], "Z": GENES.iloc[:, 2:]},
    "scan.combine": {"sets": SETS},
    "simulate.combine": {"scenario": phd_nb.Scenario("two", SCENARIO.design, [1], [0.3, 0.3])},
    "early_stop": {"n_resamples": 999},
    **{f"{name}.{each}": {"method": "DR"} for name in ("scan", "check_level") for each in ("penalty", "penalty_x")},
    "freedman_lane_hd.penalty_x": {"statistic": "partial"},
    **{
        f"{name}.{each}": {"method": "ZZ", "nodewise_penalty": 0.1}
        for name in ("scan", "check_level")
        for each in ("robust", "initial", "sigma", "nodewise_penalty")
    },
    "ridge_projection.bias_unit": {"Z": WIDE, "y": Y + 9 * X["g0"]},
    "scan.bias_unit": {"method": "BM", "Z": WIDE},
    "check_level.bias_unit": {"method": "BM", "Z": WIDE},
    "ridge_projection.initial": {"Z": WIDE.iloc[:, :9], "sigma": None},
    "associate.rng": {"y": OTHER_OUTCOME},
    "explore_penalty.Z": {"y": Y},
    "ridge_projection.rng": {"Z": WIDE},
    "lasso_projection.rng": {"Z": WIDE},
    "lasso_bootstrap.sigma": {"robust": False},
    "max_size": {"coverage": 0.999},
    "explore_penalty.scenario": {"y": None, "X": None, "Z": None},
    "plot_level_and_power.method": {"n_runs": 40},
    "keep": {"path": "numbered.csv"},
    "rename_duplicates": {"path": "twice.csv"},
    "sheet": {"path": "experiment.rds"},
    "encoding": {"path": "czech.csv", "encoding": "latin-1"},
    "decimal": {"path": "thousands.csv", "decimal": "."},
    "long": {"path": "long.csv"},
    "region": {"path": "calls.vcf"},
    "maf": {"path": "calls.vcf"},
}
FILES = {
    "table.csv": "sample,a,b,code\ns1,1,2.5,x7\ns2,2,3.5,x8\ns3,1,0.5,x9\ns4,3,1.5,x1\n",
    "plain.csv": "a,b\n1,2\n3,4\n5,7\n",
    "numbered.csv": "id,a\n1,2.5\n2,4.5\n3,7.5\n4,1.5\n",
    "twice.csv": "a,a\n1,2\n3,4\n5,7\n",
    "czech.csv": "è,b\n1,2\n3,4\n5,7\n",
    "thousands.csv": "a;b\n1.250;2\n3.500;4\n5.750;7\n",
    "long.csv": "who,what,level\ns1,a,1\ns1,b,2\ns2,a,3\ns2,b,5\n",
    "calls.vcf": "##fileformat=VCFv4.2\n##contig=<ID=1>\n##contig=<ID=2>\n"
    '##FORMAT=<ID=GT,Number=1,Type=String,Description="">\n'
    "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ta\tb\n"
    "1\t1\tv1\tA\tG\t.\t.\t.\tGT\t0/0\t0/1\n2\t1\tv2\tA\tG\t.\t.\t.\tGT\t0/0\t1/1\n",
}
ELSEWHERE = {"n_jobs", "progress", "ax"}  # they change no number, and have their own tests below
REFUSED = {f"{name}.kind" for name in (*TESTS[1:], *PROJECTIONS)} | {"read_table.delimiter"}  # with the other value


def arguments_of(name):
    parameters = inspect.signature(getattr(phd_nb, name)).parameters.values()
    return [each.name for each in parameters if each.kind != each.VAR_KEYWORD]


def call(name, /, **changes):
    usual = {key: value for key, value in (USUAL[name] | changes).items() if key in arguments_of(name)}
    return getattr(phd_nb, name)(**usual)


def computed(item):
    """What a call has worked out, in a form that can be compared."""
    if isinstance(item, phd_nb.PermutationSelector):
        return computed(item.fit(GENES, Y).result_), item.get_support().tolist()
    if isinstance(item, phd_nb.LevelCheck):
        return item.pvalues.round(9).tolist(), item.observed_pvalue
    if isinstance(item, phd_nb.Result):
        return item.pvalue, item.statistic, str(item.estimate), item.standard_error, item.null_distribution.tolist()
    if hasattr(item, "to_frame"):
        return item.to_frame().drop(columns=["method", "penalty", "penalty_x"], errors="ignore").round(9).to_csv()
    if isinstance(item, pd.DataFrame):
        return item.drop(columns=["method", "scenario", "seed"], errors="ignore").to_csv(), str(item.dtypes)
    if isinstance(item, phd_nb.PenaltyPath):
        return item.test("flhd-partial", 1, 1)[0].tolist()
    if isinstance(item, phd_nb.Survival):
        return np.array(item.kaplan_meier()).tolist()
    if isinstance(item, phd_nb.Scenario):
        return item.name, item.sample(rng=0, effect=item.beta)[0].tolist()
    if isinstance(item, Explorer):
        return item.pvalue, item.penalty.value
    if plt.get_fignums():
        picture = io.BytesIO()
        plt.gcf().savefig(picture, format="raw", dpi=30)
        return picture.getvalue()
    return getattr(item, "pvalue", item)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text, "latin-1")
    shutil.copy(ROOT / "tests/data/experiment.rds", ".")
    yield
    plt.close("all")


def test_every_public_function_is_listed():
    functions = {name for name in phd_nb.__all__ if inspect.isfunction(getattr(phd_nb, name)) and arguments_of(name)}
    assert functions - set(USUAL) == {"load_riboflavin", "load_sorlie", "load_airway"}  # see test_download.py


@pytest.mark.parametrize("name", USUAL)
def test_no_argument_is_ignored(name):
    def answer(changes):
        plt.close("all")
        try:
            found = computed(call(name, **changes))
        except phd_nb.InputError as error:
            return error
        return found, sorted(map(str, Path().iterdir())), [path.read_text("utf-8") for path in Path().glob("*.html")]

    ignored = []
    usual = answer({})
    for argument in (each for each in arguments_of(name) if each not in ELSEWHERE):
        key = f"{name}.{argument}"
        context = CONTEXT.get(key, CONTEXT.get(argument, {}))
        before = answer(context) if context or name in ("write_report", "simulate") else usual
        after = answer(context | {argument: OTHER[key] if key in OTHER else OTHER[argument]})
        assert key in REFUSED or not isinstance(after, Exception), key
        if before == after:
            ignored.append(argument)
    assert ignored == []


@pytest.mark.parametrize("name", [name for name in USUAL if "progress" in arguments_of(name)])
def test_progress_is_shown_when_asked(name, capsys):
    for progress in (False, True):
        call(name, progress=progress, n_simulations=51)
        assert ("%|" in capsys.readouterr().err) == progress


@pytest.mark.parametrize(
    "name", ["associate", "locate", "scan", "check_level", "simulate", "PermutationSelector", *TESTS]
)
def test_the_workers_are_those_asked_for(name, monkeypatch):
    asked = set()
    results = workers._results

    def alone(calls, n_jobs, threads):
        asked.add(n_jobs)
        return results(calls, 1, threads)

    monkeypatch.setattr(workers, "_results", alone)
    n_resamples = 59_999 if name in TESTS else 39 if name in ("check_level", "simulate") else 1999
    item = call(name, n_jobs=3, n_resamples=n_resamples, n_simulations=101, n_runs=200, adjust="westfall-young")
    if name == "PermutationSelector":
        item.fit(GENES, Y)
    assert 3 in asked


@pytest.mark.parametrize("name", [name for name in USUAL if "ax" in arguments_of(name)])
def test_a_plot_uses_the_axes_that_it_is_given(name):
    _, ax = plt.subplots()
    assert call(name, ax=ax) is ax and len(plt.get_fignums()) == 1
    assert name == "new_axes" or ax.has_data()
