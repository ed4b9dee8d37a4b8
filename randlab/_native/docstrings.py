"""Gives compiled methods the docstrings in their stubs.

Editors read the stubs, while `help` and Sphinx read the methods. So the text is written in the
stubs alone, and copied at import.
"""

import os
import sys


def in_stub(cls: type) -> dict[str, str]:
    """The docstrings in the stub of the class's module, by name, if that is installed."""
    if sys.flags.optimize >= 2:  # -OO asks for no docstrings
        return {}
    *folders, module = cls.__module__.split(".")[2:]
    path = os.path.join(os.path.dirname(__file__), *folders, f"{module}.pyi")
    try:
        with open(path, encoding="utf-8") as stub:
            pieces = stub.read().replace("\nclass ", " def ").split('"""')
    except OSError:  # a frozen application may leave the stubs out
        return {}
    # Code and docstrings alternate. Parsing with `ast` would slow every import.
    names = (code.rpartition(" def ")[2].partition("(")[0].strip(": \n") for code in pieces[::2])
    return dict(zip(names, pieces[1::2], strict=False))


def attach(*classes: type) -> None:
    """Document the methods of each class."""
    for cls in classes:
        for name, docstring in in_stub(cls).items():
            if name in vars(cls):
                vars(cls)[name].__doc__ = docstring
