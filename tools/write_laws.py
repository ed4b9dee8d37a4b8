"""Write the lists of laws that users' tools read. `make laws` runs it, and a test checks it.

In each file it replaces what follows the line that names this script.
"""

import ast
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "randlab"
MARK = "tools/write_laws.py writes the rest of this file."
WIDTH = 100
HEADER = PACKAGE / "include" / "randlab_laws.h"
WRITTEN_BY_HAND = ("integers", "random")  # in randlab.h and api.pxd
Files = Iterator[tuple[Path, str]]


def with_rest(path: Path, rest: str) -> tuple[Path, str]:
    text = path.read_text()
    return path, text[: text.index("\n", text.index(MARK)) + 1] + rest


def wrapped(start: str, items: list[str], end: str, indent: str = "") -> str:
    line = f"{indent}{start}{', '.join(items)}{end}\n"
    if len(line) <= WIDTH + 1:
        return line
    glued = ", ".join(item.replace(" ", "\0") for item in items)
    inner = indent + "    "
    body = textwrap.fill(glued, WIDTH, initial_indent=inner, subsequent_indent=inner)
    return f"{indent}{start}\n{body}\n{indent}{end}\n".replace("\0", " ")


def law_objects() -> Files:
    """Export each public class in the folder of laws."""
    folder, names = PACKAGE / "distributions" / "_laws", []
    imports = "from randlab.distributions._base.law import Law\n"
    for path in sorted(folder.glob("[!_]*.py")):
        nodes = ast.parse(path.read_text()).body
        classes = [node for node in nodes if isinstance(node, ast.ClassDef)]
        # A public class documents its parameters.
        own = sorted(
            node.name for node in classes if "Parameters" in (ast.get_docstring(node) or "")
        )
        imports += f"from randlab.distributions._laws.{path.stem} import {', '.join(own)}\n"
        names += own
    quoted = [f'"{name}"' for name in ["LAWS", *sorted(names)]]
    rest = wrapped("__all__ = [", quoted, "]  # fmt: skip")
    rest += "\n#: Every univariate family, by name.\nLAWS: dict[str, type[Law]] = {\n"
    rest += "    name: law for name in __all__[1:] if issubclass(law := globals()[name], Law)\n}\n"
    yield with_rest(folder / "__init__.py", f"{imports}\n{rest}")


def numbered_laws() -> dict[str, Any]:
    """Those whose parameters are all numbers. Compiled code takes the others through a Draws.

    Extensions are compiled with these numbers, so the header's order stays and new laws go last.
    """
    from randlab._native.sampling import LAWS
    from randlab.sampler import UNIVARIATE

    known = " ".join(re.findall(r'^    "(.*)"', HEADER.read_text(), re.MULTILINE)).split()
    eligible = [
        name
        for name, method in UNIVARIATE.items()
        if LAWS[name].name == name != "digits" and set(method.parameters) <= set(method.broadcast)
    ]
    return {name: LAWS[name] for name in [*known, *eligible]}


def c_interface() -> Files:
    laws = numbered_laws()
    numbers = [f"RANDLAB_{name.upper()}" for name in laws]
    rows = textwrap.wrap(" ".join(laws), WIDTH - 10)
    header = wrapped("enum {", [*numbers, "RANDLAB_LAWS"], "};")
    header += (
        " \\\n".join(["\n#define RANDLAB_LAW_NAMES", *(f'    "{row} "' for row in rows)]) + "\n\n"
    )
    lines = textwrap.wrap(", ".join(numbers), WIDTH - 8)
    pxd = 'cdef extern from "randlab.h" nogil:\n    enum:\n'
    pxd += "".join(f"        {line.rstrip(',')}\n" for line in lines) + "\n"
    for (name, law), number in zip(laws.items(), numbers, strict=True):
        if name in WRITTEN_BY_HAND:
            continue
        kinds = ["int64_t" if allowed.integer else "double" for allowed in law.ranges]
        typed = [f"{kind} {p}" for kind, p in zip(kinds, law.parameters, strict=True)]
        cells = [
            f"(uint64_t){p}" if kind == "int64_t" else f"randlab_bits({p})"
            for kind, p in zip(kinds, law.parameters, strict=True)
        ]
        lists = [f"({', '.join(items)})" for items in (typed, law.parameters, cells)]
        macro = "RANDLAB_COUNTS(" if law.discrete else "RANDLAB_REALS("
        header += wrapped(macro, [name, number, *lists], ")")
        value = "int64_t" if law.discrete else "double"
        failure = "-0x7FFFFFFFFFFFFFFF" if law.discrete else "-1e308"
        given = ["randlab_sampler* rng", *typed]
        start = f'{value} randlab_{name} "randlab_raising_{name}"('
        pxd += wrapped(start, given, f") except? {failure}", " " * 4)
        start = f'int randlab_fill_{name} "randlab_raising_fill_{name}"('
        pxd += wrapped(start, [*given, f"{value}* out", "ptrdiff_t count"], ") except -1", " " * 4)
    yield with_rest(HEADER, header)
    yield with_rest(PACKAGE / "api.pxd", pxd)


STAGES = (law_objects, c_interface)

if __name__ == "__main__":
    for stage in STAGES:
        for path, text in stage():
            if path.read_text() != text:
                path.write_text(text)
                print("wrote", path.relative_to(ROOT))
