"""Print the battery's verdict on every engine, or measure its false alarms, as Markdown."""

import argparse
import warnings
from collections import defaultdict

import numpy as np
from scipy import stats

import randlab
from randlab import quality

ENGINES = {**randlab.ENGINES, "PCG64": np.random.PCG64}
GOOD_ENGINES = ("Xoshiro256x8", "MRG32k3a", "PCG64")
LEVELS = (1e-2, 1e-3, 1e-4, 1e-5)


def verdicts(arguments: argparse.Namespace) -> None:
    warnings.simplefilter("ignore", randlab.ShortPeriodWarning)
    print("| Engine | Verdict | Tests failed |\n|---|---|---|")
    for name in arguments.engines:
        report = quality.battery(ENGINES[name](1), arguments.level)
        failed = [result.name.replace(",", "") for result in report.failures]
        listed = ", ".join(failed) if len(failed) < 7 else f"{len(failed)} of {len(report.results)}"
        print(f"| `{name}` | {'pass' if report.passed else 'fail'} | {listed} |", flush=True)


def false_alarms(arguments: argparse.Namespace) -> None:
    summarise([good_run(seed, arguments.size) for seed in range(arguments.runs)])


def good_run(seed: int, size: int | None) -> quality.Report:
    rng = np.random.Generator(ENGINES[GOOD_ENGINES[seed % len(GOOD_ENGINES)]](seed))
    return quality.battery(rng.random(size) if size else rng)


def summarise(reports: list[quality.Report]) -> None:
    pvalues, tails, alarms = defaultdict(list), [], 0
    for report in reports:
        alarms += not report.passed
        for result in report.results:
            pvalues[result.name].append(result.pvalue)
            tails += [result.as_bad, result.as_good]
    print(f"{alarms} of {len(reports)} batteries failed; ", end="")
    print(f"{len(tails) * LEVELS[-1]:.2g} expected\n")
    print("| Chance under | Seen | Expected |\n|---|---|---|")
    for level in LEVELS:
        print(f"| {level:g} | {sum(tail < level for tail in tails)} | {level * len(tails):.4g} |")
    print("\n| Test | Uniformity of its p-values (Kolmogorov-Smirnov p) |\n|---|---|")
    for name, values in pvalues.items():
        print(f"| {name} | {stats.kstest(values, 'uniform').pvalue:.3f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    command = commands.add_parser("verdicts")
    command.add_argument("--level", choices=("quick", "long"), default="quick")
    command.add_argument("--engines", nargs="+", choices=ENGINES, default=list(ENGINES))
    command.set_defaults(run=verdicts)
    command = commands.add_parser("false-alarms")
    command.add_argument("--runs", type=int, default=100)
    command.add_argument("--size", type=int, help="test arrays of this size, not the engines")
    command.set_defaults(run=false_alarms)
    arguments = parser.parse_args()
    arguments.run(arguments)


if __name__ == "__main__":
    main()
