"""Programs written against release 0.2.0 keep working, and what they stored keeps opening."""

import json
import pickle
import re
from pathlib import Path

import pandas as pd
import pytest
from matplotlib.figure import Figure
from released import program as first_program
from released import program_0_2_0 as program
from released.comparing import assert_has_the_fields, assert_holds

import phd_nb

ANSWERS = json.loads((program.STORED / "answers.json").read_text())

# These results were wrong in 0.2.0, for the reasons on the upgrade page. They keep their fields, not their numbers.
CORRECTED = {"BM", "ZZ", "locate", "locate clusters"}
CORRECTED |= {"DS joint", "scan", "check"}  # they flipped clusters that can be exchanged

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def compare(name):
    return assert_has_the_fields if name in CORRECTED else assert_holds


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    program.write_the_data()


@pytest.mark.slow
def test_the_program_gives_the_same_results(without_exposure):
    results = program.results()
    for name, item in results.items():
        compare(name)(program.answers_of(item), ANSWERS[name])
    for name, (headings, methods) in ANSWERS["reports"].items():
        found = program.report_of(results[name])
        assert set(headings) <= set(found[0])
        assert name in CORRECTED or found[1] == methods


def test_the_rest_of_the_program():
    for name, found in program.other_answers().items():
        assert_holds(found, ANSWERS[name])


@pytest.mark.parametrize("name", program.ANALYSES)
def test_commands_write_the_same_files(name, without_exposure):
    for ending in ("csv", "json"):
        program.run(f"{program.ANALYSES[name]} --seed 1 --out out.{ending}")
    table = pd.read_csv(program.STORED / f"{name}.csv").drop(columns="version")
    compare(name)(program.plain(pd.read_csv("out.csv")), program.plain(table))

    found = json.loads(Path("out.json").read_text("utf-8"))
    content = json.loads((program.STORED / f"{name}.json").read_text("utf-8"))
    for wording in ("version", "notes", "input", "verdict", "conclusion"):
        if content["settings"].pop(wording, None) is not None:
            assert wording in found["settings"]
    compare(name)(found, content)


@pytest.mark.parametrize("name", ["inspect", "reproduce"])
def test_commands_print_the_same_numbers(name):
    texts = program.run(program.OTHER_COMMANDS[name]), ANSWERS["printed"][name]
    found, expected = (re.findall(r"\d+\.?\d*", text) for text in texts)
    assert found == expected != []


def test_the_demo_draws_its_figure():
    assert "s5" in program.run(program.OTHER_COMMANDS["demo"])
    assert Path("demo.png").stat().st_size > 10_000


@pytest.mark.slow
def test_pickles_open_whole():
    for name, item in pickle.loads((program.STORED / "objects.pickle").read_bytes()).items():
        assert_holds(program.answers_of(item), ANSWERS[name])  # for a test, this includes its interval
        assert_holds(program.answers_of(pickle.loads(pickle.dumps(item))), ANSWERS[name])
        result = getattr(item, "result_", item)
        assert "0.2.0" in repr(result)
        assert "<table" in result._repr_html_()
        figure = Figure()
        result.plot(figure.subplots(1, 2 if isinstance(result, phd_nb.ScanResult) else 1))
        assert figure.axes[0].has_data()
        phd_nb.write_report(result, "report.html")
        assert "phd_nb 0.2.0 with seed 1" in Path("report.html").read_text("utf-8")


@pytest.mark.parametrize("folder", [first_program.STORED, program.STORED], ids=["0.1.0", "0.2.0"])
def test_a_stored_penalty_path_gives_the_p_value_that_it_gave(folder):
    path, pvalue = pickle.loads((folder / "penalty-path.pickle").read_bytes())
    assert path.test("flhd-partial", 10, 10)[2] == pvalue
    assert phd_nb.plot_pvalue_path(path, ax=Figure().subplots()).has_data()


def test_results_of_the_first_release_that_the_second_stored_again():
    answers = json.loads((first_program.STORED / "answers.json").read_text())
    for name, item in pickle.loads((program.STORED / "stored-again.pickle").read_bytes()).items():
        assert_holds(first_program.answers_of(item), answers[name])
