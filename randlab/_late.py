"""Imports that wait for first use, to keep `import randlab` quick.

A fork in the middle of another thread's import leaves the module locked for ever in the child. So
a fork waits for these imports to end.
"""

import os
import threading
from importlib import import_module
from typing import Any

# An import may itself be waiting for the thread that forks.
_LONGEST_WAIT_SECONDS = 10

_idle = threading.Condition()
_importers: list[int] = []  # a thread's identity for each import that is under way
_loaded: dict[str, Any] = {}


def late_import(name: str) -> Any:
    if name not in _loaded:
        with _idle:
            _importers.append(threading.get_ident())
        try:
            _loaded[name] = import_module(name)
        finally:
            with _idle:
                _importers.remove(threading.get_ident())
                _idle.notify_all()
    return _loaded[name]


def _before_fork() -> None:
    _idle.acquire()
    _idle.wait_for(lambda: set(_importers) <= {threading.get_ident()}, _LONGEST_WAIT_SECONDS)


def _in_child() -> None:
    global _idle
    _idle = threading.Condition()
    _importers[:] = [thread for thread in _importers if thread == threading.get_ident()]


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_before_fork, after_in_parent=lambda: _idle.release(), after_in_child=_in_child
    )
