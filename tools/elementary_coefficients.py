"""Print the polynomials of src/simd/elementary.pxd and src/special/, lowest degree first."""

from mpmath import (
    atanh,
    chebyfit,
    cospi,
    coth,
    log,
    lu_solve,
    matrix,
    mp,
    ncdf,
    npdf,
    pi,
    polyval,
    rgamma,
    sinpi,
    sqrt,
    tan,
)

mp.dps = 60
LARGEST_S = (sqrt(2) - 1) / (sqrt(2) + 1)

# name: (function of r, largest r, number of coefficients). Each is fitted in z = r**2.
FITS = {
    "log": (lambda s: (2 * atanh(s) / s - 2) / s**2, LARGEST_S, 7),
    "exp": (lambda r: (r * coth(r / 2) - 2) / r**2, log(2) / 2, 5),
    "sin": (lambda r: (sinpi(r) / r - pi) / r**2, 0.25, 7),
    "cos": (lambda r: (cospi(r) - 1) / r**2, 0.25, 7),
}

for name, (function, largest, terms) in FITS.items():
    coefficients, error = chebyfit(
        lambda z, f=function: f(sqrt(z)), [1e-20, largest**2], terms, error=True
    )
    print(f"{name}, error {float(error * largest**2):.1e}:", *map(float, coefficients[::-1]))

rough = chebyfit(lambda f: log(1 + f) / f, [sqrt(0.5) - 1, sqrt(2) - 1], 5)
print("rough log:", *(round(float(coefficient), 7) for coefficient in rough[::-1]))

reciprocal = chebyfit(lambda f: (rgamma(1 + f) - 1) / f, [-0.5, 0.5], 16)
print("1 / Gamma(1 + f):", *map(float, reciprocal[::-1]))


def hazard_excess(z):
    return npdf(z) / ncdf(-z) - z


def rational_fit(function, points, degree, rounds=30):
    """P / Q with Q(0) = 1 and one degree more. Reweighted least squares tend to the minimax."""
    values = [function(z) for z in points]
    weights, below = [mp.one] * len(points), [mp.one]
    for done in range(rounds):
        rows, right = [], []
        for z, value, weight in zip(points, values, weights, strict=True):
            unit = sqrt(weight) / (value * polyval(below[::-1], z))
            powers = [unit * z**k for k in range(degree + 2)]
            rows.append(powers[:-1] + [-value * power for power in powers[1:]])
            right.append(unit * value)
        solution = list(lu_solve(matrix(rows), matrix(right)))
        above, below = solution[: degree + 1], [mp.one, *solution[degree + 1 :]]
        errors = [
            abs(polyval(above[::-1], z) / polyval(below[::-1], z) / value - 1)
            for z, value in zip(points, values, strict=True)
        ]
        if done > 4:
            weights = [weight * e / max(errors) for weight, e in zip(weights, errors, strict=True)]
    return above, below, max(errors)


mp.dps = 120
half_line = [4 * tan(pi * (k + 0.01) / 300) ** 2 for k in range(150)]
above, below, error = rational_fit(hazard_excess, half_line, 11)
print(f"normal hazard less z, error {float(error):.1e}:", *map(float, above))
print("over:", *map(float, below))

for reach, terms in ((1, 10), (2.25, 13)):
    centre = chebyfit(
        lambda z: ((ncdf(sqrt(z)) - 0.5) / sqrt(z) - npdf(0)) / z, [1e-20, reach], terms
    )
    print(f"normal cdf for x**2 < {reach}:", *map(float, centre[::-1]))
mp.dps = 400
print("binary digits of 1 / pi:", f"{int(2**1216 / pi):X}")
