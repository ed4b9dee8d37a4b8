import pytest
from processes import LEVELS, python_error, run_python

LOADED = (
    "import sys, randlab; print(randlab.isa(), *sorted(m for m in sys.modules if 'kernels_' in m))"
)
WITHOUT_AVX = """
import sys, types
sys.modules["randlab._native.cpu"] = cpu = types.ModuleType("cpu")
cpu.__spec__, cpu.supported_levels = types.SimpleNamespace(), lambda: ["baseline"]
import randlab
"""


@pytest.mark.parametrize("level", LEVELS)
def test_the_forced_level_is_the_one_loaded(level):
    loaded = run_python("-c", LOADED, level=level)
    assert loaded.split() == [level, f"randlab._native.kernels_{level}"]


def test_the_best_level_is_the_default():
    assert run_python("-c", LOADED, level="").split()[0] == LEVELS[-1]


def test_an_unknown_level_is_refused():
    error = python_error("-c", "import randlab", level="sse9")
    assert "RANDLAB_ISA must be one of baseline, avx2, avx512, not 'sse9'" in error


def test_a_level_that_the_cpu_lacks_is_refused():
    error = python_error("-c", WITHOUT_AVX, level="avx512")
    assert "RANDLAB_ISA=avx512, but this CPU supports only" in error
