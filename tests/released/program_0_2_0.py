"""A user's program, written against release 0.2.0. It is never edited to suit a later release.

`python tests/released/program_0_2_0.py`, run with commit ac25c7b installed, recorded the files in `stored/0.2.0`.
It uses every name on that release's reference page, and every command and flag.
"""

import contextlib
import inspect
import io
import json
import pickle
import re
import shlex
import tempfile
import warnings
from dataclasses import asdict, fields, is_dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import phd_nb

STORED = Path(__file__).parent / "stored" / "0.2.0"
QUICK = {"n_resamples": 199, "rng": 1}
QUIET = {"n_jobs": 1, "progress": False}
SUBJECTS = np.arange(24) // 2
BATCHES = np.arange(24) // 12

# Between them, these use each flag. A command that writes a result does so as CSV and as JSON.
ANALYSES = {
    "locate": "locate data.csv --outcome y --always g5 --blocks batch --drop subject --coverage 0.9 --alpha 0.1 "
    "--max-size 10 --resamples 199 --jobs 1 --report report.html",
    "scan": "scan data.csv --outcome y --clusters subject --categorical batch --adjust holm --resamples auto --jobs 1",
    "early": "scan data.csv --outcome y --drop subject,batch --early-stop --method FLH1 --penalty loo --penalty-x 3 "
    "--transform flip --resamples 999",
    "test": "test data.csv --outcome y --interest g0 --id-column id --keep subject --null-value 0.5 --resamples 199",
    "joint": "test data.csv --outcome y --interest g0,g1 --drop subject --combine fisher --method DR --resamples 199",
    "projection": "test data.csv --outcome y --interest g0 --drop subject --method ZZ --robust --alternative greater",
    "plain": "test data.csv --outcome y --interest g0 --drop subject --method ZZ --no-robust",
    "check": "check data.csv --outcome y --interest g0 --clusters subject --simulations 4",
    "counts": "scan counts.txt --transpose --samples book.xlsx --samples-sheet samples --outcome y --log --na ? "
    "--nan-policy impute --header-row 2 --comment % --encoding cp1250 --delimiter ; --decimal , --resamples 199",
    "workbook": "test book.xlsx --sheet twice --rename-duplicates --outcome y --interest g1 --resamples 199",
}
OTHER_COMMANDS = {
    "inspect": "inspect data.csv --outcome y --clusters subject",
    "demo": "demo --figure demo.png",
    "reproduce": "reproduce --size quick --tables 10 --runs 2 --resamples 99 --seed 3 --jobs 1 --out tables",
}


def study():
    rng = np.random.default_rng(0)
    values = rng.normal(size=(24, 30)) + rng.normal(size=(24, 1))
    genes = pd.DataFrame(values.round(3), [f"s{i}" for i in range(24)]).add_prefix("g")
    y = 2 * genes["g0"] - 1.5 * genes["g7"] + 0.5 * rng.normal(size=24) + 0.5 * rng.normal(size=12)[SUBJECTS]
    return y.round(3).rename("y"), genes


def write_the_data():
    y, genes = study()
    labels = pd.DataFrame({"subject": SUBJECTS, "batch": BATCHES}, y.index)
    pd.concat([y, labels, genes], axis=1).rename_axis("id").to_csv("data.csv")
    counts = (2 ** (genes.T + 8)).round(1).rename(index={"g3": "gén3"}).rename_axis("gene")
    counts.iloc[4, 4] = np.nan
    text = counts.to_csv(sep=";", decimal=",", na_rep="?", lineterminator="\n")
    Path("counts.txt").write_text(f"A study\n{text}% the end\n", "cp1250")
    with pd.ExcelWriter("book.xlsx") as book:
        y.rename_axis("id").to_excel(book, sheet_name="samples")
        pd.concat([y, genes.rename(columns={"g9": "g8"})], axis=1).rename_axis("id").to_excel(book, sheet_name="twice")


