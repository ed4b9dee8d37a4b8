"""A population on a Markov chain of 20 states, whose chances change from step to step."""

import numpy as np

import randlab
from jobs import Job

PEOPLE, STEPS, STATES = 2**15, 40, 20
MATRICES = np.random.default_rng(0).dirichlet(np.full(STATES, 0.5), (STEPS, STATES))
ROWS = MATRICES[0][np.arange(PEOPLE) % STATES]


def on_randlab(seed):
    rng, states = randlab.default_rng(seed), np.zeros(PEOPLE, np.int64)
    for matrix in MATRICES:
        states = rng.categorical(matrix.take(states, axis=0))
    return states.mean()


def draw(seed):
    rng = randlab.default_rng(seed)
    for _ in MATRICES:
        rng.categorical(ROWS)


def on_numpy(sums_of):
    def run(seed):
        rng, states = np.random.default_rng(seed), np.zeros(PEOPLE, np.int64)
        for matrix in MATRICES:
            states = (sums_of(matrix, states) > rng.random((PEOPLE, 1))).argmax(axis=1)
        return states.mean()

    return run


JOB = Job(
    "Population on a Markov chain",
    ours=on_randlab,
    draws=draw,
    rivals={
        "NumPy's cumsum and argmax": on_numpy(
            lambda m, states: m.take(states, axis=0).cumsum(axis=1)
        ),
        "NumPy, with the matrix summed first": on_numpy(
            lambda m, states: m.cumsum(axis=1).take(states, axis=0)
        ),
    },
    known=np.linalg.multi_dot(MATRICES)[0] @ np.arange(STATES),
    tolerance=0.15,
)
