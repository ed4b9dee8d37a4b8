"""An error of `f`, on its way from a worker to the caller.

Executors lose errors: pickle drops the attributes of some classes and cannot rebuild others, which
breaks a pool of processes, and asyncio and generators treat `StopIteration` as their own.
"""

import pickle
import sys
import traceback
from typing import Any


class WorkerTraceback(Exception):
    """Where the error that this is the cause of arose, in another process."""


class TaskFailed(Exception):
    """Carries the error, and the results of the task's chunks before it.

    A task raises it, and does not return it, so that Dask's ``retries=`` applies.
    """

    def __init__(self, error: Exception, chunk: int, results: list[Any]) -> None:
        super().__init__(f"{type(error).__name__} in chunk {chunk} of monte_carlo")
        self.error, self.chunk, self.results = error, chunk, results

    def __reduce__(self) -> tuple[Any, ...]:
        trace = "".join(traceback.format_exception(self.error))
        return _arrived, (_packings(self.error), trace, self.chunk, self.results)


def annotate(error: BaseException, note: str, **attributes: Any) -> None:
    """As ``add_note`` and assignments, which an error that is a frozen dataclass would refuse."""
    vars(error).update(attributes, __notes__=[*getattr(error, "__notes__", ()), note])


def _packings(error: Exception) -> list[bytes]:
    """Pickles that may rebuild the error, the most faithful first."""
    # Dask's workers have it, and it can send a class that the user's script defines.
    dumps = sys.modules.get("cloudpickle", pickle).dumps

    def packed(value: Any) -> bytes | None:
        try:
            data: bytes = dumps(value)
            pickle.loads(data)
        except Exception:
            return None
        return data

    attributes = {name: value for name, value in vars(error).items() if packed(value)}
    arguments = tuple(value if packed(value) else repr(value) for value in error.args)
    kind = type(error)
    builders: list[tuple[Any, ...]] = [(_as_it_is, error, arguments), (kind, *arguments)]
    builders += [(_without_constructor, base, arguments) for base in kind.__mro__]
    packings = [data for builder in builders if (data := packed((*builder, attributes)))]

    def differs(data: bytes) -> bool:
        rebuilt = _rebuilt(data)
        return type(rebuilt) is not kind or _text(rebuilt) != _text(error)

    return sorted(packings, key=differs)


def _text(error: Exception) -> list[str]:
    """Unlike `str`, it does not fail on an error that lacks an attribute."""
    return traceback.format_exception_only(error)


def _as_it_is(error: Exception, arguments: tuple[Any, ...]) -> Exception:
    # Unpickling calls the constructor on the arguments, and it may have dressed them up again.
    object.__setattr__(error, "args", arguments)
    return error


def _without_constructor(cls: type[Exception], arguments: tuple[Any, ...]) -> Exception:
    return _as_it_is(cls.__new__(cls), arguments)


def _rebuilt(data: bytes) -> Exception | None:
    try:
        build, *parts, attributes = pickle.loads(data)
        error = build(*parts)
        vars(error).update(attributes)
    except Exception:
        return None
    return error if isinstance(error, Exception) else None


def _arrived(packings: list[bytes], trace: str, chunk: int, results: list[Any]) -> TaskFailed:
    """An error whose class is unknown here arrives as the nearest base class that is known."""
    error = next(error for error in map(_rebuilt, packings) if error is not None)
    object.__setattr__(error, "__cause__", WorkerTraceback(f"\n{trace}"))
    return TaskFailed(error, chunk, results)