def results():
    """One of each kind of result, with each test and each way of resampling."""
    y, genes = study()
    x = genes["g0"]
    Z = genes.iloc[:, 1:]
    with_a_factor = genes.assign(site=list("abc") * 8)
    return {
        "DS": phd_nb.double_selection(y, x, Z, null_value=1, **QUICK),
        "DS joint": phd_nb.double_selection(y, genes.iloc[:, :2], genes.iloc[:, 2:], clusters=SUBJECTS, **QUICK),
        "DS blocks": phd_nb.double_selection(y, x, Z, blocks=BATCHES, always="g7", transform="flip", **QUICK),
        "DS known": phd_nb.double_selection(y, x, Z, gamma=-1.5 * np.eye(29)[6], **QUICK),
        "FLH2": phd_nb.freedman_lane_hd(y, x, Z, clusters=SUBJECTS, transform="permute", **QUICK),
        "FLH1": phd_nb.freedman_lane_hd(y, x, Z, statistic="partial", penalty="glmnet", null_value=1, **QUICK),
        "DR": phd_nb.double_residualization(y > 0, x, Z, clusters=SUBJECTS, penalty="loo", **QUICK),
        "FL": phd_nb.freedman_lane(y, x, Z.iloc[:, :8], alternative="greater", **QUICK),
        "KE": phd_nb.kennedy(y, with_a_factor["site"], Z.iloc[:, :4], combine="mean_abs", **QUICK),
        "BM": phd_nb.ridge_projection(y, x, Z, null_value=1, rng=1),
        "ZZ": phd_nb.lasso_projection(y, x, Z, nodewise_penalty=0.2, null_value=1, rng=1),
        "BO": phd_nb.lasso_bootstrap(y, x, Z, nodewise_penalty=0.2, **QUICK),
        "scan DS": phd_nb.scan(y, with_a_factor, adjust="holm", rng=1, **QUIET),
        "scan DR": phd_nb.scan(y, genes, method="DR", adjust="westfall-young", clusters=SUBJECTS, **QUICK, **QUIET),
        "scan ZZ": phd_nb.scan(y, genes, method="ZZ", nodewise_penalty=0.2, adjust="bh", rng=1, **QUIET),
        "locate": phd_nb.locate(y, with_a_factor, **QUICK, **QUIET),
        "locate clusters": phd_nb.locate(y, genes, clusters=SUBJECTS, always="g3", **QUICK, **QUIET),
        "check": phd_nb.check_level(y, x, Z, n_simulations=5, rng=1, **QUIET),
        "selector": phd_nb.PermutationSelector(n_resamples=199, random_state=1).fit(genes, y),
    }


def plain(value):
    """`value` as JSON can hold it."""
    if isinstance(value, pd.DataFrame):
        return {str(name): plain(column.to_numpy()) for name, column in value.items()}
    if is_dataclass(value):
        return plain(asdict(value))
    if isinstance(value, dict):
        return {name: plain(entry) for name, entry in value.items()}
    if isinstance(value, list | tuple):
        return [plain(entry) for entry in value]
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def answers_of(item):
    """Every field and property of a result but its wording, and its table."""
    if isinstance(item, phd_nb.PermutationSelector):
        return {"kept": list(item.get_feature_names_out()), "result": answers_of(item.result_)}
    names = {entry.name for entry in fields(item)}
    names |= {name for name, _ in inspect.getmembers(type(item), lambda member: isinstance(member, property))}
    names -= {"version", "notes", "preparation", "verdict", "conclusion", "penalty_choice", "penalty_x_choices"}
    answers = {name: plain(getattr(item, name)) for name in sorted(names) if not name.startswith("_")}
    if isinstance(item, phd_nb.Result) and len(item.names) == 1:
        answers["interval"] = list(item.confidence_interval(0.9))
    return answers | {"table": plain(item.to_frame())}


def penalty_answers():
    y, genes = study()
    arguments = y, genes["g0"], genes.iloc[:, 1:]
    path = phd_nb.PenaltyPath(*arguments, **QUICK)
    null, observed, pvalue = path.test("flhd-partial", 10, 3)
    axes = Figure().subplots(1, 5)
    assert phd_nb.new_axes(axes[0]) is axes[0]
    phd_nb.plot_cv_curve(path.choice("y"), axes[0], label="outcome", color="red")
    phd_nb.plot_null_distribution(null, observed, pvalue, axes[1])
    phd_nb.plot_degrees_of_freedom(path, axes[2])
    phd_nb.plot_pvalue_path(path, penalty_x=3, ax=axes[3])
    phd_nb.plot_level_and_power(phd_nb.SCENARIOS["table-4"], [1, 10], "DR", axes[4], n_runs=2)
    explorer = phd_nb.explore_penalty(*arguments)
    explorer.penalty.value = 100
    drawn = [ax.lines[0].get_ydata() for ax in axes]
    return plain([observed, pvalue, path.penalties, path.selection.pvalue, explorer.pvalue, *drawn])


