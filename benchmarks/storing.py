"""Runs studies, resumably, and keeps their table."""

from pathlib import Path

import pandas as pd

from phd_nb.files.writing import write_atomically
from phd_nb.studies.stored import Study

CHECKPOINTS = Path(".checkpoints")  # delete it after changing a method, or the old runs are taken up again


def store(table: pd.DataFrame, path: Path, command: str) -> None:
    write_atomically(path, table.assign(command=command).to_csv(index=False, float_format="%.10g"))


def run_and_store(studies: list[Study], seed: int, path: Path, command: str) -> None:
    store(pd.concat(study.run(seed, -1, True, CHECKPOINTS) for study in studies), path, command)
