"""Write the Cython that follows from the laws' own files. The build runs this.

Argument: the stamp file of this step. The `.pxi` files go to the folder `include` beside it, where
modules in src/ find them. One that would not change is left alone, so that nothing is compiled.
"""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SOURCES, STUBS = ROOT / "src", ROOT / "randlab" / "_native" / "sampler"
FOLDERS = ("continuous", "counts")
# The families of the Sampler's methods, each with the folder of its laws.
FAMILIES = {
    "basic": "continuous",
    "continuous": "continuous",
    "discrete": "counts",
    "gamma_family": "continuous",
}
Files = Iterator[tuple[str, list[str]]]
inputs = {SOURCES / folder for folder in FOLDERS}  # A new law changes its folder.


def read(path: Path) -> str:
    inputs.add(path)
    return path.read_text(encoding="utf-8")


def law_files(folder: str) -> dict[str, str]:
    texts = {path.stem: read(path) for path in sorted((SOURCES / folder).glob("*.pxd"))}
    return {name: text for name, text in texts.items() if "cdef inline declare(" in text}


def declarations() -> Files:
    """Each folder's module declares its laws."""
    for folder in FOLDERS:
        names = law_files(folder)
        cimports = [f"cimport randlab._native.{folder}.{name} as {name}" for name in names]
        yield f"{folder}_declarations.pxi", [*cimports, *(f"{name}.declare()" for name in names)]


def declared_parameters(folder: str) -> dict[str, tuple[str, list[str]]]:
    """For each method of the Sampler, the name of its law and that law's parameters."""
    found = {}
    for text in law_files(folder).values():
        for methods, keywords in re.findall(r'Declaration\(\s*"([\w ]+)"(.*?)\)\n', text, re.S):
            names = re.findall(r"(\w+)=(?!True|False)", keywords)
            found |= dict.fromkeys(methods.split(), (methods.split()[0], names))
    return found


def signature(function: ast.FunctionDef) -> dict[str, str]:
    """Each parameter as the `def` spells it, without its annotation."""
    for argument in (*function.args.args, *function.args.kwonlyargs):
        argument.annotation = None
    return {item.partition("=")[0]: item for item in ast.unparse(function.args).split(", ")}


def methods() -> Files:
    """Each family's class, with a method for each signature in its stub.

    A method draws from its law, unless the family's module has a function `draw_<method>`.
    """
    for family, folder in FAMILIES.items():
        declared, module = declared_parameters(folder), read(SOURCES / "sampler" / f"{family}.pyx")
        stub = ast.parse(read(STUBS / f"{family}.pyi"))
        (cls,) = (node for node in stub.body if isinstance(node, ast.ClassDef))
        found = {f.name: signature(f) for f in cls.body if isinstance(f, ast.FunctionDef)}
        for name in found.keys() - declared:
            sys.exit(f"{family}.pyi has the method {name}, but src/{folder}/ declares no such law")
        laws = sorted({declared[name][0] for name in found})
        lines = [
            f"from randlab._native.{folder}.laws import LAWS",
            "from randlab._native.core.law cimport Declaration",
            "from randlab._native.sampler.driver cimport driver",
            *(f'cdef Declaration {law.upper()} = LAWS["{law}"]' for law in laws),
            f"class {cls.name}:",
            "    __slots__ = ()",
        ]
        for name, given in found.items():
            if f" draw_{name}(" in module:
                call = f"draw_{name}({', '.join(item for item in given if item != '*')})"
            else:
                law, parameters = declared[name]
                # A method such as standard_gamma leaves some parameters at the law's defaults.
                values = [p if p in given else found[law][p].partition("=")[2] for p in parameters]
                passed = [law.upper(), "size", "dtype", "out", "method", *values]
                call = f"driver(self).draw({', '.join(passed)})"
            lines += [f"    def {name}({', '.join(given.values())}):", f"        return {call}"]
        yield f"{family}_methods.pxi", lines


def main(stamp: Path) -> None:
    folder = stamp.with_name("include")
    folder.mkdir(exist_ok=True)
    for name, lines in (*declarations(), *methods()):
        path, text = folder / name, "\n".join(lines) + "\n"
        if not path.exists() or path.read_text() != text:
            path.write_text(text)
    paths = sorted(str(path).replace(" ", r"\ ") for path in inputs)
    stamp.with_suffix(".d").write_text(f"includes: {' '.join(paths)}\n")
    stamp.touch()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
