"""Two ways to hold today's answers against recorded ones."""

import re

import pytest


def assert_has_the_fields(found, expected):
    """`found` has the keys of `expected`, and at least as many entries."""
    assert len(found) >= len(expected)
    if isinstance(expected, dict):
        for key, value in expected.items():
            if isinstance(value, dict | list):
                assert_has_the_fields(found[key], value)
            assert key in found


def assert_holds(found, expected):
    """`found` has all that `expected` has. A dictionary may have gained entries."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(found[key], value)
    elif isinstance(expected, list):
        for one, other in zip(found, expected, strict=True):
            assert_holds(one, other)
    elif isinstance(expected, str) and re.fullmatch(r"[-.\de]+(; [-.\de]+)+", expected):  # numbers in one CSV cell
        assert_holds(*([float(part) for part in text.split("; ")] for text in (found, expected)))
    elif isinstance(expected, float):
        assert found == pytest.approx(expected, rel=1e-6, abs=1e-9, nan_ok=True)
    else:
        assert found == expected
