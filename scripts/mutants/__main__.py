"""How many generated bugs the checks notice: `python -m scripts.mutants --seed 1`.

Draws a sample of all mutants, and plants each in a copy of the project. Only the checks that reach its line are run,
and only for `--seconds`, so a mutant that is missed here may still fail `make test`. Needs a system that can fork.
"""

import argparse
import ast
import multiprocessing
import os
import random
import resource
import shutil
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from importlib import import_module
from importlib.util import cache_from_source
from pathlib import Path
from typing import Any, NamedTuple

import coverage
import pandas as pd
import pytest
from joblib import Memory

from scripts.mutants.generating import Mutant, all_mutants

ROOT = Path(__file__).parents[2]
COPY = ROOT / ".checkpoints" / "mutants"  # delete it after changing a notebook
TESTS = """arguments corners dependent_rows fields honest_sets kinds levels many_blocks matched real_studies replicates
shift recorded turning_points"""
FILES = ["scripts/mutants/pages.py", *(f"tests/test_{name}.py" for name in TESTS.split())]
FILES += [f"tests/test_released{version}.py" for version in ("", "_0_2_0", "_0_3_0")]
BROADEST = ("tests/test_recorded.py", "tests/test_turning_points.py")  # each gets ten times the turns of another file
LIBRARIES = "scipy.stats sklearn.linear_model matplotlib.pyplot numba hypothesis.strategies statsmodels.api ipywidgets"


class Check(NamedTuple):
    """A test or a page, with its time and the lines that it runs in each module."""

    name: str
    seconds: float
    lines: dict[str, set[int]]


class Recorder:
    """A plugin of pytest that notes each test's time and verdict."""

    def __init__(self, tracer: Any = None) -> None:
        self.tracer = tracer
        self.seconds: dict[str, float] = defaultdict(float)
        self.failed: list[str] = []

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        """Credit the lines that follow to this test."""
        if self.tracer:
            self.tracer.switch_context(nodeid)

    def pytest_runtest_logreport(self, report: Any) -> None:
        """Note a step of a test."""
        self.seconds[report.nodeid] += report.duration
        self.pytest_collectreport(report)

    def pytest_collectreport(self, report: Any) -> None:
        """Note a failure, also one on import."""
        if report.failed:
            self.failed.append(report.nodeid)


def apart(function: Callable[..., Any], *arguments: Any, seconds: float | None = None) -> Any:
    """Call a `function` in a process of its own, which imports the package afresh."""
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply_async(function, arguments).get(seconds)


