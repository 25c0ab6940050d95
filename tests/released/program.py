"""A user's program, written against release 0.1.0. It is never edited to suit a later release.

`python tests/released/program.py`, run with commit b3d8c42 installed, recorded the files in `stored`.
"""

import contextlib
import inspect
import io
import json
import pickle
import pkgutil
import tempfile
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import phd_nb
from phd_nb.foundations.figures import binomial_interval
from phd_nb.foundations.inputs import prepare, standardize
from phd_nb.workflows.cli import build_parser, main
from phd_nb.workflows.multiplicity import adjust_pvalues
from phd_nb.workflows.reproduction import reproduce
from phd_nb.workflows.scenarios import Chain

STORED = Path(__file__).parent / "stored"
QUICK = {"n_resamples": 199, "rng": 1}
QUIET = {"n_jobs": 1, "progress": False}
COMMANDS = {
    "scan": "scan data.csv --outcome y --adjust holm --method DR --penalty loo --jobs 1 --resamples 1999",
    "early": "scan data.csv --outcome y --early-stop --method FLH1 --penalty-x 3 --transform flip --resamples 999",
    "test": "test data.csv --outcome y --interest g0 --always g5 --method FLH2 --null-value 0.5 --resamples 199",
    "joint": "test data.csv --outcome y --interest g0,g1 --combine fisher --method DR --drop g9 --resamples 199",
    "projection": "test data.csv --outcome y --interest g0 --method ZZ --robust --alternative greater",
    "check": "check data.csv --outcome y --interest g0 --method DR --simulations 4",
    "default": "scan data.csv --outcome y --adjust westfall-young --resamples 199",
}


def study():
    rng = np.random.default_rng(0)
    genes = pd.DataFrame(Chain(24, 30, 0.5)(rng).round(3), [f"s{i}" for i in range(24)]).add_prefix("g")
    y = (genes["g0"] + genes["g7"] + rng.normal(size=24)).round(3).rename("y")
    return y, genes


def of_a_test(result):
    answers = [result.pvalue, result.statistic, result.monte_carlo_error, *np.ravel(result.estimate)]
    if len(result.names) == 1:
        answers.extend(result.confidence_interval(0.9))
    return answers


def of_a_table(frame):
    return {name: list(column) for name, column in frame.items()}


def single_tests():
    y, genes = study()
    x = genes["g0"]
    Z = genes.iloc[:, 1:]
    blocks = np.arange(24) % 3
    return {
        "FLH2": phd_nb.freedman_lane_hd(y, x, Z, **QUICK),
        "FLH1": phd_nb.freedman_lane_hd(y, x, Z, statistic="partial", penalty="glmnet", penalty_x=4, **QUICK),
        "DR": phd_nb.double_residualization(y, x, Z, penalty="cv-1se", transform="flip", **QUICK),
        "DR joint": phd_nb.double_residualization(y, genes.iloc[:, :2], genes.iloc[:, 2:], combine="fisher", **QUICK),
        "DR known": phd_nb.double_residualization(y, x, Z, gamma=np.eye(29)[6], blocks=blocks, **QUICK),
        "FL": phd_nb.freedman_lane(y, x, Z.iloc[:, :8], always="g7", alternative="greater", **QUICK),
        "KE": phd_nb.get_method("kennedy")(y, x, Z.iloc[:, :4], blocks=blocks, null_value=0.5, **QUICK),
        "KE long": phd_nb.kennedy(y, Z["g1"], x, n_resamples=99_999, rng=1),
        "BM": phd_nb.ridge_projection(y, x, Z, bias_unit=1, rng=1),
        "ZZ": phd_nb.lasso_projection(y, x, Z, robust=True, rng=1),
        "BO": phd_nb.lasso_bootstrap(y, x, Z, nodewise_penalty=0.2, **QUICK),
        "DS": phd_nb.double_selection(y, x, Z, **QUICK),
    }


def scans():
    y, genes = study()
    with_a_factor = genes.assign(site=list("abc") * 8)
    two_outcomes = pd.concat([y, y.abs().rename("size")], axis=1)
    return {
        "scan FLH1": phd_nb.scan(two_outcomes, genes, method="FLH1", adjust="westfall-young", **QUICK, **QUIET),
        "scan FLH2": phd_nb.scan(y, with_a_factor, method="FLH2", penalty="loo", null_value=0.1, **QUICK, **QUIET),
        "scan DR": phd_nb.scan(y, genes, method="DR", adjust="bh", early_stop=True, rng=1, **QUIET),
        "scan BM": phd_nb.scan(y, genes, method="BM", adjust="by", rng=1, **QUIET),
        "scan DS": phd_nb.scan(y, genes, adjust="holm", rng=1, **QUIET),
    }


