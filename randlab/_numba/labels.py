"""streams.at(...). Its hash is in line, so that LLVM can move it out of a loop over ids."""

from typing import Any

import numpy as np
from numba import types
from numba.core import typing
from numba.core.errors import TypingError
from numba.core.typing.templates import AbstractTemplate
from numba.extending import lower_builtin, register_jitable

from randlab._numba.handles import WORD
from randlab._numba.kinds import StreamsType
from randlab.streams import CHARACTER, NATURAL, NEGATIVE, TEXT, text_digest

# Philox4x32-10, by Salmon, Moraes, Dror and Shaw (2011).
ROUNDS, HALF, LOW = 10, np.uint64(32), np.uint64(2**32 - 1)
MULTIPLIERS = np.uint64(0xD2511F53), np.uint64(0xCD9E8D57)
KEY_STEPS = np.uint64(0x9E3779B9), np.uint64(0xBB67AE85)


@register_jitable
def derived_key(key, kind, value):  # type: ignore[no-untyped-def]
    x0, x1, x2, x3 = LOW - np.uint64(kind), LOW, value & LOW, value >> HALF
    k0, k1 = key & LOW, key >> HALF
    for _ in range(ROUNDS):
        p0, p1 = x0 * MULTIPLIERS[0], x2 * MULTIPLIERS[1]
        x0, x1, x2, x3 = p1 >> HALF ^ x1 ^ k0, p1 & LOW, p0 >> HALF ^ x3 ^ k1, p0 & LOW
        k0, k1 = k0 + KEY_STEPS[0] & LOW, k1 + KEY_STEPS[1] & LOW
    return x0 << HALF | x1


def after_integer(key, label):  # type: ignore[no-untyped-def]
    return derived_key(key, NEGATIVE if label < 0 else NATURAL, np.uint64(label))


def after_digest(key, digest):  # type: ignore[no-untyped-def]
    return derived_key(key, TEXT, digest)


def after_text(key, text):  # type: ignore[no-untyped-def]
    digest = np.uint64(0)
    for character in text:
        digest = derived_key(digest, CHARACTER, np.uint64(ord(character)))
    return derived_key(key, TEXT, digest)


class At(AbstractTemplate):
    key = "randlab.Streams.at"
    prefer_literal = True

    def generic(self, args: Any, keywords: Any) -> Any:
        allowed = types.Integer, types.UnicodeType, types.StringLiteral
        if keywords or not all(isinstance(kind, allowed) for kind in args):
            raise TypingError(f"a label must be a string or an integer, not {(*args, *keywords)}")
        kinds = (k if isinstance(k, types.StringLiteral) else types.unliteral(k) for k in args)
        return typing.signature(self.this, *kinds, recvr=self.this)


@lower_builtin(At.key, StreamsType, types.VarArg(types.Any))
def lower_at(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    streams = context.make_helper(builder, signature.args[0], arguments[0])
    for kind, label in zip(signature.args[1:], arguments[1:], strict=True):
        after = after_integer if isinstance(kind, types.Integer) else after_text
        if isinstance(kind, types.StringLiteral):
            after, kind, label = after_digest, types.uint64, WORD(text_digest(kind.literal_value))
        call = types.uint64(types.uint64, kind)
        streams.key = context.compile_internal(builder, after, call, (streams.key, label))
    context.nrt.incref(builder, signature.args[0], arguments[0])
    return streams._getvalue()
