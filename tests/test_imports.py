"""What `import randlab` loads."""

from pathlib import Path

import pytest
from processes import run_python

import randlab


def test_import_loads_no_heavy_library_and_only_the_default_engine():
    loaded = set(run_python("-c", "import sys, randlab; print(*sys.modules)").split())
    assert not loaded & {"scipy", "matplotlib", "sympy", "rich"}
    assert loaded & {cls.__module__ for cls in randlab.ENGINES.values()} == {
        "randlab.engines.xoshiro"
    }


@pytest.mark.parametrize("module", ["randlab", "randlab.engines"])
def test_names_that_load_late_are_listed_and_exported(module):
    script = f"import {module} as m; print(*dir(m)); from {module} import *; print(*globals())"
    for names in run_python("-c", script).splitlines():
        assert {*randlab.ENGINES, "ENGINES", "UserBitGenerator"} <= set(names.split())


@pytest.mark.parametrize("module", [randlab, randlab.engines])
def test_an_unknown_name_is_an_attribute_error(module):
    with pytest.raises(AttributeError, match="has no attribute 'RANDV'"):
        _ = module.RANDV


def test_no_python_package_hides_behind_a_folder_of_binaries():
    folder = Path(randlab._native.__file__).parent
    packages = {path.parent.name for path in folder.glob("*/__init__.py")}
    assert packages == set(randlab._native._PYTHON_PACKAGES)
