"""Hypothesis writes trials, and each lane must give what Python gives on the same draws."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from trial_tools import assert_as_in_python

import randlab

pytest.importorskip("numba")

# No function here has roundings of its own, so both sides must agree to the last bit.
START = """
def fold(rng, x, k):
    while k > 0:
        k -= 2
        if rng.random() < 0.3:
            return x / 2
        x += 1
    return -x

def program(rng):
    x, y, z = rng.random(), 0.0, 1
    i, j, p, q = rng.integers(5), 0, False, rng.random() < 0.5
    cells = np.zeros(4)
"""
END = "return x, y, z, i, j, p, q, cells[0] + 3 * cells[1] + 9 * cells[2] + 27 * cells[3]"
FORMS = {
    "real": [
        *("x", "y", "z", "0.25", "-1.5", "rng.random()", "({real} + {real})", "({real} - {whole})"),
        *("({real} * 0.5)", "min({real}, {real})", "max({real}, 0.1)", "abs({real})"),
        *("({real} if {truth} else {real})", "math.sqrt(abs({real}))", "TABLE[{whole} % 5]"),
        *("cells[{whole} % 4]", "fold(rng, {real}, {whole} % 4)", "({real} / (1 + abs({real})))"),
        *("(1 / i if i else 0.5)", "(TABLE[j] if 0 <= j < 5 else x)", "rng.uniform(-1, abs(y))"),
    ],
    "whole": [
        *("i", "j", "1", "3", "rng.integers(4)", "({whole} + {whole})", "({whole} - {whole})"),
        *("({whole} // 2)", "({whole} % 3)", "int({real})", "math.floor({real})", "int({truth})"),
        *("({whole} if {truth} else 2)", "min({whole}, 4)", "(7 // j if j != 0 else 0)"),
    ],
    "truth": [
        *("p", "q", "rng.random() < 0.4", "{real} < {real}", "{whole} == {whole}", "j > 1"),
        *("({truth} and {truth})", "({truth} or {truth})", "(not {truth})", "0 < {real} <= 1"),
    ],
}
SIMPLE = [
    *("x = {real}", "y += {real}", "z = {real}", "i = {whole} % 9", "j += 1", "p = {truth}"),
    *("q = {truth}", "x, y = y, x", "i, j = j, i", "cells[{whole} % 4] += {real}"),
]
HEADS = [
    *("if {truth}:", "if {truth}:", "for _ in range({whole} % 4):", "for j in range(3):"),
    *("while rng.random() < 0.5:", "while {truth} and rng.random() < 0.7:"),
    *("for i in range({whole} % 5, -1, -2):", "for z in TABLE[: {whole} % 3]:"),
]


def filled(random, form, depth=0):
    while "{" in form:
        before, _, rest = form.partition("{")
        kind, _, after = rest.partition("}")
        forms = [each for each in FORMS[kind] if depth < 2 or "{" not in each]
        form = before + filled(random, random.choice(forms), depth + 1) + after
    return form


def block(random, depth, in_loop):
    lines = []
    for _ in range(random.randint(1, 3 if depth else 4)):
        if depth == 3 or random.random() < 0.5:
            lines.append(filled(random, random.choice(SIMPLE)))
            continue
        heads = [random.choice(HEADS)]
        is_loop = not heads[0].startswith("if")
        heads += ["elif {truth}:"] * (not is_loop and random.random() < 0.3)
        heads += ["else:"] * (random.random() < (0.1 if is_loop else 0.5))
        for head in heads:
            body = block(random, depth + 1, in_loop or (is_loop and head != "else:"))
            lines += [filled(random, head), *(f"    {line}" for line in body)]
    if depth and random.random() < 0.4:
        leave = random.choice([END, *["break", "continue"] * 2 * in_loop])
        lines += [filled(random, "if {truth}:"), f"    {leave}"]
    return lines


def check(random):
    source = START + "".join(f"    {line}\n" for line in [*block(random, 0, False), END])
    print(source)
    scope = {"np": np, "math": math, "TABLE": np.array([0.5, -2.0, 3.25, 0.0, 1.0])}
    exec(source, scope)
    trial = randlab.trial(scope["program"])
    assert_as_in_python(trial, count=270, rtol=0)

    # A plain Sampler draws for waiting lanes too. That must leave the law as it is.
    count = 20_000
    plain, keyed = trial(1, count), trial(randlab.Streams(1)[np.arange(count)], count)
    for a, b in zip(np.sort(plain.T), np.sort(keyed.T), strict=True):
        gap = np.searchsorted(a, b, "right") - np.searchsorted(b, b, "right")
        assert np.abs(gap).max() < 4 * math.sqrt(count)  # Kolmogorov's p is 2e-7.


@settings(max_examples=20)
@given(st.randoms(use_true_random=True))
def test_a_program_means_what_its_python_means(random):
    check(random)


@pytest.mark.long
@settings(max_examples=400)
@given(st.randoms(use_true_random=True))
def test_many_programs_mean_what_their_python_means(random):
    check(random)
