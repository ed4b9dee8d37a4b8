"""Running Python in a new process under a given instruction set."""

import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import randlab
from randlab._native import cpu

LEVELS = [
    level for level in cpu.supported_levels() if find_spec(f"randlab._native.kernels_{level}")
]


def start_at_level(level, *arguments):
    home = str(Path(randlab.__file__).parents[1])
    return subprocess.run(
        [sys.executable, *arguments],
        env=os.environ | {"RANDLAB_ISA": level, "PYTHONPATH": home},
        capture_output=True,
        text=True,
        timeout=600,
    )


def run_at_level(level, *arguments):
    finished = start_at_level(level, *arguments)
    assert finished.returncode == 0, finished.stderr
    return finished.stdout
