"""Where Numba cannot run, the same p-values come from NumPy, with one warning. A bug is raised."""

import os
import subprocess
import sys

import numpy as np
import pytest
from numba.core.errors import TypingError

import phd_nb
from phd_nb.compiled import dispatch

PROGRAM = """
import phd_nb
y, X = phd_nb.load_wide_diabetes()
options = {"n_resamples": 199, "rng": 0}
pvalues = [phd_nb.freedman_lane_hd(y, X["bp"], X.drop(columns="bp"), transform="flip", **options).pvalue]
pvalues += phd_nb.scan(y, X, adjust="westfall-young", progress=False, **options).adjusted_pvalues.tolist()
"""
FULL_DISK = """
import numba.core.caching
def fail(*arguments):
    raise OSError(28, "No space left on device")
numba.core.caching.IndexDataCacheFile.save = fail
"""
FAULTS = {
    "switched off": ({"NUMBA_DISABLE_JIT": "1"}, ""),
    "cache not written": ({"NUMBA_CACHE_DIR": "empty"}, FULL_DISK),
    "intrinsics changed": ({}, "import numba.extending\ndel numba.extending.intrinsic"),
}


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS)
def test_fallback(tmp_path, fault):
    variables, preamble = FAULTS[fault]
    expected = {}
    exec(PROGRAM, expected)
    command = [sys.executable, "-W", "always::UserWarning", "-c", f"{preamble}\n{PROGRAM}\nprint(pvalues)"]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | variables, capture_output=True, text=True)
    assert done.stdout.strip() == str(expected["pvalues"]), done.stderr
    assert done.stderr.count("Warning") == done.stderr.count("Using NumPy") == 1


def test_a_bug_in_compiled_code_is_raised(monkeypatch):
    def broken(*arguments):
        raise IndexError("a bug")

    monkeypatch.setattr(dispatch, "_compiled_twin", lambda *names: broken)
    with pytest.raises(IndexError, match="a bug"):
        phd_nb.kennedy(range(20), np.cos(range(20)), n_resamples=99)
    assert not dispatch._Path.failed


def test_a_loop_that_does_not_compile_is_raised():
    def badly_typed(values):
        return values.no_such_attribute

    with pytest.raises(TypingError):
        dispatch.fastest(None, badly_typed)(np.zeros(3))


FIRST_CALLS = f"""{PROGRAM}
pvalues += phd_nb.locate(y, X, rng=0, progress=False).probabilities.tolist()
"""


@pytest.mark.slow
def test_a_first_call_on_small_data_compiles_nothing_and_gives_the_same_numbers(tmp_path):
    expected = {}
    exec(FIRST_CALLS, expected)
    variables = os.environ | {"NUMBA_CACHE_DIR": "empty", "PHD_NB_COMPILE": "auto"}
    patient = "import phd_nb.compiled.dispatch as d; d.PATIENCE = 60"  # so a busy machine cannot fail this test
    command = [sys.executable, "-c", f"{patient}\n{FIRST_CALLS}\nprint(pvalues)"]
    done = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
    assert (done.stdout.strip(), done.stderr) == (str(expected["pvalues"]), "")
    assert not list(tmp_path.rglob("*.nbi"))
