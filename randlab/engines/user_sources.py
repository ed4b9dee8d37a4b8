"""The two kinds of source that a `UserBitGenerator` wraps, and the checks on what they give."""

import ctypes
import sys
from _ctypes import CFuncPtr
from collections.abc import Callable, Sized
from typing import Any, NamedTuple, NoReturn

import numpy as np
from numpy.random.bit_generator import ISeedSequence

from randlab._checks import integer, word_array
from randlab._native.engines.buffered import Stepper
from randlab._native.engines.feed import FEED
from randlab.engines.recurrence import Output, Recurrence, Words

BLOCK_SIZE = 4096


class CFunction(NamedTuple):
    """A compiled function of at most one pointer."""

    address: int
    returns_double: bool
    result_size: int
    takes_context: bool

    @classmethod
    def of(cls, source: Any) -> "CFunction | None":
        """The function behind a ctypes, CFFI or Numba object, or None for any other object."""
        source = getattr(source, "ctypes", source)  # Numba
        if isinstance(source, CFuncPtr):
            address = ctypes.cast(source, ctypes.c_void_p).value or 0
            result: Any = source.restype
            code = getattr(result, "_type_", None)
            is_integer = code in ("i", "I", "l", "L", "q", "Q")
            size = ctypes.sizeof(result) if is_integer or code == "d" else 0
            function = cls(address, code == "d", size, bool(source.argtypes))
            pointers = [
                issubclass(argument, (ctypes.c_void_p, ctypes.c_char_p, ctypes._Pointer))
                for argument in source.argtypes or ()
            ]
        elif type(source).__module__ == "_cffi_backend":
            ffi = sys.modules["_cffi_backend"].FFI()
            kind = ffi.typeof(source)
            if kind.kind != "function":
                raise TypeError(f"source must be a function pointer, not {source!r}")
            name = kind.result.cname
            is_number = kind.result.kind == "primitive" and "float" not in name
            size = ffi.sizeof(kind.result) if is_number else 0
            address = int(ffi.cast("uintptr_t", source))
            function = cls(address, name == "double", size, bool(kind.args))
            pointers = [argument.kind == "pointer" for argument in kind.args]
        else:
            return None
        if not address:
            raise ValueError("source must not be a null pointer")
        if size not in (4, 8) or pointers not in ([], [True]):
            raise TypeError(
                "source must take one pointer or nothing, "
                "and return a 32-bit integer, a 64-bit integer or a double"
            )
        return function

    def context_address(self, context: Any) -> int:
        if context is None:
            if self.takes_context:
                raise ValueError("source takes a pointer, so give a context (0 for a null pointer)")
            return 0
        if isinstance(context, np.ndarray):
            if not context.flags.carray or context.dtype.hasobject:
                raise ValueError("context must be a contiguous, writable array of numbers")
            return int(context.ctypes.data)
        if isinstance(context, ctypes.c_void_p):
            return context.value or 0
        return integer("context, unless an array,", context, 0, 2 * sys.maxsize + 1)


class Supplied(Recurrence):
    """Outputs from outside. The words are those not yet read: integers, or the bits of uniforms."""

    def __init__(self, bits: int, uniforms: bool) -> None:
        if not isinstance(uniforms, bool | np.bool_):
            raise TypeError(f"uniforms must be True or False, not {uniforms!r}")
        self.uniforms = bool(uniforms)
        self.bits = integer("bits", bits, 1, 32 if uniforms else 64)
        self.parameters = {"bits": self.bits, "uniforms": self.uniforms}
        output = Output.modulo(1 << self.bits, self.bits)
        if uniforms:
            output = Output("floating", output.bits)
        elif self.bits > 53:
            output = output._replace(shift=self.bits - 53, scale=2.0**-53)
        self.stepper = Stepper(FEED, (), output, block_size=1)

    def seeded(self, seed_sequence: ISeedSequence) -> Words:
        return np.empty(0, np.uint64)

    def period(self, words: Words) -> None:
        return None

    def checked(self, name: str, words: Any) -> Words:
        size = len(words) if isinstance(words, Sized) else BLOCK_SIZE
        if size == 0:
            return np.empty(0, np.uint64)
        checked = word_array(name, words, size, 0, 2**64 - 1 if self.uniforms else 2**self.bits - 1)
        if self.uniforms:
            uniforms = checked.view(np.float64)
            for word in checked[~((uniforms >= 0) & (uniforms < 1))][:1]:
                self.refuse(int(word))
        return checked

    def read_block(self, source: Callable[[int], Any]) -> Words:
        block = source(BLOCK_SIZE)
        if self.uniforms:
            block = np.array(block, np.float64)
            if block.ndim != 1:
                raise TypeError(f"the source's block must be a flat sequence, not {block.ndim}-D")
            block = block.view(np.uint64)
        elif isinstance(block, np.ndarray) and block.dtype.kind == "f":
            raise TypeError("the source's block must hold integers; for floats, pass uniforms=True")
        words = self.checked("the source's block", block)
        if not words.size:
            raise ValueError("the source's block must not be empty")
        return words

    def refuse(self, word: int) -> NoReturn:
        if self.uniforms:
            uniform = np.uint64(word).view(np.float64)
            raise ValueError(f"the source's uniforms must lie in [0, 1), not {uniform}")
        raise ValueError(f"the source's integers must be under 2**{self.bits}, not {word}")
