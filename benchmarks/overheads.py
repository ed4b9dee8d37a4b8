"""What importing randlab costs, and what very large results do."""

import resource
import subprocess
import sys
import time

import numpy as np

import randlab

IMPORT = """
import time, {first}
start = time.perf_counter()
import randlab
print(time.perf_counter() - start)
"""


def import_ms(first: str) -> float:
    command = [sys.executable, "-c", IMPORT.format(first=first)]
    return 1e3 * min(float(subprocess.check_output(command)) for _ in range(9))


def large_draw(rng: np.random.Generator, size: int) -> tuple[float, int]:
    """ns per value, and page faults."""
    faults = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
    start = time.perf_counter()
    rng.standard_normal(size)
    seconds = time.perf_counter() - start
    return 1e9 * seconds / size, resource.getrusage(resource.RUSAGE_SELF).ru_minflt - faults


def main() -> None:
    for first in ("numpy", "numpy.random"):
        print(f"import randlab after {first}: {import_ms(first):.1f} ms")
    generators = {"randlab": randlab.default_rng(1), "NumPy": np.random.default_rng(1)}
    sizes = (10**7, 10**8)
    rounds = [
        {(name, size): large_draw(rng, size) for name, rng in generators.items() for size in sizes}
        for _ in range(3)
    ]
    for name, size in rounds[0]:
        ns, faults = min(turn[name, size] for turn in rounds)
        print(f"{name}, {size:.0e} normals: {ns:.2f} ns per value, {faults:,} page faults")


if __name__ == "__main__":
    main()
