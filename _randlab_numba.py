"""randlab's entry point for Numba, which every program that compiles anything runs.

It stands outside the package, so that a program without randlab loads none of it.
"""

import sys


def register() -> None:
    """If randlab comes later, its own import does this."""
    if (hooks := sys.modules.get("randlab._numba")) is not None:
        hooks.register_if_loaded()
