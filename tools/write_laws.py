"""Write all that follows from the laws' own files. `make laws` runs it, and a test checks it.

In each file it replaces what follows the line that names this script. The first stage reads only
text, so it runs before a new law can be built. The second reads the compiled declarations.
"""

import ast
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
SOURCES, PACKAGE = ROOT / "src", ROOT / "randlab"
MARK = "tools/write_laws.py writes the rest of this file."
WIDTH = 100
FOLDERS = ("continuous", "counts")
FAMILIES = ("basic", "continuous", "discrete", "gamma_family")  # of the Sampler's methods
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


def law_files(folder: str) -> dict[str, str]:
    texts = {path.stem: path.read_text() for path in sorted((SOURCES / folder).glob("*.pxd"))}
    return {name: text for name, text in texts.items() if "cdef inline declare(" in text}


def declarations() -> Files:
    """Each folder's module declares its laws."""
    for folder in FOLDERS:
        names = law_files(folder)
        cimports = "".join(f"cimport randlab._native.{folder}.{name} as {name}\n" for name in names)
        calls = "".join(f"{name}.declare()\n" for name in names)
        yield with_rest(SOURCES / folder / "laws.pyx", f"{cimports}\n{calls}")


def declared_parameters() -> dict[str, tuple[str, list[str]]]:
    """For each method of the Sampler, the name of its law and that law's parameters."""
    found = {}
    for text in (text for folder in FOLDERS for text in law_files(folder).values()):
        for methods, keywords in re.findall(
            r'Declaration\(\s*"([\w ]+)"(.*?)\)\n', text, re.DOTALL
        ):
            names = re.findall(r"(\w+)=(?!True|False)", keywords)
            found |= dict.fromkeys(methods.split(), (methods.split()[0], names))
    return found


def signature(function: ast.FunctionDef) -> dict[str, str]:
    """Each parameter as the `def` spells it, without its annotation."""
    for argument in (*function.args.args, *function.args.kwonlyargs):
        argument.annotation = None
    return {item.partition("=")[0]: item for item in ast.unparse(function.args).split(", ")}


def methods() -> Files:
    """A method for each signature in a family's stub, unless its module has one by hand."""
    declared = declared_parameters()
    for family in FAMILIES:
        path = SOURCES / "sampler" / f"{family}.pyx"
        stub = ast.parse((PACKAGE / "_native" / "sampler" / f"{family}.pyi").read_text())
        found = {
            node.name: signature(node)
            for node in ast.walk(stub)
            if isinstance(node, ast.FunctionDef)
        }
        text, laws = "", sorted({declared[name][0] for name in found})
        for name, given in found.items():
            if f"def {name}(" in with_rest(path, "")[1]:
                continue
            law, parameters = declared[name]
            # A method such as standard_gamma leaves some parameters at the law's defaults.
            values = [p if p in given else found[law][p].partition("=")[2] for p in parameters]
            passed = [law.upper(), "size", "dtype", "out", "method", *values]
            text += "\n" + wrapped(f"def {name}(", list(given.values()), "):", " " * 4)
            text += wrapped("return driver(self).draw(", passed, ")", " " * 8)
        constants = "".join(f'cdef Declaration {law.upper()} = LAWS["{law}"]\n' for law in laws)
        yield with_rest(path, f"{text}\n\n{constants}")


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
    families = [name for name in sorted(names) if not name.startswith("Multivariate")]
    rest = wrapped("__all__ = [", quoted, "]  # fmt: skip")
    rest += "\n#: Every univariate family, by name.\n"
    rest += wrapped(
        "LAWS: dict[str, type[Law]] = {law.__name__: law for law in (", families, ")}  # fmt: skip"
    )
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


STAGES = (declarations, methods, law_objects, c_interface)

if __name__ == "__main__":
    for stage in STAGES:
        for path, text in stage():
            if path.read_text() != text:
                path.write_text(text)
                print("wrote", path.relative_to(ROOT))
