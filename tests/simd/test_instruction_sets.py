import platform
from pathlib import Path

import pytest
from processes import LEVELS, python_error, run_python

from randlab._native import cpu

CPU_INFO = Path("/proc/cpuinfo")
LOADED = """
import os, sys, randlab
print(randlab.isa())
for name, module in sys.modules.items():
    if name.startswith("randlab._native."):
        print(os.path.basename(getattr(module, "__file__", None) or "").partition(".")[0])
"""
WITHOUT_AVX = """
import importlib.metadata, sys, types
sys.modules["randlab._native.cpu"] = cpu = types.ModuleType("cpu")
cpu.VERSION = importlib.metadata.version("randlab")
cpu.__spec__, cpu.supported_levels = types.SimpleNamespace(), lambda: ["baseline"]
import randlab
"""


@pytest.mark.parametrize("level", LEVELS)
def test_the_forced_level_is_the_one_loaded(level):
    chosen, *files = run_python("-c", LOADED, level=level).split()
    assert chosen == level
    assert {file.rpartition("_")[2] for file in files} & {"baseline", "avx2", "avx512"} == {level}


def test_the_best_level_is_the_default():
    assert run_python("-c", LOADED, level="").split()[0] == LEVELS[-1]


@pytest.mark.skipif(platform.system() != "Linux", reason="needs Linux's list of the CPU's features")
def test_the_levels_are_those_that_linux_reports():
    flags = set(CPU_INFO.read_text().split())
    expected = ["baseline"]
    if platform.machine() == "x86_64" and {"avx2", "bmi1", "bmi2", "popcnt"} <= flags:
        expected.append("avx2")
        if {"avx512f", "avx512dq", "avx512vl", "avx512bw"} <= flags:
            expected.append("avx512")
    assert cpu.supported_levels() == expected


def test_an_unknown_level_is_refused():
    error = python_error("-c", "import randlab", level="sse9")
    assert "RANDLAB_ISA must be one of baseline, avx2, avx512, not 'sse9'" in error


def test_a_level_that_the_cpu_lacks_is_refused():
    error = python_error("-c", WITHOUT_AVX, level="avx512")
    causes = "RANDLAB_ISA=avx512", "randlab was built only for avx2"
    assert any(f"ImportError: {c}, but this CPU supports only baseline" in error for c in causes)


def test_binaries_of_another_version_are_refused():
    error = python_error("-c", WITHOUT_AVX.replace("cpu.VERSION =", "cpu.__file__ = 'x'; _ ="))
    assert "ImportError: randlab's Python files" in error
    assert "are of an earlier version" in error
