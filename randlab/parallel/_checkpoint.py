"""The totals of a run, kept in a file so that a later run can go on from them.

The file is a NumPy archive. Its entry "run" is JSON, which refers to the other arrays by name.
"""

import glob
import json
import os
import time
import uuid
import warnings
import zipfile
from pathlib import Path
from typing import Any

import numpy as np

from randlab.parallel._jumps import Details
from randlab.parallel._moments import Moments
from randlab.parallel._plans import Plan, Summary, Tally

FORMAT = 1
# The wait before the next write is at least the first, and the second times the last write.
_LEAST_SECONDS, _WAIT_PER_WRITE = 0.25, 50
_RECORDS: dict[str, Any] = {kind.__name__: kind for kind in (Details, Moments, Summary)}
# NumPy's functions may round otherwise on the machine that goes on with the run.
_SAME_OUTCOMES = 1e-9


class Checkpoint:
    """`settings` are all that decide the result, but for n."""

    def __init__(self, path: Any) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"checkpoint must be the path of a file, not {path!r}")
        self._path = Path(path).resolve()
        self.settings: dict[str, Any] = {}
        self.stored = self._read() if self._path.exists() else None
        self._due = time.monotonic() + _LEAST_SECONDS
        self._written: Any = None
        self._has_warned = False
        probe = self._new_name()  # A wrong folder must show before the run, not after it.
        probe.touch()
        pattern = f".{glob.escape(self._path.name)}.{'[0-9a-f]' * 32}.tmp"
        for stale in self._path.parent.glob(pattern):  # also those of runs killed while writing
            stale.unlink(missing_ok=True)

    def refuse(self, reason: str) -> ValueError:
        return ValueError(f"the checkpoint {self._path} {reason}. Delete it, or name another file")

    def _new_name(self) -> Path:
        return self._path.with_name(f".{self._path.name}.{uuid.uuid4().hex}.tmp")

    def _read(self) -> dict[str, Any]:
        with self._path.open("rb") as file:
            try:
                with zipfile.ZipFile(file) as archive:
                    if name := archive.testzip():
                        raise ValueError(f"its entry {name} fails its checksum")
                file.seek(0)
                with np.load(file, allow_pickle=False) as arrays:
                    run = json.loads(arrays["run"].tobytes())
                    if (version := run["format"]) == FORMAT:
                        return dict(run, state=_unpacked(run["state"], arrays))
            except Exception as error:
                raise self.refuse(f"is damaged, or no checkpoint at all ({error})") from None
        raise self.refuse(f"has format version {version!r}, but this release reads {FORMAT}")

    def restore(self, plan: Plan, tally: Tally) -> tuple[Moments | None, Summary | None]:
        """Fill the tally, if its chunks begin this run too.

        Returns the moments of the first chunk, and a last one that is stored apart.
        """
        if self.stored is None:
            return None, None
        for name, value in self.settings.items():
            stored = self.stored["settings"].get(name)
            if name == "function" and isinstance(stored, dict) and stored.keys() != value.keys():
                continue  # On another version of Python, only the first chunk can tell.
            if name != "unseeded" and stored != value:
                raise self.refuse(f"is of a run with another {name}")
        if self.stored["n"] > plan.n:
            raise self.refuse(f"is of a longer run, with n = {self.stored['n']}")
        fields, last = self.stored["state"]
        found = plan.tally()
        vars(found).update(fields)
        is_same_run = self.stored["n"] == plan.n
        if found.chunks and plan.settled(found).signature(found.chunks) != self.stored["signature"]:
            return None, None
        vars(tally).update(fields)
        last = last if is_same_run else None
        self._written = tally.chunks, last is not None
        return tally.first.trials if tally.chunks else last and last.trials, last

    def check_outcomes(self, stored: Moments, again: Moments) -> None:
        """The first chunk is run again, since `f` may read more than its code shows."""
        allowed = _SAME_OUTCOMES * (np.abs(stored.mean) + stored.spread / stored.size)
        if stored.shape != again.shape or np.any(np.abs(stored.mean - again.mean) > allowed):
            raise self.refuse("is of a run with another function: its first chunk differs")

    def save_if_due(self, plan: Plan, tally: Tally) -> None:
        if time.monotonic() >= self._due:
            self.save(plan, tally)

    def save(self, plan: Plan, tally: Tally, last: Summary | None = None) -> None:
        """`last` is a chunk that was cut short, and so is of no use to a longer run."""
        if self._written == (tally.chunks, last is not None) or not (tally.chunks or last):
            return
        began, arrays = time.monotonic(), dict[str, Any]()
        run = {
            "format": FORMAT,
            "settings": self.settings,
            "n": plan.n,
            "signature": plan.settled(tally).signature(tally.chunks) if tally.chunks else None,
            "state": _packed([list(vars(tally).items()), last], arrays),
        }
        arrays["run"] = np.frombuffer(json.dumps(run).encode(), np.uint8)
        new = self._new_name()
        try:
            with new.open("wb") as file:
                np.savez(file, **arrays)
                file.flush()
                os.fsync(file.fileno())
            new.replace(self._path)
            self._written = tally.chunks, last is not None
        except OSError as error:  # a full disk, or on Windows a file that something has open
            if not self._has_warned:
                self._has_warned = True
                message = f"the run goes on, but its checkpoint could not be written: {error}"
                warnings.warn(message, RuntimeWarning, stacklevel=4)
        finally:
            new.unlink(missing_ok=True)
        now = time.monotonic()
        self._due = now + max(_LEAST_SECONDS, _WAIT_PER_WRITE * (now - began))


def _packed(value: Any, arrays: dict[str, Any]) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        arrays[name := str(len(arrays))] = value
        return {"array" if isinstance(value, np.ndarray) else "number": name}
    if isinstance(value, list | tuple):
        items = [_packed(item, arrays) for item in value]
        return {type(value).__name__: items} if type(value).__name__ in _RECORDS else items
    return value


def _unpacked(value: Any, arrays: Any) -> Any:
    if isinstance(value, list):
        return [_unpacked(item, arrays) for item in value]
    if not isinstance(value, dict):
        return value
    ((kind, content),) = value.items()
    if kind in _RECORDS:
        return _RECORDS[kind](*_unpacked(content, arrays))
    return arrays[content] if kind == "array" else arrays[content][()]