def other_answers():
    own = phd_nb.Scenario("own", lambda rng: rng.normal(size=(20, 25)), gamma=[1, 1], beta=2, errors="heteroscedastic")
    interval = phd_nb.Interval(0.5, float("inf"))
    signal = phd_nb.Signal(("a", "b"), (3, 1), probability=0.96, pvalue=0.01, estimate=-2.0, term="a")
    try:
        phd_nb.kennedy([1, 2, 3, 4], [1, 1, 1, 1])
    except phd_nb.InputError as error:
        refused = isinstance(error, ValueError)
    if phd_nb.have_riboflavin():
        assert phd_nb.load_riboflavin(download=False)[1].shape == (71, 4088)
    return {
        "penalties": penalty_answers(),
        "simulate": plain(phd_nb.simulate(own, ["DS", "DR"], n_runs=5, checkpoint="runs", **QUICK, **QUIET)),
        "scenarios": {name: s.sample(0, 1)[0].sum() for name, s in phd_nb.SCENARIOS.items() if "ribo" not in name},
        "methods": {name: phd_nb.get_method(method.label).title for name, method in phd_nb.METHODS.items()},
        "diabetes": list(phd_nb.load_wide_diabetes()[1].iloc[0]),
        "read_table": plain(phd_nb.read_table("data.csv", drop=["subject"]).head(2)),
        "small objects": [interval.bounded, interval.empty, signal.lead, signal.direction, refused],
    }


def report_of(result):
    """The headings of a result's report, and its methods paragraph up to the version."""
    phd_nb.write_report(result, "report.html", notes=("a note",))
    page = Path("report.html").read_text("utf-8")
    return [re.findall("<h[12]>(.*?)<", page), re.search("paper:</i></p><p>(.*?)The analysis used", page)[1]]


def run(line):
    """What a command prints."""
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()) as err:
        try:
            code = phd_nb.run_command(shlex.split(line))
        except SystemExit as stop:
            code = stop.code
    assert code == 0, err.getvalue()
    return out.getvalue()


def flags():
    commands = "locate", "scan", "test", "check", "inspect", "demo", "reproduce"
    return {name: sorted(set(re.findall(r"--[a-z-]+[a-z]", run(f"{name} --help")))) for name in commands}


def signatures():
    """The arguments of each public function, class and method, with their kinds and their defaults."""
    callables = {name: getattr(phd_nb, name) for name in phd_nb.__all__ if not name.isupper() and name != "InputError"}
    for name, item in dict(callables).items():
        for member, value in vars(item).items() if inspect.isclass(item) else ():
            if inspect.isfunction(value) and not member.startswith("_"):
                callables[f"{name}.{member}"] = value
    return {
        name: [[each.name, each.kind.name, repr(each.default)] for each in inspect.signature(item).parameters.values()]
        for name, item in callables.items()
    }


def record():
    STORED.mkdir(exist_ok=True)
    write_the_data()
    objects = results()
    answers = {name: answers_of(item) for name, item in objects.items()} | other_answers()
    answers["reports"] = {name: report_of(objects[name]) for name in ("DS", "KE", "BO", "scan DS", "locate")}
    answers["printed"] = {name: run(line) for name, line in OTHER_COMMANDS.items()}
    interface = {"names": phd_nb.__all__, "signatures": signatures(), "flags": flags()}
    (STORED / "answers.json").write_text(json.dumps(answers) + "\n")
    (STORED / "interface.json").write_text(json.dumps(interface) + "\n")
    (STORED / "objects.pickle").write_bytes(pickle.dumps(objects))
    older = pickle.loads((STORED.parent / "objects.pickle").read_bytes())
    (STORED / "stored-again.pickle").write_bytes(pickle.dumps({name: older[name] for name in ("DS", "DR")}))
    for name, line in ANALYSES.items():
        for ending in ("csv", "json"):
            run(f"{line} --seed 1 --out out.{ending}")
            (STORED / f"{name}.{ending}").write_bytes(Path(f"out.{ending}").read_bytes())


if __name__ == "__main__":
    assert phd_nb.__version__ == "0.2.0", "record with the released commit only"
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), warnings.catch_warnings(action="ignore"):
        record()
