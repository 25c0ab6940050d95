"""Where Numba cannot run, the same p-values come from NumPy, with one warning."""

import os
import subprocess
import sys

import pytest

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


@pytest.mark.parametrize("fault", FAULTS)
def test_fallback(tmp_path, fault):
    variables, preamble = FAULTS[fault]
    expected = {}
    exec(PROGRAM, expected)
    command = [sys.executable, "-W", "always::UserWarning", "-c", f"{preamble}\n{PROGRAM}\nprint(pvalues)"]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | variables, capture_output=True, text=True)
    assert done.stdout.strip() == str(expected["pvalues"]), done.stderr
    assert done.stderr.count("Warning") == done.stderr.count("Using NumPy") == 1
