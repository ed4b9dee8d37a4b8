"""Rank distributions for a column of measurements.

The file may be CSV or other text, a workbook (xlsx, xls, ods) or .npy, of up to
256 MB and 5 million rows.

examples:
  randlab fit service_times.csv
  randlab fit calls.xlsx --column duration --plot fit.png
"""

import argparse
import re
from typing import TYPE_CHECKING, Any

import randlab
from randlab.cli import _account, _arguments
from randlab.cli._files import figure_file
from randlab.cli._output import printable, progress_bar, say, show, show_json, table
from randlab.cli.reading import Column, read_column

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from randlab.distributions import Law, RankedFit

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
    if arguments.json:
        found = {
            "fits": [_fit_as_dict(fit) for fit in ranking],
            "skipped": ranking.skipped,
            "python": _code(best),
        }
        show_json(_account.as_dict(arguments.file, column) | found)
        return 0
    rows = [
        (str(fit.law), f"{fit.aic:.1f}", f"{fit.ks:.4f}", f"{fit.anderson_darling:.2f}")
        for fit in ranking
    ]
    ranked = table(None, ("law", "AIC", "KS", "AD"), rows)
    ranked.caption = "Less is better. KS: Kolmogorov-Smirnov; AD: Anderson-Darling."
    for figures in ranked.columns[1:]:
        figures.justify, figures.no_wrap = "right", True
    show(ranked)
    for name, reason in ranking.skipped.items():
        say(f"Skipped {name}: {reason}")
    say("To sample the best:")
    say(_code(best))
    return 0


def _code(law: "Law") -> str:
    """Only the law's name and numbers enter the code: nothing that the file spelt."""
    classes = ", ".join(re.findall(r"([A-Z]\w*)\(", repr(law)))
    return f"from randlab.distributions import {classes}; x = {law!r}.sample(1000)"


def _law_as_dict(law: "Law") -> dict[str, Any]:
    parameters = {
        name: _law_as_dict(value) if isinstance(value, randlab.distributions.Law) else value
        for name, value in law.parameters.items()
    }
    return {"law": type(law).__name__, "parameters": parameters}


def _fit_as_dict(fit: "RankedFit") -> dict[str, Any]:
    scores = ("log_likelihood", "aic", "ks", "anderson_darling")
    return _law_as_dict(fit.law) | {score: getattr(fit, score) for score in scores}


def _draw(figure: "Figure", column: Column, law: "Law") -> None:
    histogram, cdf, qq = figure.subplots(1, 3)
    randlab.plot.histogram(column.values, law, ax=histogram)
    randlab.plot.cdf(column.values, law, ax=cdf)
    randlab.plot.qq(column.values, law, ax=qq)
    for axes in (histogram, cdf):
        axes.set_xlabel(printable(column.name)[:LONGEST_LABEL], parse_math=False)
