"""Simulated designs without any effect, on which an earlier version made false findings and gave no warning."""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri
from scipy.stats import rankdata

import phd_nb
from benchmarks.levels.running import ALPHA, QUICK, is_doubt, tests_only

QUIET = QUICK | {"progress": False}
Rng = np.random.Generator


def _familywise(y: Any, X: Any, rng: Rng, **options: Any) -> float:
    """The smallest adjusted p-value of `associate`."""
    return float(np.nanmin(phd_nb.associate(y, X, rng=rng, **QUIET, **options).adjusted_pvalues))


def _smallest(entry: str, y: Any, X: Any, rng: Rng) -> float:
    """The p-value by which an `entry` point says that some column has an effect."""
    if entry == "locate":
        return phd_nb.locate(y, X, rng=rng, **QUIET).pvalue
    if entry == "scan":
        return float(phd_nb.scan(y, X, adjust="westfall-young", rng=rng, **QUIET).adjusted_pvalues.min())
    return _familywise(y, X, rng)


def groups_in_always(n_groups: int, size: int, rng: Rng) -> float:
    """Each donor or batch has both conditions."""
    groups = np.arange(n_groups * size) // size
    X = rng.normal(size=(n_groups, 2000))[groups] + rng.normal(size=(len(groups), 2000))
    return _familywise(np.resize(["a", "b"], len(groups)), X, rng, always=pd.Series(groups, dtype="category"))


def many_covariates(rng: Rng) -> float:
    """All is normal."""
    covariates = rng.normal(size=(40, 15))
    y = covariates @ rng.normal(size=15) + rng.normal(size=40)
    return _familywise(y, rng.normal(size=(40, 500)), rng, always=covariates)


def rare_cases_measured_twice(rng: Rng) -> float:
    """The outcome and the genotypes belong to the subject."""
    subjects = np.arange(400) // 2
    X = rng.binomial(2, 0.05, (200, 200))[subjects]
    return _familywise(np.where(subjects < 20, "case", "control"), X, rng, clusters=subjects)


def unequal_spread(studentize: bool | None, as_set: bool, rng: Rng) -> float:
    """The small group spreads three times as far."""
    is_small = np.arange(60) < 15
    X = pd.DataFrame(rng.normal(size=(60, 200)) * np.where(is_small, 3, 1)[:, None]).add_prefix("g")
    options = {} if studentize is None else {"studentize": studentize}
    return _familywise(1.0 * is_small, X, rng, sets={"all": X.columns} if as_set else None, **options)


def patients_who_differ_more(rng: Rng) -> float:
    """Ten patients and 30 controls, with five rows each. Only the subjects' own levels spread unequally."""
    subjects = np.arange(200) // 5
    is_patient = subjects < 10
    X = rng.normal(size=(40, 100))[subjects] * np.where(is_patient, 1, 0.4)[:, None] + rng.normal(size=(200, 100))
    return _familywise(1.0 * is_patient, X, rng, clusters=subjects)


def patients_seen_on_several_days(as_block: bool, rng: Rng) -> float:
    """Twelve patients spread three times as far as 38 controls. The day is a block, or one more column."""
    subjects = np.arange(200) // 4
    is_patient = subjects < 12
    levels = rng.normal(size=(50, 100))[subjects] * np.where(is_patient, 3, 1)[:, None]
    X = pd.DataFrame(levels + rng.normal(size=(200, 100)) / 2).add_prefix("g")
    day = pd.Categorical(rng.integers(3, size=200))
    if as_block:
        return _familywise(1.0 * is_patient, X, rng, clusters=subjects, blocks=day.codes)
    return _familywise(1.0 * is_patient, X.assign(day=day), rng, clusters=subjects)


def inbred_cases(rng: Rng) -> float:
    """Twenty inbred cases have the allele frequencies of 80 outbred controls."""
    is_case = np.arange(100) < 20
    frequencies = rng.uniform(0.05, 0.5, 200)
    X = np.where(
        is_case[:, None], 2 * rng.binomial(1, frequencies, (100, 200)), rng.binomial(2, frequencies, (100, 200))
    )
    return _familywise(1.0 * is_case, X, rng)


def extreme_ratings(entry: str, rng: Rng) -> float:
    """Both groups rate 100 items with 3 on average, and the small one goes to extremes."""
    extreme = rng.choice(5, (15, 100), p=[0.3, 0.15, 0.1, 0.15, 0.3])
    moderate = rng.choice(5, (45, 100), p=[0.02, 0.13, 0.7, 0.13, 0.02])
    return _smallest(entry, 1.0 * (np.arange(60) < 15), 1 + np.vstack([extreme, moderate]), rng)


