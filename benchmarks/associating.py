"""Level, power and bounds of `associate`: `python -m benchmarks.associating`.

Writes results/associating.csv and results/associating-rivals.csv. Needs the `bench` extra and the real studies.
"""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import ttest_ind

import phd_nb
from benchmarks.planted import columns_of
from benchmarks.real_studies import study
from benchmarks.storing import fingerprint, repeat, store

SEED = 7005
RUNS = 400
QUIET: dict[str, Any] = {"n_jobs": 1, "progress": False}
GROUPS = [(30, 1), (30, 3), (15, 3), (8, 3), (8, 1 / 3)]  # the first group's size, of 60, and its relative spread


def rates(result: phd_nb.AssociateResult) -> list[float]:
    """The level on the first 100 columns and any false hit among them; and the power on the rest, raw and adjusted."""
    raw = result.pvalues <= 0.05
    sure = result.adjusted_pvalues <= 0.05
    return [raw[:100].mean(), sure[:100].any(), raw[100:].mean(), sure[100:].mean()]


def groups_run(size: int, spread: float, studentize: bool, run: int) -> list[float]:
    """On 100 normal columns with equal means: the level, and any false rejection. Then the power for a shift of 1.5."""
    rng = np.random.default_rng([SEED, run])
    y = np.arange(60) < size
    X = rng.normal(size=(60, 110)) * np.where(y, spread, 1)[:, None]
    X[y, 100:] += 1.5 * np.sqrt((1 + spread**2) / 2)
    result = phd_nb.associate(1.0 * y, X, studentize=studentize, n_resamples=399, rng=rng, **QUIET)
    return rates(result)


def continuous_run(varies: bool, studentize: bool, run: int) -> list[float]:
    """The same for a continuous outcome on 30 rows and a correlation of 0.7. The columns' spread may follow it."""
    rng = np.random.default_rng([SEED, run])
    y = rng.normal(size=30)
    X = rng.normal(size=(30, 110))
    X[:, :100] *= 1 + varies * np.abs(y[:, None])
    X[:, 100:] += y[:, None]
    return rates(phd_nb.associate(y, X, studentize=studentize, n_resamples=399, rng=rng, **QUIET))


def gaps_run(run: int) -> list[float]:
    """The same figures for real columns with a third of their cells missing, and a strong covariate."""
    rng = np.random.default_rng([SEED, run])
    columns = columns_of("colon")[:, rng.permutation(1000)[:111]]
    noise = rng.normal(size=62)
    X = columns[:, 1:] + 0.5 * noise[:, None] * (np.arange(110) >= 100)
    X[rng.random(X.shape) < 1 / 3] = np.nan
    result = phd_nb.associate(
        2 * columns[:, 0] + noise, X, always=columns[:, 0], nan_policy="omit", n_resamples=399, rng=rng, **QUIET
    )
    return rates(result)


def bound_run(design: str, run: int) -> list[float]:
    """With a tenth of the columns shifted: whether the bound fails for any list, and the share that it proves."""
    rng = np.random.default_rng([SEED, run])
    X = columns_of(design)
    y = rng.permutation(len(X)) % 2
    is_real = rng.permutation(X.shape[1]) < X.shape[1] // 10
    result = phd_nb.associate(y, X + 8 / len(y) ** 0.5 * np.outer(y, is_real), n_resamples=499, rng=rng, **QUIET)
    fails = result.true_discoveries(~is_real) > 0  # if it fails for any list, it fails for this one
    return [np.nan, fails, np.nan, result.true_discovery_curve()[-1] / is_real.sum()]


def row(case: str, function: Any, *setting: Any) -> dict[str, Any]:
    """The means over the runs."""
    runs = repeat(function, setting, RUNS)
    means = dict(zip(["level", "familywise", "power", "adjusted_power"], runs.mean(axis=0), strict=True))
    return {
        "case": case,
        **means,
        "level_error": runs[:, 0].std() / RUNS**0.5,
        "n_runs": RUNS,
        "first_run": fingerprint(runs[0]),
    }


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
    command = "python -m benchmarks.associating"
    rows = [
        row(
            f"{size} against {60 - size}, spread × {spread:.2g}, {'studentized' if studentize else 'plain'}",
            groups_run,
            size,
            spread,
            studentize,
        )
        for size, spread in GROUPS
        for studentize in (True, False)
    ]
    rows += [
        row(
            f"continuous, {'unequal' if varies else 'equal'} spread, {'studentized' if studentize else 'plain'}",
            continuous_run,
            varies,
            studentize,
        )
        for varies in (False, True)
        for studentize in (True, False)
    ]
    rows.append(row("gaps", gaps_run))
    rows += [row(f"bound: {design}", bound_run, design) for design in ("riboflavin", "colon", "gasoline", "genotypes")]
    store(pd.DataFrame(rows), Path("results/associating.csv"), command)
    store(
        pd.Series(rivals(), name="value").rename_axis("figure").reset_index(),
        Path("results/associating-rivals.csv"),
        command,
    )
