"""The compiled modules, and the choice of an instruction set for the vectorised ones."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES, ExtensionFileLoader, ModuleSpec
from importlib.util import find_spec, spec_from_file_location
from types import ModuleType

from randlab._version import __version__

LEVELS = ("baseline", "avx2", "avx512")
_PYTHON_PACKAGES = ("compat",)  # folders with an __init__.py of their own, for old pickles


def _binaries_in(folder: str) -> dict[str, str]:
    files = os.listdir(folder) if os.path.isdir(folder) else []
    parts = (file.partition(".") for file in files)
    return {
        name: os.path.join(folder, name + dot + rest)
        for name, dot, rest in parts
        if dot + rest in EXTENSION_SUFFIXES
    }


def _list_modules() -> dict[str, str]:
    """The file of each compiled module. An editable build knows its own, which are left empty."""
    if "cpu" in (files := _binaries_in(__path__[0])):
        return files
    files = {module.name: "" for module in import_module("pkgutil").iter_modules(__path__)}
    # In a checkout's root the source folder hides the installed package, and has no binaries.
    for entry in [] if "cpu" in files else sys.path:
        if "cpu" in (files := _binaries_in(folder := os.path.join(entry, "randlab", "_native"))):
            __path__.append(folder)
            break
    if "cpu" not in files:
        raise ImportError("randlab is not compiled: run `pip install .` in its repository first")
    return files


def _supported_levels() -> list[str]:
    cpu = import_module(".cpu", __name__)
    if (built := getattr(cpu, "VERSION", "an earlier version")) != __version__:
        raise ImportError(
            f"randlab's Python files in {os.path.dirname(__path__[0])} are of {__version__}, but "
            f"its binaries in {os.path.dirname(cpu.__file__ or '')} are of {built}: run "
            "`pip install .` in its repository, or start Python in another folder"
        )
    return list(cpu.supported_levels())


def _built_levels() -> list[str]:
    return [level for level in LEVELS if f"core_source_{level}" in _MODULES]


def usable_levels() -> list[str]:
    """The instruction sets that this CPU and this build both have, slowest first."""
    return [level for level in _supported_levels() if level in _built_levels()]


def _choose_level() -> str:
    usable = usable_levels()
    if not usable:
        raise ImportError(
            f"randlab was built only for {', '.join(_built_levels())}, but this CPU supports only "
            f"{', '.join(_supported_levels())}: build it with -Dlevels=baseline among the levels"
        )
    forced = os.environ.get("RANDLAB_ISA")
    if not forced:
        return usable[-1]
    if forced not in LEVELS:
        raise ImportError(f"RANDLAB_ISA must be one of {', '.join(LEVELS)}, not {forced!r}")
    if forced not in usable:
        lacking = "build" if forced in _supported_levels() else "CPU"
        raise ImportError(
            f"RANDLAB_ISA={forced}, but this {lacking} supports only {', '.join(usable)}"
        )
    return forced


class _Finder:
    """Finds `<folder>.<module>` in the file `<folder>_<module>_<level>`, or one without a level.

    So compiled modules cimport each other by one name, whatever the instruction set.
    """

    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        inner = name.removeprefix(f"{__name__}.")
        if inner == name or inner in _MODULES:
            return None
        stem = inner.replace(".", "_")
        for file in (f"{stem}_{_LEVEL}", stem):
            if file in _MODULES:
                origin = _MODULES[file] or getattr(find_spec(f"{__name__}.{file}"), "origin", "")
                loader = ExtensionFileLoader(name, origin)
                return spec_from_file_location(name, origin, loader=loader)
        is_folder = "." not in inner and any(file.startswith(f"{stem}_") for file in _MODULES)
        if is_folder and inner not in _PYTHON_PACKAGES:
            return ModuleSpec(name, None, is_package=True)
        return None


_MODULES = _list_modules()
_LEVEL = _choose_level()
# First, since an editable build runs ninja again for each name that its own finder lacks.
sys.meta_path.insert(0, _Finder)


def isa() -> str:
    """The instruction set in use: ``"baseline"``, ``"avx2"`` or ``"avx512"``.

    It is the best that the CPU has, unless the environment variable ``RANDLAB_ISA`` names
    another when randlab is imported. All three give the same values.

    Examples
    --------
    >>> import randlab
    >>> randlab.isa() in ("baseline", "avx2", "avx512")
    True
    """
    return _LEVEL
