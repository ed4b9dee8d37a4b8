"""Write raw 32-bit words, little-endian, for an outside battery.

examples:
  randlab stream --seed 1 | dieharder -g 200 -a
  randlab stream lcg a=69069 c=1 m=2**32 --seed 1 | dieharder -g 200 -d 0
  randlab stream --children 16 --seed 1 -n 1e6 > interleaved.bin
"""

import argparse
import contextlib
import sys
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

import randlab
from randlab._checks import integer
from randlab.cli import _arguments, _engines

# A block stays in the cache between being drawn and being written.
BLOCK_WORDS = 2**16
PIPE_BYTES = 2**20
MOST_CHILDREN = 4096


def configure(parser: argparse.ArgumentParser) -> None:
    default = _engines.DEFAULT
    parser.add_argument(
        "engine", metavar="ENGINE", nargs="?", default=default, help=f"default: {default}"
    )
    parser.add_argument("pairs", nargs="*", default=[], metavar="NAME=VALUE", help="its parameters")
    _engines.add_seeding(parser)
    parser.add_argument("-n", type=_arguments.count, help="words (default: until the pipe closes)")
    parser.add_argument(
        "--children",
        type=_arguments.count,
        metavar="K",
        help="take one word in turn from each of K spawned engines",
    )


def run(arguments: argparse.Namespace) -> int:
    engine, facts = _engines.build(arguments.engine, arguments.pairs, arguments)
    if sys.stdout.isatty():
        raise ValueError("the stream is binary; pipe it to a program or a file")
    engines = [engine]
    if arguments.children is not None:
        engines = engine.spawn(integer("--children", arguments.children, 1, MOST_CHILDREN))
    samplers = [randlab.Sampler(each) for each in engines]
    _engines.report_chosen_seed(arguments, facts)
    _widen_pipe()
    remaining = np.inf if arguments.n is None else arguments.n
    while remaining > 0:
        words = _next_words(samplers)[: int(min(remaining, sys.maxsize))]
        sys.stdout.buffer.write(words.data)
        remaining -= words.size
    return 0


def _next_words(samplers: Sequence[np.random.Generator]) -> NDArray[np.uint32]:
    each = max(256, BLOCK_WORDS // len(samplers))
    columns = [np.frombuffer(sampler.bytes(4 * each), "<u4") for sampler in samplers]
    return columns[0] if len(columns) == 1 else np.stack(columns, axis=1).ravel()


def _widen_pipe() -> None:
    """With Linux's default of 64 KiB, the two ends spend their time waking each other."""
    if sys.platform == "linux":
        import fcntl

        with contextlib.suppress(OSError):
            fcntl.fcntl(sys.stdout.fileno(), fcntl.F_SETPIPE_SZ, PIPE_BYTES)
