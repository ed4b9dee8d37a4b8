"""Rank distributions for a column of measurements.

The file may be CSV or other text, a workbook (xlsx, xls, ods) or .npy, of up to
256 MB and 5 million rows.

examples:
  randlab fit service_times.csv
  randlab fit calls.xlsx --column duration --plot fit.png
"""

import argparse
from typing import TYPE_CHECKING, Any

import randlab
from randlab.cli import _account, _arguments
from randlab.cli._output import figure_file, printable, progress_bar, say, show, show_json
from randlab.cli.reading import Column, read_column

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LONGEST_LABEL = 40


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="'-' is standard input")
    parser.add_argument(
        "--plot", metavar="FILE", help="draw the best law against the data (.png, .pdf, .svg)"
    )
    _arguments.add_json(parser)
    _arguments.add_reading(parser)


def run(arguments: argparse.Namespace) -> int:
    with figure_file(arguments.plot, width=14) as figure:
        with progress_bar("reading"):
            column = read_column(arguments.file, _arguments.reading_options(arguments))
        if not arguments.json:
            _account.describe(column)
        with progress_bar("fitting"):
            ranking = randlab.distributions.rank_fits(column.values)
            best = ranking[0].law
            if figure:
                _draw(figure, column, best)
    # Only the law's name and numbers enter the code: nothing that the file spelt.
    code = f"from randlab.distributions import {type(best).__name__}; x = {best!r}.sample(1000)"
    if arguments.json:
        fits = [
            {
                "law": type(fit.law).__name__,
                "parameters": dict(fit.law.parameters),
                "aic": fit.aic,
                "ks": fit.ks,
                "anderson_darling": fit.anderson_darling,
            }
            for fit in ranking
        ]
        found = {"fits": fits, "skipped": dict(ranking.skipped), "python": code}
        show_json(_account.as_dict(arguments.file, column) | found)
    else:
        show(ranking)
        say("To sample the best:")
        say(code)
    return 0


def _draw(figure: "Figure", column: Column, law: Any) -> None:
    histogram, cdf, qq = figure.subplots(1, 3)
    randlab.plot.histogram(column.values, law, ax=histogram)
    randlab.plot.cdf(column.values, law, ax=cdf)
    randlab.plot.qq(column.values, law, ax=qq)
    for axes in (histogram, cdf):
        axes.set_xlabel(printable(column.name)[:LONGEST_LABEL], parse_math=False)
