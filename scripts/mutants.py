"""Plants bugs, one at a time, and lists those that no check notices: `python -m scripts.mutants [WORD]`.

Each bug goes into a copy of the project. Recorded numbers would notice any change, right or wrong, so they take no
part: a bug must fail its own notebook, or one of the checks that `mutants.toml` names for its folder.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent
PLAN = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


def plant(copy: Path, page: str, right: str, wrong: str) -> None:
    """Replace the code in a `page`, and in the module that it exports."""
    module = copy / "phd_nb" / f"{page}.py"
    source = module.read_text("utf-8")
    if source.count(right) != 1:
        raise SystemExit(f"{page} holds {right!r} {source.count(right)} times. Bring mutants.toml up to date.")
    module.write_text(source.replace(right, wrong), "utf-8")

    path = copy / "nbs" / f"{page}.ipynb"
    notebook = json.loads(path.read_text("utf-8"))
    for cell in notebook["cells"]:
        if cell["source"][0].startswith("#| export"):
            cell["source"] = "".join(cell["source"]).replace(right, wrong).splitlines(keepends=True)
    path.write_text(json.dumps(notebook), "utf-8")


def fails(copy: Path, check: str) -> bool:
    """Whether a notebook or a file of tests fails in the `copy`."""
    command = ["pytest", "-x", check] if check.startswith("tests/") else ["nbdev-test", f"nbs/{check}.ipynb"]
    variables = os.environ | {"PYTHONPATH": str(copy), "PHD_NB_COMPILE": "never", "OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, cwd=copy, env=variables, capture_output=True, text=True)
    if done.returncode not in (0, 1):  # a check that did not run has noticed nothing
        raise SystemExit(f"{check} could not be run:\n{done.stdout}{done.stderr}")
    return done.returncode == 1


def first_to_notice(page: str, right: str, wrong: str) -> str | None:
    """The first check that fails with this bug."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "_docs", "_proc"), dirs_exist_ok=True)
        plant(copy, page, right, wrong)
        checks = dict.fromkeys([page, *PLAN["checks"][page.split("/")[0]]])
        return next((check for check in checks if fails(copy, check)), None)


if __name__ == "__main__":
    missed = 0
    for page, right, wrong in PLAN["bugs"]:
        if "".join(sys.argv[1:]) in page + right:
            check = first_to_notice(page, right, wrong)
            missed += check is None
            print(f"{check or 'MISSED':32} {page}: {right} → {wrong}", flush=True)
    raise SystemExit(missed)
