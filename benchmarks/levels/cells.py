"""The factors of the study of levels, and a random choice of their combinations that covers every pair."""

from collections.abc import Callable
from itertools import combinations, product
from typing import NamedTuple

import numpy as np


class Cell(NamedTuple):
    """One combination of the factors."""

    entry: str
    kind: str
    shape: str  # a lopsided outcome is skewed, has a small group, is overdispersed or is mostly censored
    covariates: str
    structure: str
    rows: int
    columns: str
    flaw: str
    effects: str


Factors = dict[str, tuple[str | int, ...]]
FACTORS: Factors = {
    "entry": ("associate", "double_selection", "scan", "locate"),
    "kind": ("numeric", "two-level", "ordered", "count", "classes", "survival"),
    "shape": ("balanced", "lopsided"),
    "covariates": ("none", "one strong", "many", "small groups"),
    "structure": ("independent", "blocks", "equal clusters", "unequal clusters"),
    "rows": (8, 20, 60, 150, 400),
    "columns": ("expression", "exponential", "rare genotypes", "categories"),
    "flaw": ("none", "gaps", "unequal spread"),
    "effects": ("none", "some"),
}
# Where a textbook has a test to compare with. The effects are larger, since a test without power shows nothing.
POWER_FACTORS = FACTORS | {
    "entry": ("associate",),
    "structure": ("independent", "blocks"),
    "rows": (20, 60, 150),
    "flaw": ("none", "gaps"),
    "effects": ("strong",),
}


def is_possible(cell: Cell) -> bool:
    """Whether such data exist. The spread of a genotype or a category is fixed by its frequencies."""
    return cell.flaw != "unequal spread" or cell.columns in ("expression", "exponential")


def parts_of(cell: Cell, size: int) -> set[tuple[tuple[str, str | int], ...]]:
    """The pairs or triples of factors that a `cell` holds."""
    return set(combinations(zip(Cell._fields, cell, strict=True), size))


def all_cells(factors: Factors = FACTORS) -> list[Cell]:
    """The whole product."""
    return [cell for cell in map(Cell._make, product(*factors.values())) if is_possible(cell)]


def chosen_cells(
    count: int, seed: int, factors: Factors = FACTORS, is_wanted: Callable[[Cell], bool] = is_possible
) -> list[Cell]:
    """So many cells. Each is the one among 40 random ones that adds most pairs, and then most triples."""
    rng = np.random.default_rng(seed)
    pool = list(filter(is_wanted, all_cells(factors)))
    chosen: list[Cell] = []
    covered: set[tuple[tuple[str, str | int], ...]] = set()

    def gain(cell: Cell) -> tuple[int, int]:
        return len(parts_of(cell, 2) - covered), len(parts_of(cell, 3) - covered)

    for _ in range(count):
        best = max((pool[k] for k in rng.integers(len(pool), size=40)), key=gain)
        chosen.append(best)
        covered |= parts_of(best, 2) | parts_of(best, 3)
    return chosen


def coverage(cells: list[Cell], size: int) -> float:
    """The share of all possible pairs or triples that the `cells` hold."""
    possible = set().union(*(parts_of(cell, size) for cell in all_cells()))
    return len(set().union(*(parts_of(cell, size) for cell in cells))) / len(possible)