def survey(file: str, text: str) -> list[Check]:
    """Run the checks of a `file` on the right code. Its `text` tells the cache when to run them again."""
    tracer = coverage.Coverage(data_file=None, include=["phd_nb/*"])
    recorder = Recorder(tracer)
    tracer.start()
    pytest.main(["-q", "--disable-warnings", file], [recorder])
    tracer.stop()
    for name in recorder.failed:
        print(f"{name} fails without a mutant, and is left out.", flush=True)
        recorder.seconds.pop(name, None)
    if not recorder.seconds:
        raise RuntimeError(f"No check of {file} could be run.")
    data = tracer.get_data()
    lines: dict[str, dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
    for module in data.measured_files():
        for line, names in data.contexts_by_lineno(module).items():
            for name in names:
                lines[name][os.path.relpath(module)].add(line)
    return [Check(name, seconds, dict(lines[name])) for name, seconds in recorder.seconds.items()]


def reaches(check: Check, mutant: Mutant) -> bool:
    """Whether a `check` runs the statement of a `mutant`."""
    lines = check.lines.get(str(mutant.module), set())
    if mutant.statement is None:
        return bool(lines)
    return not lines.isdisjoint(range(mutant.statement.lineno, mutant.node.end_lineno + 1))


def in_order(checks: list[Check], mutant: Mutant) -> Iterator[Check]:
    """The mutant's own page, and then the others. Each file's time is counted up, so that all files get a turn."""
    own = f"[{mutant.module.relative_to('phd_nb').with_suffix('').as_posix()}]"
    spent: Counter[str] = Counter()
    turns = []
    for check in sorted((each for each in checks if reaches(each, mutant)), key=lambda each: each.seconds):
        file = check.name.split("::")[0]
        spent[file] += check.seconds / (10 if file in BROADEST else 1)
        turns.append((not check.name.endswith(own), spent[file], check.name, check))
    return (turn[-1] for turn in sorted(turns))


def first_failure(names: list[str]) -> str:
    """The first of these checks that fails, or nothing. The first one goes alone, to spare importing the others."""
    resource.setrlimit(resource.RLIMIT_AS, (2**33, 2**33))
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    os.dup2(1, 2)
    try:
        import_module("phd_nb")
    except Exception:
        return "the import"
    from hypothesis import Phase, settings

    settings.register_profile("mutants", phases=[Phase.explicit, Phase.generate])  # a failure need not be simplified
    settings.load_profile("mutants")
    recorder = Recorder()
    for some in filter(None, [names[:1], names[1:]]):
        code = pytest.main(["-x", "--tb=no", "-p", "no:cacheprovider", *some], [recorder])
        if recorder.failed:
            return recorder.failed[0]
        if code:  # a check that did not run has noticed nothing
            raise RuntimeError(f"pytest could not run {some}")
    return ""


def verdict(module: Path, source: str, names: list[str], seconds: float) -> str:
    """What notices that a `module` has this `source`."""
    Path(cache_from_source(module)).unlink(missing_ok=True)
    right = module.read_text("utf-8")
    module.write_text(source, "utf-8")
    try:
        return apart(first_failure, names, seconds=3 * seconds + 30)
    except multiprocessing.TimeoutError:
        return "a crash or an endless loop"
    finally:
        module.write_text(right, "utf-8")


def row(mutant: Mutant, checks: list[Check], seconds: float, memory: Memory) -> dict[str, Any]:
    """The line of the table for one `mutant`."""
    names = []
    total = 0.0
    for check in in_order(checks, mutant):
        if total + check.seconds <= seconds or not names:
            names.append(check.name)
            total += check.seconds
    source = mutant.source(mutant.module.read_text("utf-8"))
    found = {"module": mutant.module, "line": mutant.node.lineno, "right": ast.unparse(mutant.node)[:200]}
    found |= {"wrong": mutant.wrong[:200], "noticed_by": memory.cache(verdict)(mutant.module, source, names, total)}
    print(*found.values(), sep=" | ", flush=True)
    return found


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--count", type=int, default=160)
    parser.add_argument("--seconds", type=float, default=60, help="of checks for each mutant")
    given = parser.parse_args()

    shutil.copytree(ROOT, COPY, ignore=shutil.ignore_patterns(".*", "_docs", "_proc"), dirs_exist_ok=True)
    os.chdir(COPY)
    sys.path.insert(0, str(COPY))
    sys.modules["scripts.mutants"].__path__ = [str(COPY / "scripts" / "mutants")]  # pytest imports the copy's pages
    sys.dont_write_bytecode = True
    os.environ |= {"PHD_NB_COMPILE": "always", "MPLBACKEND": "agg", "PYTHONPATH": str(COPY), "LOKY_MAX_CPU_COUNT": "1"}
    for library in LIBRARIES.split():
        import_module(library)

    memory = Memory(".verdicts", verbose=0)
    checks = [each for file in FILES for each in apart(memory.cache(survey), file, Path(file).read_text("utf-8"))]
    mutants = all_mutants(Path("phd_nb"))
    sample = random.Random(given.seed).sample(mutants, given.count)
    table = pd.DataFrame([row(mutant, checks, given.seconds, memory) for mutant in sample])
    print(f"{(table['noticed_by'] != '').sum()} of {len(table)} were noticed. They were drawn from {len(mutants):,}.")
    command = f"python -m scripts.mutants --seed {given.seed} --count {given.count} --seconds {given.seconds:g}"
    table.assign(n_mutants=len(mutants), command=command).to_csv(ROOT / "results" / "mutants.csv", index=False)
