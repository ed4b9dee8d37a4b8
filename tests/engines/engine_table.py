"""One row for each engine.

As a script it prints the hashes that reference/pinned.json holds, or describes the generators in
the pickle that it is given.
"""

import hashlib
import json
import pickle
import sys
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np

import randlab


class Row(NamedTuple):
    start: object  # for classic()
    dead_start: object  # absorbing or out of range
    bits: int  # of each output that go into integers
    modulus: int | None = None  # if the uniform is the output over it
    width: int | None = None  # if outputs are whole bits
    variants: tuple[dict, ...] = ()  # other parameters, to reach each compiled recurrence
    sound: bool = True  # whether its bits are balanced
    linear: bool = True


def binary(width):
    return {"modulus": 2**width, "width": width}


M31 = 2**31 - 1

TABLE = {
    "Xoshiro256x8": Row([1, 2, 3, 4], [0] * 4, 64, width=64),
    "Philox4x32": Row(1, 2**64, 32, width=32),
    "LCG": Row(
        1,
        2**64,
        32,
        **binary(64),
        variants=({"a": 1588635695, "c": 7, "m": 2**32 - 5}, {"a": 9**14 * 20 + 1, "m": 10**18}),
    ),
    "MINSTD": Row(1, 0, 16, M31, variants=({"a": 48271},)),
    "RANDU": Row(1, 0, 16, **binary(31)),
    "Rand48": Row(1, 2**64, 32, **binary(48)),
    "MiddleSquare": Row(
        5772156649, 0, 16, 10**10, variants=({"digits": 18},), sound=False, linear=False
    ),
    "MWC": Row(1, 0, 32, **binary(32), variants=({"a": 809430660, "lag": 256},)),
    "CMWC": Row(range(128), [2**32] * 128, 32, 2**32 - 1, variants=({"a": 987654366, "lag": 4},)),
    "MarsagliaMulticarry": Row([1, 2], [0, 0], 32, width=32),
    "SuperDuper": Row([2, 1], [0, 1], 32, width=32),
    "WichmannHill": Row([1, 2, 3], [1, 0, 3], 32),
    "WichmannHill2006": Row([1, 2, 3, 4], [1, 2, 3, 2147483123], 32),
    "MRG": Row(
        range(5),
        [0] * 5,
        16,
        M31,
        variants=({"a": (0, 2**20, -(3**12))}, {"a": (3**30, *[0] * 8, 5), "m": 2**61 - 1}),
    ),
    "Knuth39": Row([1, 2], [0, 0], 16, M31),
    "MRG32k3a": Row([12345] * 6, [1, 2, 3, 0, 0, 0], 32),
    "LaggedFibonacci": Row(
        range(607), [0] * 607, 64, **binary(64), variants=({"j": 24, "k": 55, "op": "-"},)
    ),
    "LFIB4": Row(range(256), [0] * 256, 32, **binary(32)),
    "UnixRandom": Row(1, 2**32, 16, **binary(31), variants=({"degree": 63},)),
    "KnuthTAOCP": Row(1, 2**30, 16, **binary(30)),
    "KnuthTAOCP2002": Row(1, 2**30, 16, **binary(30)),
    "MT19937": Row(5489, 2**32, 32, width=32),
    "MT19937_64": Row(5489, 2**64, 64, width=64),
    "Taus88": Row([2, 8, 16], [1, 8, 16], 32, **binary(32)),
    "GFSR": Row(range(250), [0] * 250, 32, **binary(32), variants=({"j": 32, "k": 521},)),
}


class Case(NamedTuple):
    """An engine class with a choice of parameters."""

    name: str
    parameters: dict

    def __call__(self, seed=2026):
        with warnings.catch_warnings():
            if not TABLE[self.name].sound:
                warnings.simplefilter("ignore", randlab.ShortPeriodWarning)
            return randlab.ENGINES[self.name](seed, **self.parameters)


DEFAULTS = {name: Case(name, {}) for name in TABLE}
VARIANTS = {
    f"{name}-{number}": Case(name, parameters)
    for name, row in TABLE.items()
    for number, parameters in enumerate(row.variants, 1)
}
CASES = DEFAULTS | VARIANTS


def draws(engine, size=300):
    """Every kind of draw, after an odd number of 32-bit ones, singly and in bulk."""
    values = [engine.random_raw(size)]
    for rng in (np.random.Generator(engine), randlab.Sampler(engine)):
        values.append(rng.integers(2**32, size=size + 1, dtype=np.uint32))
        values.append(rng.random(size).view(np.uint64))
        values.append(rng.integers(2**64, size=size, dtype=np.uint64))
    return np.concatenate(values).astype("<u8")


def digest(engine, size=300):
    return hashlib.sha256(draws(engine, size)).hexdigest()[:32]


def describe(rng):
    engine = getattr(rng, "bit_generator", None) or rng._bit_generator
    child = engine.spawn(1)[0]
    return f"{type(rng)} {engine!r} {digest(engine, 3)} {child!r} {digest(child, 3)}"


if __name__ == "__main__":
    if len(sys.argv) > 1:
        report = [describe(rng) for rng in pickle.loads(Path(sys.argv[1]).read_bytes())]
    else:
        report = {label: digest(case(), 3000) for label, case in CASES.items()}
    print(json.dumps(report, indent=2))
