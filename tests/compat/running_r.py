"""Evaluate expressions in the installed R."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np


def evaluate(expressions):
    """The value of each R expression, as a float64 vector, from one R session."""
    with tempfile.TemporaryDirectory() as folder:
        script, output = Path(folder, "script.R"), Path(folder, "values")
        lines = [
            "options(warn = -1)",
            f'out <- file("{output.as_posix()}", "wb")',
            "emit <- function(x) writeBin(as.double(c(length(x), x)), out)",
            # R has no integer -2^31: that bit pattern is its NA.
            "state <- function() ifelse(is.na(.Random.seed), -2^31, .Random.seed)",
            *(f"emit({{ {expression} }})" for expression in expressions),
            "close(out)",
        ]
        script.write_text("\n".join(lines))
        subprocess.run(["Rscript", "--vanilla", script], check=True)
        with output.open("rb") as file:
            return [
                np.fromfile(file, count=int(np.fromfile(file, count=1)[0])) for _ in expressions
            ]


def set_seed(seed, kind, normal_kind="Inversion", sample_kind="Rejection"):
    return f'set.seed({seed}, "{kind}", "{normal_kind}", "{sample_kind}")'


def evaluate_calls(calls, setting, seeds):
    """For each call, its values from all seeds, and the .Random.seed that follows each."""
    pairs = [(f"{set_seed(seed, *setting)}; {call}", "state()") for call in calls for seed in seeds]
    results = iter(evaluate([expression for pair in pairs for expression in pair]))
    for _ in calls:
        values, states = zip(*[(next(results), next(results)) for _ in seeds], strict=True)
        yield np.concatenate(values), np.concatenate(states).astype(np.int32)
