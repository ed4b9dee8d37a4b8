"""Sending a job to the workers once, however many tasks use it: `f` may hold large arrays."""

import pickle
import sys
import tempfile
import threading
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import ExitStack
from functools import lru_cache
from pathlib import Path
from typing import Any

# A pipe takes a smaller pickle in one write, so a file would gain nothing.
_FEWEST_BYTES_FOR_A_FILE = 2**16


def shipped(job: Any, executor: Executor, cleanup: ExitStack) -> Any:
    """What to pass to tasks in the place of `job`, for `received` to open."""
    dask_executor = getattr(sys.modules.get("distributed.cfexecutor"), "ClientExecutor", ())
    if isinstance(executor, dask_executor) and hasattr(executor, "_client"):
        return _held_by_dask(job, executor, cleanup)
    if isinstance(executor, ProcessPoolExecutor):
        return _in_a_file(job, cleanup)
    return job


def received(parcel: Any) -> Any:
    if isinstance(parcel, Path):
        return _read(parcel)
    return parcel.opened() if isinstance(parcel, _Pickled) else parcel


class _Pickled:
    """Each thread of a worker gets its own copy, in case `f` keeps arrays to work in."""

    def __init__(self, data: bytes) -> None:
        self._data, self._copies = data, threading.local()

    def __reduce__(self) -> tuple[Any, ...]:
        return _Pickled, (self._data,)

    def __sizeof__(self) -> int:
        """Dask plans its transfers by this."""
        return len(self._data)

    def opened(self) -> Any:
        if not hasattr(self._copies, "job"):
            self._copies.job = pickle.loads(self._data)
        return self._copies.job


def _held_by_dask(job: Any, executor: Any, cleanup: ExitStack) -> Any:
    """The result of a task, which Dask can make again if its workers die. Scattered data is not."""
    data = sys.modules["distributed.protocol.pickle"].dumps(job)
    options = getattr(executor, "_kwargs", {}) | {"pure": False}
    # The warning advises what is being done here.
    quiet = {"distributed.admin.large-graph-warning-threshold": sys.maxsize}
    with sys.modules["dask"].config.set(quiet):
        future = executor._client.submit(_Pickled, data, **options)
    cleanup.callback(future.release)
    return future


def _in_a_file(job: Any, cleanup: ExitStack) -> Any:
    try:
        data = pickle.dumps(job, pickle.HIGHEST_PROTOCOL)
        if len(data) < _FEWEST_BYTES_FOR_A_FILE:
            return job
        folder = tempfile.TemporaryDirectory(prefix="randlab-", ignore_cleanup_errors=True)
        path = Path(cleanup.enter_context(folder), "job.pickle")
        path.write_bytes(data)
    except Exception:  # The pool has its own pickler, and reports what that cannot send.
        return job
    return path


@lru_cache(maxsize=1)
def _read(path: Path) -> Any:
    return pickle.loads(path.read_bytes())