def unequal_dispersion(entry: str, rng: Rng) -> float:
    """Counts have a mean of 10 in both groups, and are far more dispersed in the small one."""
    is_small = np.arange(60) < 15
    sizes = np.where(is_small, 0.5, 10)[:, None]
    return _smallest(entry, 1.0 * is_small, rng.negative_binomial(sizes, sizes / (sizes + 10), (60, 100)), rng)


def counts_over_depths(rng: Rng) -> float:
    """Low counts are divided by the depth of their sample. One of two groups of 30 was sequenced half as deeply."""
    is_shallow = np.arange(60) < 30
    depths = (rng.lognormal(sigma=0.3, size=60) * np.where(is_shallow, 0.5, 1))[:, None]
    return _familywise(1.0 * is_shallow, rng.poisson(depths * rng.lognormal(sigma=0.5, size=1000)) / depths, rng)


def carriers_followed_longer(entry: str, rng: Rng) -> float:
    """All rows have one hazard. A quarter of them has more variants, and is followed six times as long."""
    is_early = np.arange(300) < 75
    X = rng.binomial(2, np.where(is_early, 0.3, 0.05)[:, None], (300, 50))
    times = rng.exponential(size=300)
    ends = rng.random(300) * np.where(is_early, 3, 0.5)
    y = phd_nb.Survival(np.minimum(times, ends), times < ends)
    return _smallest(entry, y, X, rng)


def carriers_who_spread_further(rng: Rng) -> float:
    """A fifth of the rows has more variants, and an outcome that spreads three times as far."""
    is_wide = np.arange(200) < 40
    X = rng.binomial(2, np.where(is_wide, 0.3, 0.03)[:, None], (200, 50))
    return phd_nb.locate(rng.normal(size=200) * np.where(is_wide, 3, 1), X, rng=rng, **QUIET).pvalue


def cases_with_more_visits(rng: Rng) -> float:
    """The raw p-value of a SNP, where ten cases have three rows each, and 50 controls one or two."""
    subjects = np.repeat(np.arange(60), np.append(np.full(10, 3), rng.integers(1, 3, 50)))
    X = rng.binomial(2, 0.1, (60, 20))[subjects]
    return float(phd_nb.associate(1.0 * (subjects < 10), X, clusters=subjects, rng=rng, **QUIET).pvalues[0])


def counts_with_a_driver(scanning: bool, rng: Rng) -> float:
    """A correct Poisson model. The tested column is binary, and follows the driver."""
    Z = rng.normal(size=(300, 200))
    x = 1.0 * (Z[:, 0] + 0.5 * rng.normal(size=300) > 1)
    y = rng.poisson(np.exp(0.5 + Z[:, 0]))
    if scanning:
        return float(phd_nb.scan(y, np.column_stack([x, Z]), kind="count", rng=rng, **QUIET).pvalues[0])
    return phd_nb.double_selection(y, x, Z, kind="count", rng=rng, **QUICK).pvalue


def classes_with_a_driver(rng: Rng) -> float:
    """A correct multinomial model, in which the middle class is likeliest at middling values of the covariate."""
    covariate = rng.normal(size=300)
    x = 1.0 * (covariate + 0.4 * rng.normal(size=300) > 0.7)
    y = (np.outer(covariate, [0, 1.5, 3]) + rng.gumbel(size=(300, 3))).argmax(axis=1)
    return phd_nb.double_selection(y, x, always=covariate, kind="classes", rng=rng, **QUICK).pvalue


def columns_of_subjects(rng: Rng) -> float:
    """Each of 75 subjects has two outcomes, and 80 columns that are the same for both."""
    subjects = np.arange(150) // 2
    X = rng.normal(size=(75, 80))[subjects]
    y = rng.normal(size=75)[subjects] + rng.normal(size=150)
    return phd_nb.double_selection(y, X[:, 0], X[:, 1:], clusters=subjects, rng=rng, **QUICK).pvalue


def rows_of_unequal_scale(entry: str, rng: Rng) -> float:
    """The small group spreads three times as far."""
    is_small = np.arange(60) < 15
    X = rng.normal(size=(60, 100)) * np.where(is_small, 3, 1)[:, None]
    return _smallest(entry, 1.0 * is_small, X, rng)


