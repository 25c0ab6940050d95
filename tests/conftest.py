import os
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from phd_nb.cli import main
from phd_nb.files.datasets import have_riboflavin

ROOT = Path(__file__).parent.parent
os.environ.setdefault("PHD_NB_COMPILE", "always")  # small problems must still reach the compiled loops


def pytest_addoption(parser):
    parser.addoption("--record", action="store_true", help="store today's numbers for test_recorded.py")


def pytest_make_parametrize_id(val):
    """Keep file contents out of test names: archives hold the time, and all workers must collect the same names."""
    return "bytes" if isinstance(val, bytes) else None


@pytest.fixture
def riboflavin():
    if not have_riboflavin():
        pytest.skip("the riboflavin data is not on this machine")


@pytest.fixture
def without_exposure(monkeypatch):
    """Double selection as releases 0.2.0 and 0.3.0 had it, without its fourth correction. All else must agree."""
    monkeypatch.setattr("phd_nb.selection.whitening.exposures", lambda *arguments: 1)


@pytest.fixture
def frame():
    """A clean table: 16 samples, an outcome and 20 genes."""
    rng = np.random.default_rng(0)
    genes = pd.DataFrame(rng.normal(size=(16, 20)).round(4), [f"s{i:02}" for i in range(16)]).add_prefix("gène")
    genes.insert(0, "yield", (2 * genes["gène3"] + rng.normal(size=16)).round(4))
    return genes.rename_axis("sample")


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command line in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        try:
            code = main(line.split())
        except SystemExit as stop:
            code = stop.code
        out, err = capsys.readouterr()
        return SimpleNamespace(code=code, out=out, err=err)

    return run
