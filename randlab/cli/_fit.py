"""Find a law for a column of measurements, and say whether it fits.

The file may be CSV or other text, a workbook (xlsx, xls, ods) or .npy, of up to
256 MB and 5 million rows. Values may be rounded, censored (6+, <0.5) or tallied.

examples:
  randlab fit service_times.csv
  randlab fit calls.xlsx --column duration --plot fit.png
  randlab fit claims.csv --counts policies --all
  randlab fit lifetimes.csv --event failed
  randlab fit claims.csv --truncated 500 none
  randlab fit arrivals.csv --gaps
"""

import argparse
import math
import re
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

import randlab
from randlab._types import Floats
from randlab.cli import _account, _arguments, reading
from randlab.cli._files import figure_file
from randlab.cli._output import printable, progress_bar, say, show, show_json, table
from randlab.cli.reading import Column

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from randlab.distributions import Law, RankedFit, Ranking
    from randlab.distributions._data.observations import Observations

LONGEST_LABEL = 40
FEW_BEST = 5
# With fewer observations than this, most wrong laws pass the verdict too.
FEW_OBSERVATIONS = 50
# The printed Empirical law lists about so many values: close to the data, and few enough to paste.
EMPIRICAL_GAPS, TAIL_RANKS, WIDEST_GAPS = 100, 20, 8
# It keeps the tails out to one in so many.
MOST_RANKS = 10**6
# A share of the data beyond the last value seen is worth a warning from this size on.
HIDDEN_SHARE = 0.01


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="'-' is standard input")
    parser.add_argument(
        "--all", action="store_true", help="show every law, and why others were skipped"
    )
    parser.add_argument(
        "--resolution",
        type=float,
        metavar="STEP",
        help="the step that values were rounded to, or 0 for none (default: found from them)",
    )
    parser.add_argument(
        "--truncated",
        nargs=2,
        type=bound,
        metavar=("LOW", "HIGH"),
        help="values outside these were never recorded; either may be 'none'",
    )
    parser.add_argument(
        "--plot", metavar="FILE", help="draw the best law against the data (.png, .pdf, .svg)"
    )
    _arguments.add_json(parser)
    reading.add_options(parser, fitting=True)


def bound(text: str) -> float | None:
    return None if text.lower() == "none" else float(text)


def run(arguments: argparse.Namespace) -> int:
    with figure_file(arguments.plot, width=14) as figure:
        with progress_bar("reading") as progress:
            options = reading.options_from(arguments)
            column = reading.read_column(arguments.file, options, progress=progress)
        if not arguments.json:
            _account.describe(column)
        account, name = _account.as_dict(arguments.file, column), column.name
        # A duration is never a count, even in whole seconds.
        discrete = False if column.unit == "seconds" else None
        with progress_bar("fitting") as progress:
            observed = _observations(column)
            del column
            ranking = randlab.distributions.rank_fits(
                observed,
                discrete=discrete,
                resolution=arguments.resolution,
                truncated=arguments.truncated,
                progress=progress,
            )
            seen, cautions = ranking[0].law, _cautions(observed, ranking)
            if arguments.truncated:
                seen = randlab.distributions.Truncated(seen, *arguments.truncated)
                cautions.append(
                    "The laws are those before truncation. The best puts "
                    f"{-math.expm1(seen._part.log_mass):.0%} of its mass where nothing was "
                    f"recorded, which is a guess. The recorded values follow {seen}."
                )
            if figure:
                _draw(figure, observed, seen, name)
    code = _code(ranking[0].law) if ranking.adequate else _empirical_code(observed)
    if arguments.json:
        found = {
            "adequate": ranking.adequate,
            "cautions": cautions,
            "resolution": ranking.resolution,
            "fits": [_fit_as_dict(fit) for fit in ranking],
            "skipped": ranking.skipped,
            "python": code,
        }
        show_json(account | found)
    else:
        _report(ranking, cautions, arguments.all)
        say(code)
    return 0


def _observations(column: Column) -> "Observations":
    """The column's observations. Its bounds are freed first, which counts with millions of rows."""
    # SciPy loads only once there is something to fit.
    from randlab.distributions._data.observations import Observations

    censored = _take_censored(column)
    observed = Observations.of_values(column.values, column.counts)
    if column.resolution is not None:
        steps = np.zeros(observed.values.size)
        np.maximum.at(steps, np.searchsorted(observed.values, column.values), column.resolution)
        observed = observed.rounded(steps)
    if censored:
        return observed.with_censored(*censored)
    return replace(observed, given=column.values if column.counts is None else None)


def _take_censored(column: Column) -> tuple[Floats, Floats, Floats] | None:
    """Remove the censored cells from the column, and give their bounds and counts."""
    if column.lower is None or column.upper is None or column.inclusive is None:
        return None
    exact = column.lower == column.upper
    low, high, inclusive = column.lower[~exact], column.upper[~exact], column.inclusive[~exact]
    counts = np.ones(low.size) if column.counts is None else column.counts[~exact].astype(float)
    column.lower = column.upper = column.inclusive = None
    column.values = column.values[exact]
    column.counts = None if column.counts is None else column.counts[exact]
    column.resolution = None if column.resolution is None else column.resolution[exact]
    # An interval holds its upper bound but not its lower. Only a law of counts can tell.
    np.nextafter(low, -np.inf, out=low, where=np.isinf(high) & inclusive)
    np.nextafter(high, -np.inf, out=high, where=np.isinf(low) & ~inclusive)
    return low, high, counts


