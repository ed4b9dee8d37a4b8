"""Run Cython on every module whose sources have changed. meson.build calls this.

Arguments: the folder for the C files, then the modules' paths within this folder.

Importing Cython takes longer than translating most modules, so one process does it for all.
"""

import gc
import json
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

gc.disable()  # Cython makes millions of objects and frees few: collecting takes a fifth of its time

from Cython.Build.SharedModule import generate_shared_module  # noqa: E402
from Cython.Compiler import ModuleNode, Optimize  # noqa: E402, F401 (once, before workers fork)
from Cython.Compiler.CmdLine import parse_command_line  # noqa: E402
from Cython.Compiler.Main import Context, compile_single  # noqa: E402
from Cython.Compiler.StringEncoding import EncodedString  # noqa: E402

SOURCES = Path(__file__).resolve().parent
PACKAGE = "randlab._native"
RUNTIME = "runtime"  # the module that holds Cython's run-time support for all the others
DIRECTIVES = (
    "cdivision=True,boundscheck=False,wraparound=False,auto_pickle=False,autotestdict=False,"
    "emit_code_comments=False,freethreading_compatible=True"
)


def link_package(include: Path) -> None:
    """Make this folder appear as `<include>/randlab/_native`, where Cython looks for it."""
    link = include.joinpath(*PACKAGE.split("."))
    link.parent.mkdir(parents=True, exist_ok=True)
    if os.path.lexists(link):
        link.unlink()
    if sys.platform == "win32":  # a symbolic link needs a privilege there
        import _winapi

        _winapi.CreateJunction(str(SOURCES), str(link))
    else:
        link.symlink_to(SOURCES)


def c_file(folder: Path, module: str) -> Path:
    return folder / f"{module.replace('/', '_')}.c"


def translate(folder: Path, module: str) -> list[str] | None:
    """The files that the module was made from, or None if it has errors."""
    target = str(c_file(folder, module))
    if module == RUNTIME:
        options, _ = parse_command_line(["generate-shared", "--exclude=MemoryView", target])
        return None if generate_shared_module(options)[0] else []
    source = str(SOURCES / f"{module}.pyx")
    flags = ["-3", "-X", DIRECTIVES, "-I", str(folder / "include"), f"--shared={PACKAGE}.{RUNTIME}"]
    options, _ = parse_command_line([*flags, "-o", target, source])
    context, name = Context.from_options(options), f"{PACKAGE}.{module.replace('/', '.')}"
    if compile_single(source, options, name, context=context).num_errors:
        return None
    # Cython's own scan for dependencies would take a tenth of its time.
    read = [node.pos[0].filename for node, _ in context.pxds.values()]
    included = context.find_module(EncodedString(name), need_pxd=False).included_files
    read += [folder / "include" / file for file in included]
    return sorted(map(os.path.realpath, [source, *read]))


def is_current(target: Path, inputs: list[str] | None) -> bool:
    if inputs is None or not all(map(os.path.exists, [target, *inputs])):
        return False
    return max(map(os.path.getmtime, [__file__, *inputs])) < target.stat().st_mtime


def main(folder: Path, modules: list[str]) -> int:
    link_package(folder / "include")
    record = folder / "translated.json"
    inputs = json.loads(record.read_text()) if record.exists() else {}
    stale = [name for name in modules if not is_current(c_file(folder, name), inputs.get(name))]
    with ProcessPoolExecutor(max(1, min(len(stale), os.cpu_count() or 1, 8))) as workers:
        inputs |= zip(stale, workers.map(partial(translate, folder), stale), strict=True)
    record.write_text(json.dumps(inputs))
    paths = {path.replace(" ", r"\ ") for name in modules for path in inputs[name] or ()}
    (folder / "translated.d").write_text(f"translated: {' '.join(sorted(paths))}\n")
    return any(inputs[name] is None for name in modules)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]))
