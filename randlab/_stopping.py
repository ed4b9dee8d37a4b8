"""How a run that has ended tells the trials that are still running on its worker threads."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")
_local = threading.local()


def call_until(event: threading.Event, function: Callable[..., T], *arguments: Any) -> T:
    _local.events = *getattr(_local, "events", ()), event
    try:
        return function(*arguments)
    finally:
        _local.events = _local.events[:-1]


def raise_if_stopped() -> None:
    if any(event.is_set() for event in getattr(_local, "events", ())):
        raise RuntimeError("the run that this trial belongs to has ended")
