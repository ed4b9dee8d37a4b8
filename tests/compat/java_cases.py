"""The calls that are compared with Java: its expression, and ours for n values of it."""

import numpy as np

N = 10_000
SEEDS = (0, -1, 12345, 0x5DEECE66D, 2**48 + 7, 2**63 - 1, -(2**63))
BOUNDS = (1, 6, 1024, 2**30, 2**30 + 1, 2**31 - 1)
RANGES = ((1, 7), (0, 1024), (-5, 2**30), (-(2**30), 2**30), (-(2**31), 2**30 + 3))


def shuffled(java, n):
    items = list(range(n))
    java.shuffle(items)
    return np.array(items)


def signed_bytes(java, n):
    return np.frombuffer(java.next_bytes(n), np.int8)


def mixed(java):
    return [
        java.next_gaussian(),
        java.next_int(),
        *signed_bytes(java, 5),
        java.next_int(100),
        java.next_float(),
        *shuffled(java, 4),
        java.next_long() >> 11,
        java.next_boolean(),
        java.next_double(),
    ]


def times(n, statement):
    return f"for (int i = 0; i < {n}; i++) {{ {statement}; }}"


def repeated(method, *args):
    """The statement that prints N values of a Java method, and our call of its snake-case twin."""
    statement = times(N, f"put(r.next{method}({', '.join(map(str, args))}))")
    return statement, lambda java: getattr(java, f"next_{method.lower()}")(*args, size=N)


CALLS = dict(
    [
        *map(repeated, ("Int", "Long", "Double", "Float", "Boolean", "Gaussian")),
        *(repeated("Int", bound) for bound in BOUNDS),
        *(repeated("Int", *limits) for limits in RANGES),
        *((f"bytes(r, {n});", lambda java, n=n: signed_bytes(java, n)) for n in (N, N + 1, N + 3)),
        *((f"shuffle(r, {n});", lambda java, n=n: shuffled(java, n)) for n in (1, 2, N)),
        (
            times(
                700,
                "put(r.nextGaussian()); put(r.nextInt()); bytes(r, 5); put(r.nextInt(100)); "
                "put(r.nextFloat()); shuffle(r, 4); put(r.nextLong() >> 11); "
                "put(r.nextBoolean()); put(r.nextDouble())",
            ),
            lambda java: np.array([mixed(java) for _ in range(700)], float).ravel(),
        ),
    ]
)


def is_exact(statement):
    return "Gaussian" not in statement
