"""Programs written against release 0.1.0 keep working, and what they stored keeps opening."""

import inspect
import json
import pickle
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import pandas as pd
import pytest
from matplotlib.figure import Figure
from released import helpers, program, values
from released.comparing import assert_has_the_fields, assert_holds

import phd_nb

ANSWERS = json.loads((program.STORED / "answers.json").read_text())
INTERFACE = json.loads((program.STORED / "interface.json").read_text())
HELPERS = json.loads((program.STORED / "helpers.json").read_text())

# The default test and the level check's nuisances were corrected in 0.2.0. These keep their fields, not their numbers.
CORRECTED = {"DS", "scan DS", "sweep DS", "check", "default"}


def compare(name):
    return assert_has_the_fields if name in CORRECTED else assert_holds


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    program.write_the_data()


@pytest.mark.parametrize("part", [program.single_tests, program.scans, program.other_objects])
def test_the_program_gives_the_same_results(part):
    for name, item in part().items():
        compare(name)(program.answers_of(item), ANSWERS[name])


def test_the_rest_of_the_program(folder):
    for name, found in program.other_answers().items():
        assert_holds(found, ANSWERS[name])


@pytest.mark.parametrize("name", program.COMMANDS)
def test_commands_write_the_same_files(folder, name):
    program.run_command(name, "out.csv")
    program.run_command(name, "out.json")
    table = pd.read_csv(program.STORED / f"{name}.csv").drop(columns="version")
    content = json.loads((program.STORED / f"{name}.json").read_text("utf-8"))
    if name == "test":  # the stored interval holds the value 0.5, which its p-value of 0.03 rejects
        assert pd.read_csv("out.csv")["low_95"].item() > 0.5 > table.pop("low_95").item()
        del content["results"][0]["low_95"]
    for wording in ("version", "notes", "input", "verdict"):
        if content["settings"].pop(wording, None) is not None:
            assert wording in json.loads(Path("out.json").read_text("utf-8"))["settings"]
    compare(name)(program.of_a_table(pd.read_csv("out.csv")), program.of_a_table(table))
    compare(name)(json.loads(Path("out.json").read_text("utf-8")), content)


@pytest.mark.slow
def test_pickles_open_whole(tmp_path):
    for name, item in pickle.loads((program.STORED / "objects.pickle").read_bytes()).items():
        assert_holds(program.answers_of(item), ANSWERS[name])  # for a test, this includes its interval
        assert_holds(program.answers_of(pickle.loads(pickle.dumps(item))), ANSWERS[name])
        result = getattr(item, "result_", item)
        assert "0.1.0" in repr(result)
        assert result.method in result._repr_html_()
        figure = Figure()
        result.plot(figure.subplots(1, 2 if isinstance(result, phd_nb.ScanResult) else 1))
        assert figure.axes[0].has_data()
        if not isinstance(result, phd_nb.LevelCheck):
            phd_nb.write_report(result, tmp_path / "report.html")
            assert "phd_nb 0.1.0 with seed 1" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize("module", INTERFACE["names"])
def test_modules_keep_their_names(module):
    imported = {}
    exec(f"from {module} import *", imported)
    assert set(INTERFACE["names"][module]) <= set(imported)


def test_helpers_give_the_same_answers():
    for name, found in helpers.answers().items():
        compare(name)(found, HELPERS["answers"][name])


def test_helpers_keep_their_arguments():
    for place, released in HELPERS["arguments"].items():
        module, name = place.split(":")
        function = attrgetter(name)(import_module(module))
        signature = inspect.signature(function)
        positional = [each for each in signature.parameters.values() if each.kind != each.KEYWORD_ONLY]
        inspect.Signature(positional).bind(*released)  # raises if there are fewer, or if more are required
        renamed = getattr(function, "renamed", {})
        assert list(signature.parameters)[: len(released)] == [renamed.get(old, old) for old in released], place


def test_forwarded_names_give_the_released_values():
    recorded = json.loads((program.STORED / "values.json").read_text())
    found = values.answers()
    found["phd_nb.foundations.transformations:STREAMS"] = found["phd_nb.foundations.transformations:STREAMS"][:7]
    del recorded["phd_nb.workflows.level_check:CAVEAT"]  # it describes the level check, which was corrected
    for name, expected in recorded.items():
        assert_holds(found[name], expected)


def test_flags_remain():
    for command, flags in INTERFACE["flags"].items():
        assert set(flags) <= set(program.flags()[command])


def test_arguments_remain():
    without_effect = {"blocks", "gamma", "transform", "combine", "n_resamples"}  # refused or ignored, then as now
    never_worked = {"scan": {"gamma"}} | dict.fromkeys(["ridge_projection", "lasso_projection"], without_effect)
    never_worked["lasso_bootstrap"] = without_effect - {"n_resamples"}
    for name, arguments in INTERFACE["signatures"].items():
        signature = inspect.signature(getattr(phd_nb, name))
        missing = set(arguments) - set(signature.parameters) - {"options"}
        assert missing <= never_worked.get(name, set()), name
