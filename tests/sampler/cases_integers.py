from case import Case
from scipy import stats

METHODS = (None, "lemire", "inversion")


def integers(low, high, methods=METHODS, **more):
    return Case("integers", (low, high), stats.randint(low, high), methods, **more)


CASES = [
    integers(0, 1000, main=True),
    integers(-3, 4),
    integers(1, 1717986918),  # a fifth of the 32-bit trials are rejected
    integers(0, 2**32),
    integers(0, 2**32 + 1, (None, "lemire")),
    integers(-(2**50), 3 * 2**50, (None, "lemire")),
    Case("digits", (), stats.randint(0, 10), METHODS),
]
SUPPORTS = {
    "integers": lambda x, low, high: (low <= x) & (x < high),
    "digits": lambda x: (x >= 0) & (x <= 9),
}
