"""An insurer's yearly loss, from the claims that were reported to its expected shortfall.

Claims under the deductible were never reported, and payments stop at the policy's limit. The
simulation is checked against the law of the sum, which a Fourier transform gives on a fine grid.
"""

import sys

import numpy as np
from scipy.stats import CensoredData

import randlab
from randlab.distributions import Compound, Lognormal, NegativeBinomial, Shifted, Truncated

DEDUCTIBLE, LIMIT, LARGEST_LOSS, LEVEL = 10.0, 500.0, 2000.0, 0.995  # in thousands
CLAIMS_A_YEAR = NegativeBinomial(10, 0.2)


def reported_claims():
    """Made up, so that the fit can be checked too."""
    losses = Truncated(Lognormal(2.2, 1.5), low=DEDUCTIBLE).sample(20_000, rng=1)
    return CensoredData.right_censored(np.minimum(losses, LIMIT), losses > LIMIT)


def by_transform(payment, step=0.05, cells=2**19):
    """The quantile and the expected shortfall."""
    masses = np.diff(payment.cdf(step * (np.arange(cells + 1) - 0.5)))
    n, p = CLAIMS_A_YEAR.parameters.values()
    chances = np.fft.irfft((p / (1 - (1 - p) * np.fft.rfft(masses))) ** n)
    totals = step * np.arange(cells)
    quantile = totals[chances.cumsum().searchsorted(LEVEL)]
    return quantile, quantile + chances @ np.maximum(totals - quantile, 0) / (1 - LEVEL)


def main():
    loss = Lognormal.fit(reported_claims(), truncated=(DEDUCTIBLE, None))
    print(f"a loss follows {loss}; the claims were made from Lognormal(mean=2.2, sigma=1.5)")
    if not np.allclose([*loss.parameters.values()], [2.2, 1.5], atol=0.15):
        sys.exit("The fit misses the law behind the claims.")

    # Next year's policies have no limit, but no building is worth more than LARGEST_LOSS.
    payment = Shifted(Truncated(loss, DEDUCTIBLE, LARGEST_LOSS), -DEDUCTIBLE)
    year = Compound(CLAIMS_A_YEAR, payment)
    result = randlab.monte_carlo(
        lambda rng, count: year.sample(count, rng), 500_000, seed=2, sampling="lhs", keep=True
    )
    answers = {"value at risk": result.quantile(LEVEL), "shortfall": result.tail_mean(LEVEL)}
    for (name, answer), exact in zip(answers.items(), by_transform(payment), strict=True):
        low, high = answer.interval()
        print(f"{name} at {LEVEL:.1%}: {low:,.0f} to {high:,.0f}; the transform gives {exact:,.0f}")
        if abs(answer.value - exact) > 4 * answer.stderr:
            sys.exit("The simulation misses the transform.")


if __name__ == "__main__":
    main()
