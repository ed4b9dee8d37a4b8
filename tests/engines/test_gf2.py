from functools import reduce
from operator import xor

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from randlab.engines.algebra import gf2

BITS = 9
matrices = st.lists(st.integers(0, 2**BITS - 1), min_size=BITS, max_size=BITS)
states = st.integers(0, 2**BITS - 1)


def linear_map(columns):
    return lambda state: reduce(xor, (c for i, c in enumerate(columns) if state >> i & 1), 0)


@given(st.integers(0, 3000), st.integers(1, 2**200))
def test_power_of_x_equals_repeated_shifts(n, modulus):
    power = int(modulus > 1)
    for _ in range(n):
        power <<= 1
        power = min(power, power ^ modulus)
    assert gf2.power_of_x(n, modulus) == power


@given(matrices, states, st.integers(0, 600))
def test_advanced_equals_stepping(columns, start, n):
    step, state = linear_map(columns), start
    for _ in range(n):
        state = step(state)
    assert gf2.advanced(step, start, n) == state


@given(matrices, states)
def test_order_is_the_length_of_the_cycle(columns, start):
    step, state, seen = linear_map(columns), start, {}
    while state not in seen:
        seen[state] = len(seen)
        state = step(state)
    assert gf2.order(gf2.minimal_polynomial(step, start)) == len(seen) - seen[state]


def test_order_of_primitive_and_repeated_factors():
    assert gf2.order(1 << 55 | 1 << 24 | 1) == 2**55 - 1
    assert gf2.order(1 << 62 | 1 << 6 | 1) == 2 * (2**31 - 1)
    assert gf2.order(1 << 64 | 1) == 64


def test_advanced_window_equals_stepping():
    words = [3, 2**63, 5, 2**64 - 1, 11, 0, 77]
    while len(words) < 120:
        words.append(words[-7] ^ words[-3])
    sequence = np.array(words[:13], np.uint64)
    assert gf2.advanced_window(sequence, 1 << 7 | 1 << 4 | 1, 100, 7).tolist() == words[100:107]
