"""Asks the real cv.glmnet for its ridge penalty. Needs R with glmnet; each worker keeps one R process."""

import subprocess
from functools import cache

import numpy as np

from phd_nb.foundations.checks import Array
from phd_nb.foundations.penalty import splits

R_LOOP = """
suppressMessages(library(glmnet)); input <- file("stdin", "r")
while (length(line <- readLines(input, 1))) {
  values <- scan(text = line, quiet = TRUE); A <- matrix(values[-1], values[1])
  fit <- cv.glmnet(A[, -(1:2)], A[, 1], foldid = A[, 2], alpha = 0, lambda = 10^seq(5, -5, length = 101))
  cat(nrow(A) * fit$lambda.min, "\\n"); flush(stdout())
}
"""


@cache
def _r_process() -> subprocess.Popen[str]:
    return subprocess.Popen(["Rscript", "-e", R_LOOP], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def real_glmnet_penalty(y: Array, Z: Array, seed: int) -> float:
    """n times lambda.min, on the folds that our own rule uses."""
    folds = np.zeros(len(y))
    process = _r_process()
    for k, split in enumerate(splits(np.ones((len(y), 1)), seed)):
        folds[split.test] = k + 1
    print(len(y), *np.column_stack([y, folds, Z]).ravel(order="F"), file=process.stdin, flush=True)
    return float(process.stdout.readline())
