"""What goes to the terminal: messages, tables, progress bars and JSON."""

import contextlib
import json
import math
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from rich.console import Console, RenderableType
from rich.progress import Progress
from rich.table import Table
from rich.text import Text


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
