"""Write modular.json: what R, GSL, glibc and C++ give for the generators that work modulo m.

It needs Rscript, g++ and GSL. Each stream is kept as its first values and a hash of them all.
"""

import hashlib
import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np

DEPTH = 10_000

R_KINDS = {
    "WichmannHill": "Wichmann-Hill",
    "MarsagliaMulticarry": "Marsaglia-Multicarry",
    "SuperDuper": "Super-Duper",
    "MRG32k3a": "L'Ecuyer-CMRG",
}
# Starts at the edges. The first outputs include 0 and 2**32 - 1, which R keeps inside (0, 1).
R_EDGES = {
    "WichmannHill": [[1, 1, 1], [30268, 30306, 30322]],
    "MarsagliaMulticarry": [[-1, -1], [-65536, -65536], [1872166913, -1179647999]],
    "SuperDuper": [[1, 1], [-1, -1]],
    "MRG32k3a": [[12345] * 6, [0, 0, 1, 0, 1, 0], [-210] * 3 + [-22854] * 3],
}

PROGRAM = r"""
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <gsl/gsl_rng.h>

template <class Engine> void print(unsigned long seed, int n) {
    Engine engine(seed);
    while (n--) printf("%lu\n", (unsigned long)engine());
}
template <unsigned long a, unsigned long c, unsigned long m>
using lcg = std::linear_congruential_engine<unsigned long, a, c, m>;

int main(int, char **arguments) {
    std::string name = arguments[1];
    long seed = atol(arguments[2]);
    int n = atoi(arguments[3]);
    if (name == "minstd_rand0") print<std::minstd_rand0>(seed, n);
    if (name == "minstd_rand") print<std::minstd_rand>(seed, n);
    if (name == "mmix") print<lcg<6364136223846793005, 1442695040888963407, 0>>(seed, n);
    if (name == "mersenne61") print<lcg<437799614237992725, 7, (1UL << 61) - 1>>(seed, n);
    if (name == "drand48")
        for (srand48(seed); n--;) printf("%a\n", drand48());
    for (auto type : {gsl_rng_mrg, gsl_rng_knuthran2, gsl_rng_randu})
        if (name == type->name) {
            gsl_rng *engine = gsl_rng_alloc(type);
            for (gsl_rng_set(engine, seed); n--;) printf("%lu\n", gsl_rng_get(engine));
        }
}
"""


def output(*command):
    words = [str(word) for word in command]
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout.split()


def case(source, engine, start, printed, **parameters):
    uniform = printed[0].startswith("0x")
    values = [float.fromhex(word) if uniform else int(word) for word in printed]
    digest = hashlib.sha256(np.array(values, "<f8" if uniform else "<u8").tobytes()).hexdigest()
    return {
        "source": source,
        "engine": engine,
        "start": start,
        "parameters": parameters,
        "draws": "uniform" if uniform else "raw",
        "first": values[:3],
        "sha256": digest,
    }


def r(engine, start, code):
    """Run `code` after set.seed(start), or with the state `start`."""
    set_up = f'suppressWarnings(RNGkind("{R_KINDS[engine]}")); '
    if isinstance(start, int):
        set_up += f"set.seed({start}); "
    else:
        set_up += f"set.seed(1); .Random.seed[-1] <- as.integer(c({str(start)[1:-1]})); "
    return output("Rscript", "-e", set_up + code)


def r_cases():
    code = f'cat(.Random.seed[-1], sprintf("%a", runif({DEPTH})), .Random.seed[-1])'
    for engine, edges in R_EDGES.items():
        size = len(edges[0])
        for start in [1, 2026, *edges]:
            printed = r(engine, start, code)
            first, last = ([int(x) for x in part] for part in (printed[:size], printed[-size:]))
            yield case("R", engine, first, printed[size:-size]) | {"end": last}


def r_jumps():
    for start in R_EDGES["MRG32k3a"]:
        jumps = {"start": start}
        for name in ("nextRNGStream", "nextRNGSubStream"):
            code = f"s <- .Random.seed; for (i in 1:3) s <- parallel::{name}(s); cat(s[-1])"
            jumps[f"{name} three times"] = [int(x) for x in r("MRG32k3a", start, code)]
        yield jumps


def compiled_cases(program):
    for seed in (1, 12345, 2**31 - 2):
        for source, name, engine, parameters in [
            ("C++", "minstd_rand0", "MINSTD", {}),
            ("C++", "minstd_rand", "MINSTD", {"a": 48271}),
            ("C++", "mmix", "LCG", {}),
            ("C++", "mersenne61", "LCG", {"a": 437799614237992725, "c": 7, "m": 2**61 - 1}),
            ("GSL", "randu", "RANDU", {}),
        ]:
            yield case(source, engine, seed, output(program, name, seed, DEPTH), **parameters)
        # GSL's first outputs are the history from which the others follow.
        for name, engine, order in [("mrg", "MRG", 5), ("knuthran2", "Knuth39", 2)]:
            printed = output(program, name, seed, DEPTH + order)
            yield case("GSL", engine, [int(x) for x in printed[:order]], printed[order:])
    for seed in (0, 42, -1, 2**40 + 5):
        yield case("glibc", "Rand48", seed, output(program, "drand48", seed, DEPTH))


def lines(rows):
    return "[\n" + ",\n".join(json.dumps(row) for row in rows) + "\n]"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(folder, "streams.cpp"), Path(folder, "streams")
        source.write_text(PROGRAM)
        output("g++", source, "-o", program, "-lgsl", "-lgslcblas")
        streams = [*r_cases(), *compiled_cases(program)]
    Path(__file__).with_name("modular.json").write_text(
        f'{{"depth": {DEPTH}, "streams": {lines(streams)}, "jumps": {lines(r_jumps())}}}\n'
    )
