"""Time whole simulations on one core, on randlab and on its rivals. It needs the bench extra."""

import argparse
import os
import time
from importlib import import_module
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

JOBS = (
    *("queue", "heston", "option", "epidemic", "gibbs", "bootstrap", "barrier", "gillespie"),
    *("agents", "markov", "copula"),
)
OTHER_JOBS = ("unequal",)
SEEDS = range(1, 5)


class Race(NamedTuple):
    """Seconds."""

    ours: float
    draws: float
    rivals: dict[str, float]

    @property
    def toughest(self):
        return min(self.rivals, key=self.rivals.get)

    @property
    def gain(self):
        return self.rivals[self.toughest] / self.ours


def race(job, rounds):
    """The versions take turns, and keep their best time for each seed, so none pays to compile."""
    versions = {"randlab": job.ours, "draws": job.draws} | job.rivals
    times = {name: {seed: [] for seed in SEEDS} for name in versions}
    for _ in range(rounds):
        for seed in SEEDS:
            for name, run in versions.items():
                began = time.perf_counter()
                answer = run(seed)
                if name != "draws" and not abs(float(answer) - job.known) <= job.tolerance:
                    raise SystemExit(f"{job.title}, {name}: {answer} should be {job.known}")
                times[name][seed].append(time.perf_counter() - began)
    best = {name: sum(map(min, each.values())) / len(SEEDS) for name, each in times.items()}
    return Race(best.pop("randlab"), best.pop("draws"), best)


def print_table(races):
    print("| Job | randlab, ms | Drawing | Toughest rival | Gain | Gain on the other rivals |")
    print("|---|--:|--:|---|--:|---|")
    for title, each in races.items():
        others = "; ".join(
            f"{name} {seconds / each.ours:.1f}"
            for name, seconds in each.rivals.items()
            if name != each.toughest
        )
        print(
            f"| {title} | {1000 * each.ours:.1f} | {each.draws / each.ours:.0%} | {each.toughest} "
            f"| {each.gain:.2f} | {others} |"
        )
    print(f"| geometric mean | | | | {geometric_mean(r.gain for r in races.values()):.2f} | |")


def draw_chart(races, path):
    from matplotlib.figure import Figure

    chart = Figure(figsize=(8, 3.8), layout="constrained")
    axes = chart.subplots()
    titles, ranked = zip(*sorted(races.items(), key=lambda item: item[1].gain), strict=True)
    bars = axes.barh(titles, [each.gain for each in ranked], 0.7, color="#c2410c")
    labels = [f"{each.gain:.1f}× {each.toughest}" for each in ranked]
    axes.bar_label(bars, labels, padding=3, fontsize=9)
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set_xlim(0, 1.4 * ranked[-1].gain)
    axes.set_xlabel("how many times sooner the job ends than on its toughest rival, on one core")
    axes.spines[["top", "right", "left"]].set_visible(False)
    chart.savefig(path, dpi=110)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", nargs="+", choices=JOBS + OTHER_JOBS, default=JOBS)
    parser.add_argument("--rounds", type=int, default=3, choices=range(2, 100), metavar="N")
    parser.add_argument("--chart", type=Path, help="draw the gains into this picture")
    options = parser.parse_args()
    if hasattr(os, "sched_setaffinity"):  # before any library starts its threads
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    jobs = [import_module(f"jobs.{name}").JOB for name in options.jobs]
    races = {job.title: race(job, options.rounds) for job in jobs}
    print_table(races)
    if options.chart:
        draw_chart(races, options.chart)


if __name__ == "__main__":
    main()
