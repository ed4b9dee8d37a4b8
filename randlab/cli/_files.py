"""Files that are written whole or not at all."""

import contextlib
import errno
import os
import secrets
import shutil
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

if TYPE_CHECKING:
    from matplotlib.figure import Figure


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
