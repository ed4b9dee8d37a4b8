"""Time randlab.compat.R and R itself on the same calls. Needs Rscript.

python benchmarks/compat.py [--size 500000] [--kind Mersenne-Twister] [--only rgamma]
"""

import argparse
import subprocess
import timeit

import numpy as np

from randlab.compat import R

REPEATS = 3
# Each is valid in both languages. n is the size, and w and v hold 50 and 5,000 weights.
VECTOR_CALLS = [
    "runif(n)",
    "rnorm(n)",
    "rnorm(n, w, 2)",
    "rexp(n)",
    "rgamma(n, 0.5)",
    "rgamma(n, 2.5)",
    "rgamma(n, w)",
    "rchisq(n, 5)",
    "rt(n, 5)",
    "rbeta(n, 2, 3)",
    "rbeta(n, 0.5, 0.5)",
    "rbinom(n, 20, 0.3)",
    "rbinom(n, 1000, 0.3)",
    "rpois(n, 4)",
    "rpois(n, 9.5)",
    "rpois(n, 100)",
    "rgeom(n, 0.2)",
    "rlnorm(n)",
    "rweibull(n, 2)",
    "rcauchy(n)",
    "rlogis(n)",
    "sample(n)",
    "sample(1e9, n)",
    "sample(1000, n, TRUE)",
    "sample(50, n, TRUE, w)",
    "sample(5000, n, TRUE, v)",
]
SHORT_CALLS = {"rnorm(1)": 20_000, "rpois(1, 4)": 20_000, "sample(10)": 10_000}
LOOPS = dict.fromkeys(VECTOR_CALLS, 1) | SHORT_CALLS | {"sample(5000, 2500, FALSE, v)": 2}


def seconds_in_r(calls: list[str], size: int, kind: str) -> list[float]:
    script = f'set.seed(1, "{kind}"); n <- {size}; w <- 1:50 / 1; v <- 1:5000 / 1\n'
    for call in calls:
        script += (
            f"f <- function() for (i in 1:{LOOPS[call]}) {call}\n"
            f"cat(min(replicate({REPEATS}, {{ t <- Sys.time(); f(); "
            'as.double(Sys.time() - t, units = "secs") })), "\\n")\n'
        )
    printed = subprocess.check_output(["Rscript", "--vanilla", "-"], input=script, text=True)
    return [float(word) for word in printed.split()]


def seconds_here(call: str, size: int, kind: str) -> float:
    names = {"r": R(1, kind), "n": size, "w": np.arange(1.0, 51), "v": np.arange(1.0, 5001)}
    names |= {"TRUE": True, "FALSE": False}
    return min(timeit.repeat(f"r.{call}", globals=names, number=LOOPS[call], repeat=REPEATS))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--size", type=int, default=500_000)
    parser.add_argument("--kind", default="Mersenne-Twister")
    parser.add_argument("--only", default="", help="time the calls that contain this text")
    args = parser.parse_args()
    calls = [call for call in LOOPS if args.only in call]

    print(f"{'ns per value, or per call without n':36}{'R':>12}{'randlab':>12}{'ratio':>8}")
    for call, theirs in zip(calls, seconds_in_r(calls, args.size, args.kind), strict=True):
        ours = seconds_here(call, args.size, args.kind)
        unit = 1e9 / (args.size if call in VECTOR_CALLS else LOOPS[call])
        print(f"{call:36}{theirs * unit:12.1f}{ours * unit:12.1f}{theirs / ours:8.2f}")


if __name__ == "__main__":
    main()
