"""Write lagged.json from R, GSL, glibc and C++, which must be installed."""

import ctypes
import ctypes.util
import hashlib
import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np

DEPTH = 10_000
gsl = ctypes.CDLL(ctypes.util.find_library("gsl"))
gsl.gsl_rng_alloc.restype = ctypes.POINTER(ctypes.c_void_p)
gsl.gsl_rng_state.restype = ctypes.POINTER(ctypes.c_ulong)
gsl.gsl_rng_get.restype = ctypes.c_ulong
libc = ctypes.CDLL("libc.so.6")
libc.random.restype = ctypes.c_long
# The C library keeps a pointer to its state.
UNIX_STATE = ctypes.create_string_buffer(256)


def digest(words):
    return hashlib.sha256(np.array(words, "<u8").tobytes()).hexdigest()[:16]


def case(source, engine, start, outputs, parameters=None, **more):
    assert len(outputs) == DEPTH
    return {
        "source": source,
        "engine": engine,
        "start": start,
        "parameters": parameters or {},
        "first": outputs[:3],
        "digest": digest(outputs),
        **more,
    }


def integers_from(*command):
    return [int(word) for word in subprocess.check_output(command).split()]


def gsl_generator(name, seed):
    generator = gsl.gsl_rng_alloc(ctypes.c_void_p.in_dll(gsl, f"gsl_rng_{name}"))
    gsl.gsl_rng_set(generator, ctypes.c_ulong(seed))
    return generator


def gsl_outputs(generator, count=DEPTH):
    return [gsl.gsl_rng_get(generator) for _ in range(count)]


def gsl_cases():
    for seed in (1, 310952, 2**30 - 3):
        outputs = gsl_outputs(gsl_generator("knuthran2002", seed))
        yield case("GSL knuthran2002", "KnuthTAOCP2002", seed, outputs)
        taus = gsl_generator("taus", seed)
        yield case("GSL taus", "Taus88", gsl.gsl_rng_state(taus)[:3], gsl_outputs(taus))
        r250 = gsl_generator("r250", seed)
        history = gsl_outputs(r250, 250)
        yield case("GSL r250", "GFSR", history, gsl_outputs(r250), {"j": 147})


def glibc_cases():
    for degree in (7, 15, 31, 63):
        for seed in (0, 42, 2**31 - 1, 2**31 + 1, 2**32 - 2):
            libc.initstate(ctypes.c_uint(seed), UNIX_STATE, ctypes.c_size_t(4 * (degree + 1)))
            outputs = [libc.random() for _ in range(DEPTH)]
            yield case("glibc random", "UnixRandom", seed, outputs, {"degree": degree})


def cpp_cases():
    program = f"""
        #include <iostream>
        #include <random>
        int main(int, char** arguments) {{
            std::mt19937 engine(std::stoul(arguments[1]));
            for (int i = 0; i < {DEPTH}; ++i) std::cout << engine() << ' ';
        }}"""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            ["c++", "-xc++", "-", "-o", f"{folder}/mt"], input=program.encode(), check=True
        )
        for seed in (0, 5489, 2**32 - 1):
            yield case("C++ mt19937", "MT19937", seed, integers_from(f"{folder}/mt", str(seed)))


def r_cases():
    for engine, kind in (("KnuthTAOCP", "Knuth-TAOCP"), ("KnuthTAOCP2002", "Knuth-TAOCP-2002")):
        for seed in (0, 1, 42, 2**31 - 1):
            script = f"""set.seed({seed}, "{kind}"); u <- runif({DEPTH})
                cat(sprintf("%.0f", c(u * 2^30, .Random.seed[-1])))"""
            numbers = integers_from("Rscript", "-e", script)
            # R scrambles the seed, and drops the first 100 outputs.
            start = seed
            for _ in range(50):
                start = (69069 * start + 1) % 2**32
            start %= 2**30 - 3
            state = digest(numbers[DEPTH:])
            yield case(f"R {kind}", engine, start, numbers[:DEPTH], skip=100, final_state=state)


cases = [*gsl_cases(), *glibc_cases(), *cpp_cases(), *r_cases()]
lines = ",\n".join(json.dumps(entry) for entry in cases)
Path(__file__).with_name("lagged.json").write_text(f"[\n{lines}\n]\n")
