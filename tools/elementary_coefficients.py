"""Print the polynomials of src/simd/elementary.pxd, lowest degree first."""

from mpmath import atanh, chebyfit, cospi, coth, log, mp, pi, sinpi, sqrt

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