def two_ancestries(rng: Rng) -> float:
    """They have 40% and 5% of cases, and allele frequencies of 0.4 and 0.1."""
    is_first = np.arange(300) < 150
    X = rng.binomial(2, np.where(is_first, 0.4, 0.1)[:, None], (300, 200))
    y = 1.0 * (rng.random(300) < np.where(is_first, 0.4, 0.05))
    return phd_nb.locate(y, X, always=1.0 * is_first, kind="two-level", rng=rng, **QUIET).pvalue


def counts_and_lognormal_columns(rng: Rng) -> float:
    """Both follow one covariate."""
    covariate = rng.normal(size=200)
    X = np.exp(0.7 * covariate[:, None] + 0.7 * rng.normal(size=(200, 200)))
    y = rng.poisson(np.exp(0.5 + covariate))
    return phd_nb.locate(y, X, always=covariate, kind="count", rng=rng, **QUIET).pvalue


def regressed_out_and_ranked(rng: Rng) -> float:
    """Fifteen covariates were regressed out of everything, and the outcome was then given normal scores."""
    W = np.column_stack([np.ones(40), rng.normal(size=(40, 15))])
    raw = rng.normal(size=(40, 201))
    left = raw - W @ np.linalg.lstsq(W, raw, rcond=None)[0]
    y = ndtri((rankdata(left[:, 0]) - 0.5) / 40)
    return phd_nb.freedman_lane_hd(y, left[:, 1], left[:, 2:], rng=rng, **QUICK).pvalue


DESIGNS: dict[str, Callable[[Rng], float]] = {
    "associate: 10 donors in always": partial(groups_in_always, 10, 2),
    "associate: 6 donors in always": partial(groups_in_always, 6, 2),
    "associate: 5 batches of 4 in always": partial(groups_in_always, 5, 4),
    "associate: 15 covariates, 40 rows": many_covariates,
    "associate: 10% cases, measured twice, rare SNPs": rare_cases_measured_twice,
    "associate: 15 against 45, unequal spread": partial(unequal_spread, None, False),
    "associate: the same, studentize=True": partial(unequal_spread, True, False),
    "associate: the same, one set of 200": partial(unequal_spread, None, True),
    "associate: patients who differ more, five rows each": patients_who_differ_more,
    "associate: cases with more visits, raw": cases_with_more_visits,
    "associate: patients who spread further, days as blocks": partial(patients_seen_on_several_days, True),
    "associate: the same, days as a column": partial(patients_seen_on_several_days, False),
    "associate: inbred cases": inbred_cases,
    "associate: extreme ratings": partial(extreme_ratings, "associate"),
    "associate: counts of unequal dispersion": partial(unequal_dispersion, "associate"),
    "associate: low counts divided by unequal depths": counts_over_depths,
    "associate: carriers followed longer": partial(carriers_followed_longer, "associate"),
    "double_selection: counts with a driver": partial(counts_with_a_driver, False),
    "scan: counts with a driver": partial(counts_with_a_driver, True),
    "double_selection: classes with a driver": classes_with_a_driver,
    "double_selection: 80 columns that describe 75 subjects": columns_of_subjects,
    "scan: 15 against 45, unequal spread": partial(rows_of_unequal_scale, "scan"),
    "scan: extreme ratings": partial(extreme_ratings, "scan"),
    "scan: counts of unequal dispersion": partial(unequal_dispersion, "scan"),
    "locate: extreme ratings": partial(extreme_ratings, "locate"),
    "locate: counts of unequal dispersion": partial(unequal_dispersion, "locate"),
    "locate: 15 against 45, unequal spread": partial(rows_of_unequal_scale, "locate"),
    "locate: carriers followed longer": partial(carriers_followed_longer, "locate"),
    "locate: carriers who spread further": carriers_who_spread_further,
    "locate: two ancestries": two_ancestries,
    "locate: counts and log-normal columns": counts_and_lognormal_columns,
    "freedman_lane_hd: regressed out, then ranked": regressed_out_and_ranked,
}


def known_run(name: str, seed: int, number: int) -> list[float]:
    """Whether one data set of a design gives a false finding, and whether it gives a warning."""
    with tests_only(), warnings.catch_warnings(record=True, action="always") as caught:
        pvalue = DESIGNS[name](np.random.default_rng([seed, number]))
    return [pvalue <= ALPHA, any(map(is_doubt, caught))]
