"""The Gibbs sampler of Geman and Geman (1984), with all chains advancing as one array."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from types import MappingProxyType
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._cached import cached_property
from randlab._checks import integer
from randlab.methods._base import Seed
from randlab.methods._diagnostics import effective_sample_size, split_rhat
from randlab.sampler import Sampler, default_rng

Conditional: TypeAlias = Callable[[Sampler, Mapping[Any, NDArray[Any]]], ArrayLike]
# Of the components of one variable, a summary shows this many.
_MOST_SHOWN = 20


class GibbsResult:
    """The draws of `gibbs` and their diagnostics. ``result[name]`` is ``result.draws[name]``.

    Attributes
    ----------
    draws : dict
        For each variable an array of shape (chains, draws, ...).

    Examples
    --------
    >>> from randlab.methods import gibbs
    >>> halve = {"x": lambda rng, state: rng.normal(state["x"] / 2, 1)}
    >>> result = gibbs(halve, start={"x": 0}, draws=500, chains=4, rng=1)
    >>> print(result["x"].shape, result.rhat["x"] < 1.05)
    (4, 500) True
    """

    def __init__(self, draws: dict[Any, NDArray[Any]]) -> None:
        self.draws = draws

    def __getitem__(self, name: Any) -> NDArray[Any]:
        return self.draws[name]

    @cached_property
    def rhat(self) -> dict[Any, Any]:
        """For each variable, its `split_rhat`. Over 1.01, the chains disagree."""
        return {name: split_rhat(draws) for name, draws in self.draws.items()}

    @cached_property
    def ess(self) -> dict[Any, Any]:
        """For each variable, its `effective_sample_size`."""
        return {name: effective_sample_size(draws) for name, draws in self.draws.items()}

    def __repr__(self) -> str:
        chains, length = next(iter(self.draws.values())).shape[:2]
        title = f"{chains} chains of {length} draws"
        if length < 4:
            return title
        lines = [title, f"{'':12}{'mean':>11}{'sd':>11}{'R-hat':>8}{'ESS':>9}"]
        for name, draws in self.draws.items():
            for index in islice(np.ndindex(draws.shape[2:]), _MOST_SHOWN):
                label = f"{name}{list(index) or ''}"
                values = draws[:, :, *index]
                lines.append(
                    f"{label:12}{values.mean():11.4g}{values.std(ddof=1):11.4g}"
                    f"{self.rhat[name][index]:8.3f}{self.ess[name][index]:9.0f}"
                )
            if (hidden := draws[0, 0].size - _MOST_SHOWN) > 0:
                worst = np.fmax.reduce(self.rhat[name], axis=None)
                lines.append(f"{name}: {hidden:,} more; the largest R-hat of all is {worst:.3f}")
        return "\n".join(lines)


def gibbs(
    conditionals: Mapping[Any, Conditional] | Sequence[Conditional],
    start: Mapping[Any, ArrayLike] | Sequence[ArrayLike],
    draws: int,
    *,
    chains: int = 4,
    burn_in: int = 500,
    thin: int = 1,
    keep: Iterable[Any] | None = None,
    rng: Seed = None,
) -> GibbsResult:
    """Sample a joint law from its full conditionals.

    Parameters
    ----------
    conditionals : dict or sequence of callables
        For each variable a function ``f(rng, state)`` that draws it for all chains at once.
        ``state[name]`` holds a variable's newest values, with the chains along the first axis.
        A sweep calls the functions in order. In a sequence the names are 0, 1, ...
    start : dict or sequence
        For each variable a number, or an array whose first axis has length 1 or `chains`.
        Starts that lie far apart make R-hat more telling.
    draws : int
        How many states to keep from each chain.
    chains : int
        How many chains to run. A hundred take little longer than one.
    burn_in : int
        How many sweeps to discard first.
    thin : int
        Keep the last of every `thin` sweeps.
    keep : str or list, optional
        The variables whose draws to keep. By default all; leave out a large latent one.
    rng : Sampler, Generator, BitGenerator or seed, optional

    Returns
    -------
    GibbsResult

    Examples
    --------
    A bivariate normal with correlation 0.6:

    >>> from randlab.methods import gibbs
    >>> conditionals = {
    ...     "x": lambda rng, state: rng.normal(0.6 * state["y"], 0.8),
    ...     "y": lambda rng, state: rng.normal(0.6 * state["x"], 0.8),
    ... }
    >>> result = gibbs(conditionals, {"x": 0, "y": 0}, 1000, chains=100, rng=1)
    >>> print((result["x"] * result["y"]).mean().round(1), result.rhat["x"] < 1.01)
    0.6 True
    """
    draws, chains = integer("draws", draws, 1), integer("chains", chains, 1)
    burn_in, thin = integer("burn_in", burn_in, 0), integer("thin", thin, 1)
    updates, starts = _by_name(conditionals), _by_name(start)
    if not updates or not all(map(callable, updates.values())):
        raise TypeError("conditionals must hold one function for each variable")
    if starts.keys() != updates.keys():
        raise ValueError(f"start must give the variables {list(updates)}, got {list(starts)}")
    state = {name: _for_all_chains(name, starts[name], chains) for name in updates}
    names = [keep] if isinstance(keep, str | int) else list(state if keep is None else keep)
    if not names or not set(names) <= state.keys():
        raise ValueError(f"keep must name some of the variables {list(state)}, got {keep!r}")
    sampler = default_rng(rng)

    view = MappingProxyType(state)
    kept: dict[Any, list[NDArray[Any]]] = {name: [] for name in names}
    for sweep in range(1, burn_in + draws * thin + 1):
        for name, update in updates.items():
            try:
                drawn = np.array(update(sampler, view))
            except Exception as error:
                error.add_note(f"raised by the conditional of {name!r}, in sweep {sweep}")
                raise
            state[name] = _checked(drawn, state[name].shape, name, sweep)
        if sweep > burn_in and (sweep - burn_in) % thin == 0:
            for name, history in kept.items():
                history.append(state[name])
    return GibbsResult({name: np.stack(values, axis=1) for name, values in kept.items()})


def _by_name(items: Mapping[Any, Any] | Sequence[Any]) -> dict[Any, Any]:
    return dict(items if isinstance(items, Mapping) else enumerate(items))


def _for_all_chains(name: Any, start: ArrayLike, chains: int) -> NDArray[Any]:
    values = np.atleast_1d(start)
    if len(values) not in (1, chains):
        raise ValueError(
            f"the first axis of start[{name!r}] must have length 1 or chains = {chains}, "
            f"got shape {values.shape}"
        )
    if not np.isfinite(values).all():
        raise ValueError(f"start[{name!r}] must be finite")
    return np.broadcast_to(values, (chains, *values.shape[1:]))


def _checked(values: NDArray[Any], shape: tuple[int, ...], name: Any, sweep: int) -> NDArray[Any]:
    if values.shape != shape:
        raise ValueError(
            f"the conditional of {name!r} must return shape {shape}, a draw for each chain, "
            f"got {values.shape}"
        )
    if values.dtype.kind not in "biufc":
        raise TypeError(f"the conditional of {name!r} must return numbers, got {values.dtype}")
    if not np.isfinite(values).all():
        raise ValueError(f"the conditional of {name!r} gave NaN or infinity in sweep {sweep}")
    # The array is kept as a draw, so no conditional may write to it.
    values.flags.writeable = False
    return values
