"""A row of the table of laws."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from goodness import bin_edges

DRAWS = 200_000


class Tilted:
    """A slightly wrong law: the cdf raised to a power. It is nowhere more than 0.013 off."""

    def __init__(self, law, power=1.035):
        self.law, self.power = law, power

    def cdf(self, x):
        return self.law.cdf(x) ** self.power


SOLVED_WITH_THE_C_LIBRARY = {
    *("coxian", "hyperexponential", "phase_type", "skew_normal", "truncated_normal", "vonmises"),
    *("noncentral_chisquare", "noncentral_f", "noncentral_t", "wald"),
}


@dataclass
class Case:
    """``rng.<name>(*arguments, **keywords)`` follows `law` with each of `methods`.

    `law` needs cdf, sf and ppf. `wrong` is a nearby law that the test must reject. `main` cases
    are in the long run.
    """

    name: str
    arguments: tuple
    law: object
    methods: tuple = (None,)
    keywords: dict = field(default_factory=dict)
    wrong: object = None
    draws: int = DRAWS
    main: bool = False

    def __post_init__(self):
        self.wrong = self.wrong or Tilted(self.law)

    @cached_property
    def edges(self):
        return bin_edges(self.law, self.draws)

    def draw(self, rng, size, method=None, **more):
        call = getattr(rng, self.name)
        return call(*self.arguments, size=size, method=method, **self.keywords, **more)

    def has_pinned_bits(self, method):
        """Quantiles that use the C library are promised only to 1e-12."""
        return method != "inversion" or self.name not in SOLVED_WITH_THE_C_LIBRARY

    def label(self, method=None):
        words = [
            str(argument) if np.size(argument) < 5 else f"<{np.size(argument)} values>"
            for argument in self.arguments
        ]
        words += [f"{name}={value}" for name, value in self.keywords.items()]
        return f"{self.name}({','.join(words)})".replace(" ", "") + (f"-{method}" if method else "")