def other_objects():
    y, genes = study()
    return {
        "check": phd_nb.check_level(y, genes["g0"], genes.iloc[:, 1:], method="DR", n_simulations=5, rng=1, **QUIET),
        "selector": phd_nb.PermutationSelector("DR", n_resamples=199, random_state=1).fit(genes, y),
    }


def answers_of(item):
    """The numbers in a result."""
    if isinstance(item, phd_nb.Result):
        return of_a_test(item)
    if isinstance(item, phd_nb.PermutationSelector):
        return {"kept": list(item.get_feature_names_out()), "pvalues": list(item.pvalues_)}
    if isinstance(item, phd_nb.LevelCheck):
        return of_a_table(item.to_frame()) | {"pvalues": list(item.pvalues.ravel())}
    return of_a_table(item.to_frame())


def penalty_answers():
    y, genes = study()
    arguments = y, genes["g0"], genes.iloc[:, 1:]
    path = phd_nb.PenaltyPath(*arguments, **QUICK)
    null, observed, pvalue = path.test("flhd-partial", 10, 3)
    axes = Figure().subplots(1, 5)
    phd_nb.plot_cv_curve(path.choice("y"), axes[0])
    phd_nb.plot_null_distribution(null, observed, pvalue, axes[1])
    phd_nb.plot_degrees_of_freedom(path, axes[2])
    phd_nb.plot_pvalue_path(path, ax=axes[3])
    phd_nb.plot_level_and_power(phd_nb.SCENARIOS["table-4"], np.array([1.0, 10]), ax=axes[4], n_runs=2)
    explorer = phd_nb.explore_penalty(*arguments)
    explorer.penalty.value = 100
    return [observed, pvalue, path.choice("x").value, explorer.pvalue, *axes[2].lines[0].get_ydata()]


def other_answers():
    y, genes = study()
    own = phd_nb.Scenario("own", Chain(20, 25, 0.5), (1, 1), 1.5)
    ((_, table),) = reproduce("tables", [10], runs=2, resamples=99, **QUIET)
    return {
        "penalties": penalty_answers(),
        "simulate": of_a_table(phd_nb.simulate(own, ["FLH2", "DR"], n_runs=10, **QUICK, **QUIET)),
        "reproduce": list(table["first_runs"]),
        "scenarios": {name: s.sample(0, 1)[0].sum() for name, s in phd_nb.SCENARIOS.items() if "ribo" not in name},
        "diabetes": list(phd_nb.load_wide_diabetes()[1].iloc[0]),
        "read_table": of_a_table(phd_nb.read_table("data.csv", id_column="id", drop=["g1"]).head(2)),
        "adjust_pvalues": list(adjust_pvalues(np.array([0.01, 0.04, 0.03]), "holm")),
        "binomial_interval": [float(end) for end in binomial_interval(3, 20)],
        "standardize": list(standardize(genes.to_numpy())[1]),
        "prepare": list(prepare(y, genes["g0"], genes.iloc[:, 1:]).design.ridge.eigenvalues),
    }


def write_the_data():
    pd.concat(study(), axis=1).rename_axis("id").to_csv("data.csv")


def run_command(name, out):
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        assert main(f"{COMMANDS[name]} --seed 1 --out {out}".split()) == 0


def flags():
    commands = build_parser()._subparsers._group_actions[0].choices
    return {name: sorted(command._option_string_actions) for name, command in commands.items()}


def names():
    """Every module, with what it exports."""
    modules = [entry.name for entry in pkgutil.walk_packages(phd_nb.__path__, "phd_nb.") if "_modidx" not in entry.name]
    return {name: getattr(import_module(name), "__all__", []) for name in ["phd_nb", *modules]}


def signatures():
    public = {name: getattr(phd_nb, name) for name in phd_nb.__all__}
    functions = {name: item for name, item in public.items() if inspect.isfunction(item)}
    return {name: list(inspect.signature(function).parameters) for name, function in functions.items()}


def record():
    STORED.mkdir(exist_ok=True)
    write_the_data()
    objects = single_tests() | scans() | other_objects()
    answers = {name: answers_of(item) for name, item in objects.items()} | other_answers()
    interface = {"names": names(), "signatures": signatures(), "flags": flags()}
    (STORED / "answers.json").write_text(json.dumps(answers, default=lambda value: value.item()) + "\n")
    (STORED / "interface.json").write_text(json.dumps(interface, indent=1) + "\n")
    del objects["KE long"]  # its null distribution is large
    (STORED / "objects.pickle").write_bytes(pickle.dumps(objects))
    for name in COMMANDS:
        for ending in ("csv", "json"):
            run_command(name, f"out.{ending}")
            (STORED / f"{name}.{ending}").write_bytes(Path(f"out.{ending}").read_bytes())


if __name__ == "__main__":
    assert phd_nb.__version__ == "0.1.0", "record with the released commit only"
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        record()
