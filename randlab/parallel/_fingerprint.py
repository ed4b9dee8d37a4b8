"""A digest of a user's function, which is the same in a later process."""

import dis
import hashlib
import inspect
import sys
from collections.abc import Iterator
from functools import partial
from types import CodeType, FunctionType
from typing import Any

import numpy as np


def fingerprint(f: Any) -> dict[str, str]:
    """A digest under the name of this Python, since each version compiles the code otherwise.

    It covers the code, its helpers in the same module, and the constants that they read.

    It leaves out what a run may change, such as a counter, a flag, a list or a work array.
    """
    parts = "\0".join(_parts(f, None, set())).encode(errors="replace")
    return {str(sys.implementation.cache_tag): hashlib.sha256(parts).hexdigest()}


def _parts(thing: Any, home: Any, seen: set[int]) -> Iterator[str]:
    if isinstance(thing, partial):
        yield from _parts(thing.func, home, seen)
        for name, value in (*enumerate(thing.args), *sorted(thing.keywords.items())):
            yield f"{name}={value if isinstance(value, bool) else ''}"
            yield from _parts(value, None, seen)
    elif isinstance(thing, tuple):
        for item in thing:
            yield from _parts(item, home, seen)
    elif isinstance(thing, frozenset):
        yield from sorted(map(repr, thing))
    elif isinstance(thing, CodeType):
        yield from (thing.co_code.hex(), *thing.co_names)
        yield from _parts(thing.co_consts, home, seen)
    elif isinstance(thing, int | float | str | np.number):
        yield "" if isinstance(thing, bool) else repr(thing)
    elif type(thing).__module__.startswith("randlab.distributions"):
        yield repr(thing)
    elif inspect.ismethod(thing):
        yield from _parts((thing.__self__, thing.__func__), home, seen)
    elif callable(thing) and id(thing) not in seen:
        seen.add(id(thing))
        function = inspect.getattr_static(thing, "py_func", thing)
        if isinstance(function, FunctionType) and home in (None, function.__module__):
            yield from _parts((function.__code__, *_inputs(function)), function.__module__, seen)


def _inputs(function: FunctionType) -> list[Any]:
    read, written = dict[str, None](), set[str]()
    codes = [function.__code__]
    for code in codes:
        codes += [each for each in code.co_consts if isinstance(each, CodeType)]
        for instruction in dis.get_instructions(code):
            if instruction.opname in ("LOAD_GLOBAL", "LOAD_DEREF"):
                read[instruction.argval] = None
            elif instruction.opname in ("STORE_GLOBAL", "STORE_DEREF"):
                written.add(instruction.argval)
    cells = dict(zip(function.__code__.co_freevars, function.__closure__ or (), strict=True))
    values = [*(function.__defaults__ or ()), *(function.__kwdefaults__ or {}).values()]
    for name in sorted(read.keys() - written):
        try:
            values.append(
                cells[name].cell_contents if name in cells else function.__globals__[name]
            )
        except (KeyError, ValueError):  # a builtin, or a name that is not bound yet
            continue
    return values
