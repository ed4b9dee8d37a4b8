"""A bit generator whose outputs a test dictates. It shares no code with the library."""

import ctypes
import itertools
import threading

import numpy as np

ALL_ONES = 2**64 - 1
WORD, HALF, UNIFORM = (
    ctypes.CFUNCTYPE(result, ctypes.c_void_p)
    for result in (ctypes.c_uint64, ctypes.c_uint32, ctypes.c_double)
)
NAME = b"BitGenerator"


class Bitgen(ctypes.Structure):
    _fields_ = (
        ("state", ctypes.c_void_p),
        ("next_uint64", WORD),
        ("next_uint32", HALF),
        ("next_double", UNIFORM),
        ("next_raw", WORD),
    )


def sound_words():
    engine = np.random.SFC64(5)
    while True:
        yield from engine.random_raw(64).tolist()


class Scripted:
    """Gives the 64-bit `words`, then sound ones. `used` counts them."""

    def __init__(self, words):
        self.used, self.lock = 0, threading.RLock()
        self._words = itertools.chain(words, sound_words())
        self._bitgen = Bitgen(
            None,
            WORD(self._next),
            HALF(lambda state: self._next(state) >> 32),
            UNIFORM(lambda state: (self._next(state) >> 11) / 2**53),
            WORD(self._next),
        )
        wrap = ctypes.PYFUNCTYPE(
            ctypes.py_object, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_void_p
        )
        self.capsule = wrap(("PyCapsule_New", ctypes.pythonapi))(
            ctypes.addressof(self._bitgen), NAME, None
        )

    def _next(self, state):
        self.used += 1
        return next(self._words)


def stuck_at(word):
    """A bit generator that gives one word for ever, at the speed of C."""
    engine = np.random.PCG64()
    # A state under 2**64 is its own output, and this increment makes it a fixed point.
    multiplier = 0x2360ED051FC65DA44385DF649FCCF645
    increment = word * (1 - multiplier) % 2**128
    engine.state = engine.state | {"state": {"state": word, "inc": increment}}
    return engine
