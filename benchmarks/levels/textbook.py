"""The test that a textbook gives for a cell, from SciPy and statsmodels alone."""

from typing import Any

import numpy as np
import pandas as pd
import statsmodels.api as sm
from scipy import stats

from benchmarks.levels.drawing import Drawn
from phd_nb.foundations.checks import Array


def _dummies(values: Any) -> Array:
    """Numbers as they are, and categories as indicators."""
    return pd.get_dummies(pd.DataFrame(values), drop_first=True, dtype=float).to_numpy(float)


def _f_test(y: Array, W: Array, x: Array) -> float:
    """The F test of `x` beside `W`. For one column it is the t-test."""
    return float(sm.OLS(y, np.hstack([W, x])).fit().compare_f_test(sm.OLS(y, W).fit())[1])


def _score_test(null: Any, full: Any, d: int) -> float:
    """The score test of the last `d` coefficients of the `full` model, at the estimate of the `null` model."""
    start = np.append(null, np.zeros(d))
    gradient = full.score(start)
    return float(stats.chi2.sf(gradient @ np.linalg.pinv(-full.hessian(start)) @ gradient, d))


def textbook_pvalue(drawn: Drawn, column: str) -> float:
    """The t or F test, on ranks for grades; Fisher's test; the score test of a GLM or of Cox, which is the log-rank.

    Blocks get an intercept each. There is no such test for clusters, and none that adjusts for all other columns.
    """
    kind = drawn.options["kind"]
    seen = drawn.X[column].notna().to_numpy()
    x = _dummies(drawn.X[column])[seen]
    x = x[:, np.ptp(x, axis=0) > 0]
    blocks = pd.Categorical(drawn.options.get("blocks", np.zeros(len(seen))))
    given = [drawn.options["always"]] if "always" in drawn.options else []
    terms = [blocks, *given]
    if kind == "survival":  # the finest grouping gets a baseline for each group
        strata = pd.Categorical(terms.pop(-1 if isinstance(terms[-1], pd.Series) else 0)).codes[seen]
    W = np.hstack([np.ones((len(seen), 1)), *(_dummies(each) for each in terms if len(np.unique(each)) > 1)])[seen]
    if not x.size:
        return np.nan
    if kind == "survival":
        time, event = np.asarray(drawn.y.time)[seen], np.asarray(drawn.y.event, float)[seen]
        null = sm.PHReg(time, W[:, 1:], event, strata=strata).fit().params if W.shape[1] > 1 else []
        return _score_test(null, sm.PHReg(time, np.hstack([W[:, 1:], x]), event, strata=strata), x.shape[1])
    y = drawn.y[seen]
    if kind in ("numeric", "ordered"):
        return _f_test(stats.rankdata(y) if kind == "ordered" else y, W, x)
    if kind == "classes":
        if x.shape[1] == 1:
            return _f_test(x[:, 0], W, _dummies(pd.Categorical(y)))
        return float(stats.chi2_contingency(pd.crosstab(y, x @ np.arange(1, x.shape[1] + 1))).pvalue)
    if kind == "two-level" and W.shape[1] == 1 and x.shape[1] == 1 and len(np.unique(x)) == 2:
        return float(stats.fisher_exact(pd.crosstab(y, x[:, 0])).pvalue)
    family = sm.families.Binomial() if kind == "two-level" else sm.families.Poisson()
    return _score_test(sm.GLM(y, W, family).fit().params, sm.GLM(y, np.hstack([W, x]), family), x.shape[1])
