"""Messages, tables, progress bars, JSON, and files that are written whole or not at all."""

import contextlib
import errno
import json
import math
import os
import secrets
import shutil
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

from rich.console import Console, RenderableType
from rich.progress import Progress
from rich.table import Table
from rich.text import Text

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def printable(text: str) -> str:
    """The text with control characters spelt out, so that a file cannot drive the terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def tell(message: str) -> None:
    """One line on standard error."""
    print("randlab:", printable(" ".join(message.split())), file=sys.stderr)


def say(line: str) -> None:
    """One line on standard output, neither wrapped nor styled."""
    print(printable(line))


def show(renderable: RenderableType) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    # Left to itself, rich would meet a closed pipe with a failing exit status.
    with console.capture() as capture:
        console.print(renderable)
    sys.stdout.write(capture.get())


def table(title: str | None, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Table:
    result = Table(title=title, title_justify="left")
    for heading in headings:
        result.add_column(heading, overflow="fold")
    for row in rows:
        result.add_row(*map(Text, row))
    return result


def as_json(value: object, indent: int | None = None) -> str:
    return json.dumps(_finite(value), indent=indent, default=lambda array: _finite(array.tolist()))


def show_json(value: object) -> None:
    print(as_json(value, indent=2))


def _finite(value: Any) -> Any:
    """JSON has no NaN or infinity, so they become null."""
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


@contextlib.contextmanager
def progress_bar(label: str, wanted: bool = True) -> Iterator[Callable[[int, int], None]]:
    """A callable(done, total), which draws a bar on standard error if that is a terminal."""
    if not (wanted and sys.stderr.isatty()):
        yield lambda done, total: None
        return
    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


@contextlib.contextmanager
def whole_file(name: str) -> Iterator[BinaryIO]:
    """A file that takes its name only once it is complete."""
    if os.path.exists(name) and not os.path.isfile(name):
        # A device or a pipe must not be replaced.
        with open(name, "wb") as device:
            yield device
        return
    path = Path(name).resolve()
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), name)
    partial = path.with_name(f".randlab-{secrets.token_hex(6)}.partial")
    try:
        with _termination_as_exit(), open(partial, "xb") as file:
            yield file
        if path.exists():
            shutil.copymode(path, partial)
        partial.replace(path)
    except OSError as error:
        if error.filename in (None, str(partial)):
            error.filename = name
        raise
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


@contextlib.contextmanager
def _termination_as_exit() -> Iterator[None]:
    """Let SIGTERM unwind the stack, so that a partial file is removed."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)


@contextlib.contextmanager
def figure_file(name: str | None, width: float) -> Iterator["Figure | None"]:
    """A figure that is saved on leaving. A name that cannot be used is refused on entering."""
    if name is None:
        yield None
        return
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise ImportError("--plot needs Matplotlib: pip install 'randlab[plot]'") from None
    figure = Figure(figsize=(width, 4.8), layout="constrained")
    kind = Path(name).suffix[1:].lower()
    if kind not in figure.canvas.get_supported_filetypes():
        raise ValueError(f"--plot needs a name that ends in .png, .pdf or .svg, not '{name}'")
    with whole_file(name) as file:
        yield figure
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            figure.savefig(file, format=kind, dpi=150)
