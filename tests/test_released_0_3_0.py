"""Programs written against release 0.3.0 keep working, and what they stored keeps opening."""

import json
import pickle
from pathlib import Path

import pandas as pd
import pytest
from matplotlib.figure import Figure
from released import program as first
from released import program_0_2_0 as second
from released import program_0_3_0 as program
from released.comparing import assert_has_the_fields, assert_holds

import phd_nb

ANSWERS = json.loads((program.STORED / "answers.json").read_text())

# The upgrading page says why the other results have changed. They keep their fields, not their numbers.
UNCHANGED = {"scan sets", "DS blocks", "FLH2", "DR flips", "ZZ", "BO", "scan", "long", "genotypes", "check"}
UNCHANGED |= {f"{name} numeric" for name in ("DS", "scan", "check", "selector")}

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def stored(name):
    return pickle.loads((program.STORED / f"{name}.pickle").read_bytes())


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    program.write_the_data()


@pytest.mark.slow
def test_the_program_gives_the_same_results(without_exposure):
    for name, item in program.results().items():
        found = program.answers_of(item)
        if name in UNCHANGED:
            assert_holds(found, ANSWERS[name])
        assert set(found) >= set(ANSWERS[name]) and set(found.get("table", [])) >= set(ANSWERS[name].get("table", []))


@pytest.mark.parametrize("name", program.ANALYSES)
def test_commands_write_the_same_files(name, without_exposure):
    if name == "genotypes":
        pytest.importorskip("cyvcf2")
    compare = assert_holds if name in UNCHANGED else assert_has_the_fields
    for ending in ("csv", "json"):
        second.run(f"{program.ANALYSES[name]} --resamples 199 --seed 1 --out out.{ending}")
    table = pd.read_csv(program.STORED / f"{name}.csv").drop(columns="version")
    compare(second.plain(pd.read_csv("out.csv")), second.plain(table))

    found = json.loads(Path("out.json").read_text("utf-8"))
    content = json.loads((program.STORED / f"{name}.json").read_text("utf-8"))
    for wording in ("version", "notes", "input", "verdict"):
        if content["settings"].pop(wording, None) is not None:
            assert wording in found["settings"]
    compare(found, content)


@pytest.mark.slow
def test_pickles_open_whole():
    for name, item in stored("objects").items():
        assert_holds(program.answers_of(item), ANSWERS[name])  # for a test, this includes its interval
        assert_holds(program.answers_of(pickle.loads(pickle.dumps(item))), ANSWERS[name])
        result = getattr(item, "result_", item)
        assert "0.3.0" in repr(result)
        assert "<table" in result._repr_html_()
        if name.endswith(("survival", "sets")):
            figure = Figure()
            result.plot(figure.subplots(1, 2 if hasattr(result, "top") else 1))
            assert figure.axes[0].has_data()
            phd_nb.write_report(result, "report.html")
            assert "phd_nb 0.3.0 with seed 1" in Path("report.html").read_text("utf-8")


def test_a_stored_survival_outcome():
    assert_holds(second.plain(stored("survival").kaplan_meier()), ANSWERS["Kaplan-Meier"])


def test_results_of_earlier_releases_that_this_one_stored_again():
    for earlier, items in zip((first, second), stored("stored-again"), strict=True):
        answers = json.loads((earlier.STORED / "answers.json").read_text())
        for name, item in items.items():
            assert_holds(earlier.answers_of(item), answers[name])
