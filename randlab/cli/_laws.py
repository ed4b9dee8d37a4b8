"""The Sampler's distributions, as named on a command line."""

import inspect

import randlab

# The laws that are not among the univariate ones, with their named algorithms.
OTHER_LAWS: dict[str, tuple[str, ...]] = {
    "choice": ("alias", "inversion", "table"),
    "dirichlet": (),
    "multinomial": (),
    "multivariate_hypergeometric": (),
    "multivariate_normal": (),
    "probability_vector": (),
}
NOT_PARAMETERS = (
    "self",
    "size",
    "out",
    "dtype",
    "method",
    "axis",
    "shuffle",
    "replace",
    "check_valid",
    "tol",
)


def laws() -> dict[str, tuple[str, ...]]:
    """Each law's name, and its named algorithms."""
    named = {name: tuple(law.algorithms) for name, law in randlab.sampler.UNIVARIATE.items()}
    return OTHER_LAWS | named


def parameters(name: str, required: bool = False) -> list[str]:
    signature = inspect.signature(getattr(randlab.Sampler, name))
    return [
        parameter.name
        for parameter in signature.parameters.values()
        if parameter.name not in NOT_PARAMETERS
        and not (required and parameter.default is not parameter.empty)
    ]
