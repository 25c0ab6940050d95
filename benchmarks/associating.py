"""The power of `associate` beside other tests and packages: `python -m benchmarks.associating`.

Writes results/associating-rivals.csv. Needs the `bench` extra and the real studies.
"""

import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import false_discovery_control, fisher_exact, ttest_ind

import phd_nb
from benchmarks.planted import design_file
from benchmarks.real_studies import study
from benchmarks.storing import store

SEED = 7005
RUNS = 400
QUIET: dict[str, Any] = {"n_jobs": 1, "progress": False}


def among_rare_variants(are_rare: bool, run: int) -> bool:
    """Whether Westfall-Young finds a common variant among 100 others that have no effect. A tenth are cases."""
    rng = np.random.default_rng([SEED, run])
    is_case = np.arange(300) < 30
    common = rng.binomial(2, np.where(is_case, 0.55, 0.3))
    others = rng.binomial(2, 0.01 if are_rare else 0.3, (300, 100))
    X = np.column_stack([common, others[:, others.any(axis=0)]])
    return bool(phd_nb.associate(is_case, X, n_resamples=399, rng=rng, **QUIET).adjusted_pvalues[0] <= 0.05)


def few_among_many(run: int, n_resamples: int = 9999) -> list[int]:
    """Of 20,000 genes 20 are real. How many Westfall-Young calls, our q-values, and Benjamini-Hochberg on t-tests."""
    rng = np.random.default_rng([SEED, run])
    is_case = np.arange(30) < 15
    X = rng.normal(size=(30, 20_000))
    X[is_case, :20] += 2.3
    result = phd_nb.associate(is_case, X, n_resamples=n_resamples, rng=rng, **QUIET)
    of_t_tests = false_discovery_control(ttest_ind(X[is_case], X[~is_case]).pvalue)
    return [int((each <= 0.05).sum()) for each in (result.adjusted_pvalues, result.qvalues, of_t_tests)]


def known_columns(name: str) -> list[str]:
    """The columns of a study that are known to go with its outcome."""
    known = pd.read_csv(design_file(name).with_name("known.csv"))
    return list(known.loc[known["study"] == name, "column"])


def resistant_tenth(drug: str) -> tuple[int, int]:
    """How many mutations Westfall-Young finds for the most resistant tenth, and how many Fisher with Bonferroni."""
    y, X, _ = study(f"hiv: {drug}")
    is_resistant = y > y.quantile(0.9)
    ours = phd_nb.associate(is_resistant, X, kind="two-level", rng=0, **QUIET).adjusted_pvalues
    fisher = np.array([fisher_exact(pd.crosstab(is_resistant, X[name])).pvalue for name in X])
    return int((ours <= 0.05).sum()), int((len(fisher) * fisher <= 0.05).sum())


def dilution() -> phd_nb.AssociateResult:
    """Which proteins follow the amount that was spiked in."""
    table = np.log(pd.read_csv(design_file("dilution")))
    with warnings.catch_warnings(action="ignore"):  # a few proteins were hardly ever seen
        return phd_nb.associate(table.pop("amol"), table, nan_policy="omit", rng=0, **QUIET)


def brauer() -> phd_nb.AssociateResult:
    """Which genes respond to the growth rate in their own way when leucine is scarce."""
    table = pd.read_csv(design_file("brauer"))
    interaction = table["rate"] * (table["nutrient"] == "L")
    return phd_nb.associate(interaction, table, always=["nutrient", "rate"], nan_policy="omit", rng=0, **QUIET)


def power() -> dict[str, float]:
    """On real studies with known answers, and on two simulated designs."""
    figures: dict[str, float] = {}
    for drug in ("ABC", "AZT", "D4T", "DDI"):
        figures[f"hiv, {drug}: ours"], figures[f"hiv, {drug}: Fisher"] = resistant_tenth(drug)
    for name, result in (("dilution", dilution()), ("brauer", brauer())):
        known = known_columns(name)
        calls = np.array(result.features)[result.qvalues <= 0.05]
        figures[f"{name}: known"] = len(known)
        figures[f"{name}: calls"] = len(calls)
        figures[f"{name}: known among the calls"] = np.isin(calls, known).sum()
        figures[f"{name}: known among as many at the top"] = result.top(len(known))["feature"].isin(known).sum()
    for name, are_rare in (("rare", True), ("common", False)):
        figures[f"among 100: {name}"] = np.mean([among_rare_variants(are_rare, run) for run in range(RUNS)])
    calls = np.mean([few_among_many(run) for run in range(10)], axis=0)
    return figures | dict(zip(["20 real: Westfall-Young", "20 real: q", "20 real: t-tests"], calls, strict=True))


def rivals() -> dict[str, float]:
    """On the leukemia study: nilearn's max-T p-values, and the bounds of Simes and of sanssouci."""
    import sanssouci
    from nilearn.mass_univariate import permuted_ols

    y, X, _ = study("leukemia")
    is_aml = (y == "AML").to_numpy(int)
    welch = ttest_ind(X[is_aml == 1], X[is_aml == 0], equal_var=False).pvalue
    ours = phd_nb.associate(y, X, rng=0, **QUIET)
    top = np.sort(welch)[:2000]
    figures = {
        "top 2,000: ours": ours.true_discovery_curve()[1999],
        "top 2,000: Simes": max((top < 0.05 * k / len(welch)).sum() - k + 1 for k in range(1, 2001)),
    }

    few = X.iloc[:, :300]
    curve = phd_nb.associate(y, few, rng=0, **QUIET).true_discovery_curve()
    null = sanssouci.get_permuted_p_values(few.to_numpy(), is_aml, B=1000)
    thresholds = sanssouci.linear_template(np.quantile(sanssouci.get_pivotal_stats(null), 0.05), 300, 300)
    for k in (50, 100, 300):
        figures[f"top {k} of 300: ours"] = curve[k - 1]
        figures[f"top {k} of 300: sanssouci"] = k - sanssouci.max_fp(np.sort(welch[:300])[:k], thresholds)

    labels = (
        np.random.default_rng(SEED).permutation(is_aml) + 0.25 * is_aml
    )  # few columns stand out, so one step is nearly all
    plain = phd_nb.associate(labels, few, studentize=False, rng=0, **QUIET)
    theirs = (
        10 ** -permuted_ols(labels[:, None], few.to_numpy(), n_perm=9999, random_state=0, verbose=0)["logp_max_t"][0]
    )
    best = np.argsort(theirs)[:10]
    errors = np.sqrt(2 * theirs[best] * (1 - theirs[best]) / 9999) + 1e-4
    figures["nilearn: largest difference"] = np.abs(plain.adjusted_pvalues - theirs)[best].max()
    figures["nilearn: in standard errors"] = (np.abs(plain.adjusted_pvalues - theirs)[best] / errors).max()
    return figures


if __name__ == "__main__":
    table = pd.Series(power() | rivals(), name="value").rename_axis("figure").reset_index()
    store(table, Path("results/associating-rivals.csv"), "python -m benchmarks.associating")
