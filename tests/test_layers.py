"""Imports run one way: between the layers of docs/architecture.md, and inside each of them."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# Each may use only those before it. A name stands for a file, or for a folder's other files.
LAYERS = """
    randlab/_version randlab/_late randlab/_stopping
    randlab/_native/__init__ src/cpu randlab/_native/docstrings
    randlab/_numba/__init__ randlab/_types randlab/_checks randlab/_cached randlab/_axes
    randlab/_bisection randlab/_bounds randlab/_multivariate_normal randlab/_wishart
    src/simd src/special src/engines src/core src/inversion
    src/continuous src/counts src/sequences src/multivariate src/scalar src/calls
    src/points src/compat randlab/_native/compat randlab/engines randlab/_inversion
    randlab/math randlab/_choices randlab/_processes
    src/sampler src/draws randlab/_native/sampling randlab/sampler randlab/draws randlab/_rows
    randlab/streams
    src/api randlab/api randlab/_numba randlab/_trial
    randlab/distributions/_numerics randlab/distributions/_data randlab/distributions/_base
    randlab/distributions/_fitting randlab/distributions/_laws randlab/distributions/_ranking
    randlab/distributions/_joint
    randlab/distributions randlab/methods randlab/parallel randlab/quality randlab/power
    randlab/compat src/older randlab/_older
    randlab/random randlab/__init__ randlab/bench randlab/plot
    randlab/cli/reading randlab/cli randlab/__main__ randlab/_pyinstaller
""".split()  # noqa: SIM905
# None of these uses another.
LIBRARIES = {
    f"randlab/{name}"
    for name in ["distributions", "methods", "parallel", "quality", "power", "compat"]
}
FILES = {}
for pattern in ("src/**/*.pyx", "src/**/*.pxd", "randlab/**/*.py", "randlab/*.pxd"):
    for path in ROOT.glob(pattern):
        FILES.setdefault(path.relative_to(ROOT).with_suffix("").as_posix(), []).append(path)


def file_of(module):
    """None for a name within a module, and for a folder of compiled modules."""
    path = module.replace(".", "/")
    options = path, f"{path}/__init__", path.replace("randlab/_native", "src")
    return next((option for option in options if option in FILES), None)


def imported_by(path):
    """At any depth of the file, also for type checkers alone."""
    text = re.sub(r'""".*?"""', "", path.read_text(encoding="utf-8"), flags=re.DOTALL)
    for line in re.findall(r"^ *((?:from \S+ )?c?import (?:\([^)]*\)|.*))", text, re.MULTILINE):
        statement = ast.parse(line.replace("cimport", "import")).body[0]
        module = getattr(statement, "module", None)
        for alias in statement.names:
            yield file_of(f"{module}.{alias.name}") or file_of(module or alias.name)


USES = {
    name: {used for path in paths for used in imported_by(path)} - {None, name}
    for name, paths in FILES.items()
}
# The package's own file names every library for type checkers, and loads each on first use.
USES["randlab/__init__"] -= {"randlab/bench/__init__", "randlab/plot"}


def layer_of(name):
    return max((layer for layer in LAYERS if f"{name}/".startswith(f"{layer}/")), key=len)


def test_the_reader_sees_both_kinds_of_import():
    assert {"src/core/job", "randlab/_late"} <= USES["src/sampler/driver"]
    assert "randlab/distributions/_base/law" in USES["randlab/distributions/_laws/wald"]


def test_no_files_import_each_other_in_a_circle():
    assert set(TopologicalSorter(USES).static_order()) == set(FILES)


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_uses_only_earlier_ones(layer):
    later = LAYERS[LAYERS.index(layer) + 1 :]
    files = [name for name in FILES if layer_of(name) == layer]
    assert files
    assert not [(name, used) for name in files for used in USES[name] if layer_of(used) in later]


def test_the_libraries_are_independent():
    def library(name):
        return "/".join(name.split("/")[:2])

    pairs = {(library(name), library(used)) for name in FILES for used in USES[name]}
    assert not [pair for pair in pairs if len(set(pair) & LIBRARIES) == 2]
