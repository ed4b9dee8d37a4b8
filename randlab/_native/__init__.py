"""The compiled modules, and the choice of an instruction set for the vectorised ones."""

import os
import sys
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

LEVELS = ("baseline", "avx2", "avx512")


def _is_built(module: str) -> bool:
    return find_spec(f"{__name__}.{module}") is not None


def _borrow_installed_modules() -> None:
    """In a checkout's root the source folder hides the installed package, and has no binaries."""
    __path__.extend(os.path.join(entry, "randlab", "_native") for entry in sys.path)
    if not _is_built("cpu"):
        raise ImportError("randlab is not compiled: run `pip install .` in its repository first")


def _choose_level() -> str:
    supported: list[str] = import_module(".cpu", __name__).supported_levels()
    usable = [level for level in supported if _is_built(f"recurrences_{level}")]
    forced = os.environ.get("RANDLAB_ISA")
    if not forced:
        return usable[-1]
    if forced not in LEVELS:
        raise ImportError(f"RANDLAB_ISA must be one of {', '.join(LEVELS)}, not {forced!r}")
    if forced not in usable:
        lacking = "build" if forced in supported else "CPU"
        raise ImportError(
            f"RANDLAB_ISA={forced}, but this {lacking} supports only {', '.join(usable)}"
        )
    return forced


if not _is_built("cpu"):
    _borrow_installed_modules()
_LEVEL = _choose_level()


def isa() -> str:
    """The instruction set in use: ``"baseline"``, ``"avx2"`` or ``"avx512"``.

    It is the best that the CPU has, unless the environment variable ``RANDLAB_ISA`` names
    another when randlab is imported. All three give the same values.
    """
    return _LEVEL


def vector_module(name: str) -> ModuleType:
    """The build of a vectorised module for the instruction set in use."""
    return import_module(f".{name}_{_LEVEL}", __name__)
