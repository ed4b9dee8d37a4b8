"""How ParallelSampler and monte_carlo scale with threads, and what a small draw pays.

python benchmarks/scaling.py [--size 100000000] [--repeats 3] [--json]
"""

import argparse
import json
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from jobs.barrier import DAYS, knock_out
from turns import least_seconds

import randlab
from randlab.parallel import ParallelSampler, monte_carlo

SHAPE = 2.5
SMALL_SIZES = (1, 100, 1000, 10_000, 100_000)


def gammas(rng, count):
    return rng.gamma(SHAPE, size=count)


def mean_of(f, threads, size):
    with ThreadPoolExecutor(threads) as executor:
        monte_carlo(f, size, seed=1, executor=executor)


def scaling(size, repeats):
    cores = ParallelSampler().threads
    counts = sorted({cores, *(2**power for power in range(cores.bit_length()))})
    trial = randlab.trial(knock_out)
    jobs = {
        "ParallelSampler": [partial(gammas, ParallelSampler(1, count), size) for count in counts],
        "monte_carlo": [partial(mean_of, gammas, count, size) for count in counts],
        "a barrier trial": [partial(mean_of, trial, count, size // DAYS) for count in counts],
    }
    for name, calls in jobs.items():
        times = least_seconds(calls, repeats, timer=time.perf_counter)
        for count, seconds in zip(counts, times, strict=True):
            yield {
                "call": name,
                "threads": count,
                "seconds": seconds,
                "speedup": times[0] / seconds,
            }


def small_draws(repeats):
    for size in SMALL_SIZES:
        calls = [partial(gammas, rng, size) for rng in (randlab.default_rng(1), ParallelSampler(1))]
        number = 10**6 // (size + 500)
        plain, parallel = least_seconds(calls, 3 * repeats, number, time.perf_counter)
        yield {"size": size, "sampler_us": 1e6 * plain, "parallel_us": 1e6 * parallel}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--size", type=int, default=10**8, help="gamma draws in the large runs")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--json", action="store_true")
    options = parser.parse_args()
    large, small = list(scaling(options.size, options.repeats)), list(small_draws(options.repeats))
    if options.json:
        print(
            json.dumps({"isa": randlab.isa(), "size": options.size, "large": large, "small": small})
        )
        return
    print(f"{options.size:,} draws of gamma({SHAPE}), {randlab.isa()}")
    print(f"{'':16}{'threads':>8}{'seconds':>9}{'speedup':>9}")
    for row in large:
        print("{call:16}{threads:8}{seconds:9.3f}{speedup:9.2f}".format(**row))
    print(f"\n{'size':>8}{'Sampler':>10}{'Parallel':>10}  (microseconds per call)")
    for row in small:
        print("{size:8}{sampler_us:10.1f}{parallel_us:10.1f}".format(**row))


if __name__ == "__main__":
    main()
