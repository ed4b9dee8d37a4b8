"""Time randlab against NumPy's PCG64 and any installed peers.

The peers come with: pip install 'randlab[bench]'
"""

import argparse

import randlab
from randlab.cli import _arguments
from randlab.cli._output import progress_bar, show, show_json


def configure(parser: argparse.ArgumentParser) -> None:
    _arguments.add_json(parser)


def run(arguments: argparse.Namespace) -> int:
    with progress_bar("timing") as progress:
        results = randlab.bench.compare(
            cases=randlab.bench.HEADLINE, sizes=(65536,), progress=progress
        )
    if arguments.json:
        show_json(results.as_dict())
    else:
        show(results.table())
    return 0