def _report(ranking: "Ranking", cautions: list[str], everything: bool) -> None:
    best = ranking[0]
    say(f"The best law fits: {best.law}." if ranking.adequate else ranking.warning)
    for caution in cautions:
        say(caution)
    if ranking.resolution and not best.law.discrete:
        say(f"The values were taken as rounded (finest step: {ranking.resolution:g}).")
    shown = ranking if everything else ranking[:FEW_BEST]
    rows = [
        (str(fit.law), f"{fit.aic:.1f}", f"{fit.ks:.4f}", f"{fit.anderson_darling:.2f}")
        for fit in shown
    ]
    ranked = table(None, ("law", "AIC", "KS", "AD"), rows)
    ranked.caption = "Less is better. KS: Kolmogorov-Smirnov; AD: Anderson-Darling."
    for figures in ranked.columns[1:]:
        figures.justify, figures.no_wrap = "right", True
    show(ranked)
    if everything:
        for name, reason in ranking.skipped.items():
            say(f"Skipped {name}: {reason}")
    elif others := len(ranking) - len(shown) + len(ranking.skipped):
        say(f"--all shows {others} more that ranked lower or could not be fitted.")
    say("To sample the best:" if ranking.adequate else "To sample the data's own distribution:")


def _cautions(observed: "Observations", ranking: "Ranking") -> list[str]:
    """What the verdict cannot see."""
    from randlab.distributions._data.empirical_cdf import EmpiricalCdf

    cautions = []
    seen = observed.located or observed.total
    if ranking.adequate and seen < FEW_OBSERVATIONS:
        which = "values" if seen == observed.total else "uncensored values"
        cautions.append(f"With only {seen:.0f} {which}, many other laws would fit too.")
    if observed.censored.size:
        estimate = EmpiricalCdf.of(observed)
        for share, side, end in (
            (estimate.hidden_below, "below", estimate.ends[0]),
            (1 - estimate.levels[-1], "above", max(estimate.ends[-1], observed.low.max())),
        ):
            if share >= HIDDEN_SHARE:
                there = (
                    "the law is a guess there"
                    if ranking.adequate
                    else "Empirical draws the limit for them"
                )
                cautions.append(f"Censoring hides the {share:.0%} {side} {end:g}: {there}.")
    return cautions


def _code(law: "Law") -> str:
    """Only the law's name and numbers enter the code: nothing that the file spelt."""
    classes = ", ".join(re.findall(r"([A-Z]\w*)\(", repr(law)))
    return f"from randlab.distributions import {classes}; x = {law!r}.sample(1000)"


def _empirical_code(observed: "Observations") -> str:
    """Code that needs no file: `Empirical` of the values, or of a line through some if many."""
    from randlab.distributions._data.empirical_cdf import EmpiricalCdf

    estimate, size = EmpiricalCdf.of(observed), min(observed.size, MOST_RANKS)
    ranks, levels = None, np.linspace(0, 1, size)
    if size > EMPIRICAL_GAPS + 1:
        ranks = _telling_ranks(estimate.quantiles((np.arange(size) + 0.5) / size))
        levels = (ranks + 0.5) / size
    knots = estimate.quantiles(levels)
    hidden = levels > estimate.levels[-1] + 1e-9
    knots[hidden] = observed.low.max(initial=knots[-1])
    if knots[0] == knots[-1]:
        knots[[0, -1]] = estimate.starts[0], observed.low.max(initial=estimate.ends[-1])
    digits = next(
        digits
        for digits in range(6, 18)
        if len({f"{knot:.{digits}g}" for knot in knots}) == np.unique(knots).size or digits == 17
    )
    listed = f"[{', '.join(f'{knot:.{digits}g}' for knot in knots)}]"
    imports = "from randlab.distributions import Empirical"
    if ranks is not None:  # Each value stands in the middle of its share, which keeps the mean.
        listed = f"np.interp(np.arange(-0.5, {size}, 0.5), {ranks.tolist()}, {listed})"
        imports = f"import numpy as np; {imports}"
    rounding = ".round()" if observed.is_whole else ""
    return f"{imports}; x = Empirical({listed}).sample(1000){rounding}"


def _telling_ranks(ascending: Floats) -> Any:
    """Evenly spread ones, ever closer ones towards each end, and those beside the widest gaps."""
    last = ascending.size - 1
    tail = np.geomspace(1, last / 10, TAIL_RANKS)
    widest = np.argsort(np.diff(ascending))[-WIDEST_GAPS:]
    even = np.linspace(0, last, EMPIRICAL_GAPS // 2 + 1)
    return np.unique(np.rint([*even, *tail, *(last - tail), *widest, *(widest + 1)]).astype(int))


def _law_as_dict(law: "Law") -> dict[str, Any]:
    parameters = {
        name: _law_as_dict(value) if isinstance(value, randlab.distributions.Law) else value
        for name, value in law.parameters.items()
    }
    return {"law": type(law).__name__, "parameters": parameters}


def _fit_as_dict(fit: "RankedFit") -> dict[str, Any]:
    scores = ("log_likelihood", "aic", "ks", "anderson_darling", "adequate")
    return _law_as_dict(fit.law) | {score: getattr(fit, score) for score in scores}


def _draw(figure: "Figure", observed: "Observations", law: "Law", name: str) -> None:
    histogram, cdf, qq = figure.subplots(1, 3)
    randlab.plot.histogram(observed, law, ax=histogram)
    randlab.plot.cdf(observed, law, ax=cdf)
    randlab.plot.qq(observed, law, ax=qq)
    for axes in (histogram, cdf):
        axes.set_xlabel(printable(name)[:LONGEST_LABEL], parse_math=False)
