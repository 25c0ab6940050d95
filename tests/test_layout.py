"""Imports run one way, and every public name explains itself."""

import ast
import doctest
import inspect
import re

import matplotlib.pyplot as plt
import pytest
from conftest import ROOT

import phd_nb

# A part may import from the parts before it.
LAYERS = ["foundations", "compiled", "resampling", "methods", "scanning", "locating", "files", "studies", "display"]
LAYERS += ["flags", "cli", "released", "__init__"]
SOURCES = [path for path in (ROOT / "phd_nb").rglob("*.py") if path.name != "_modidx.py"]
NUMBA_FREE = {"compiled.conditioning", "compiled.dispatch", "compiled.forms", "compiled.plain", "compiled.slots"}
PUBLIC = [name for name in phd_nb.__all__ if not name.isupper()]


def dotted(path):
    return ".".join(path.relative_to(ROOT / "phd_nb").with_suffix("").parts)


def imports_of(path):
    """Each name that a module imports, also inside a function, with the module that it comes from."""
    package = path.relative_to(ROOT).parent.parts
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            yield from (".".join(filter(None, [*base, node.module, alias.name])) for alias in node.names)


def test_imports_run_one_way():
    for path in SOURCES:
        layer = dotted(path).split(".")[0]
        for name in imports_of(path):
            if name.startswith("phd_nb."):
                assert LAYERS.index(name.split(".")[1]) <= LAYERS.index(layer), f"{dotted(path)} imports {name}"


def test_only_the_compiled_part_meets_numba():
    for path in SOURCES:
        if dotted(path).startswith("compiled.") and dotted(path) not in NUMBA_FREE:
            continue
        for name in imports_of(path):
            assert name.split(".")[0] not in ("numba", "llvmlite"), dotted(path)
            assert not name.startswith("phd_nb.compiled.") or ".".join(name.split(".")[1:3]) in NUMBA_FREE, name


def test_no_module_is_named_like_an_exported_function():
    assert not {path.stem for path in SOURCES} & set(PUBLIC)


@pytest.mark.parametrize("name", PUBLIC)
def test_help_suffices(name, tmp_path, monkeypatch):
    item = getattr(phd_nb, name)
    text = inspect.getdoc(item)
    if inspect.isfunction(item):
        assert "Returns\n---" in text
    if inspect.isfunction(item) or "Parameters\n---" in text:
        for argument in inspect.signature(item).parameters:
            assert re.search(rf"^\**{argument}\b", text, re.MULTILINE), argument

    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(text, {"phd_nb": phd_nb}, name, None, 0)
    assert example.examples
    assert doctest.DocTestRunner().run(example).failed == 0
    plt.close("all")
