"""A queue in a Python event loop: the mean wait of an M/G/1 queue with gamma services."""

import random
from collections import deque
from functools import partial
from heapq import heappop, heappush
from itertools import chain

import numpy as np

import randlab
from jobs import Job

CUSTOMERS, ARRIVAL_RATE, SHAPE, SCALE = 200_000, 0.7, 2.5, 0.4
ARRIVAL, DEPARTURE = range(2)
BUFFER = 4096


def simulate(gap, service):
    events, line, busy, served, waited = [(gap(), ARRIVAL)], deque(), False, 0, 0.0
    while served < CUSTOMERS:
        now, kind = heappop(events)
        if kind == ARRIVAL:
            line.append(now)
            heappush(events, (now + gap(), ARRIVAL))
        else:
            busy = False
        if line and not busy:
            busy = True
            served += 1
            waited += now - line.popleft()
            heappush(events, (now + service(), DEPARTURE))
    return waited / served


def draw(gap, service):
    for _ in range(CUSTOMERS):
        gap()
        service()


def on_randlab(seed):
    rng = randlab.default_rng(seed)
    return rng.draws("exponential", 1 / ARRIVAL_RATE), rng.draws("gamma", SHAPE, SCALE)


def on_random(seed):
    rng = random.Random(seed)
    return partial(rng.expovariate, ARRIVAL_RATE), partial(rng.gammavariate, SHAPE, SCALE)


def on_numpy(seed):
    rng = np.random.default_rng(seed)
    return partial(rng.exponential, 1 / ARRIVAL_RATE), partial(rng.gamma, SHAPE, SCALE)


def on_buffers(seed):
    def buffered(sample):
        return chain.from_iterable(iter(lambda: sample(BUFFER).tolist(), None)).__next__

    return tuple(map(buffered, on_numpy(seed)))


def version(sources):
    return lambda seed: simulate(*sources(seed))


JOB = Job(
    "Queue in a Python loop",
    ours=version(on_randlab),
    draws=lambda seed: draw(*on_randlab(seed)),
    rivals={
        "random": version(on_random),
        "NumPy": version(on_numpy),
        "NumPy arrays as buffers": version(on_buffers),
    },
    # The Pollaczek-Khinchine formula.
    known=ARRIVAL_RATE * SHAPE * (SHAPE + 1) * SCALE**2 / (2 * (1 - ARRIVAL_RATE * SHAPE * SCALE)),
    tolerance=0.1,
)
