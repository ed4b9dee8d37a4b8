"""The one table of laws, gathered from the files cases_<family>.py.

Each has CASES, a list of `Case`. It may have SUPPORTS, which maps a method's name to a function of
the draws and the parameters that says which draws are possible. Other laws keep to the support
that they declare.
"""

import inspect
from functools import partial
from importlib import import_module
from pathlib import Path

import numpy as np

from randlab._native.sampling import LAWS
from randlab.sampler import UNIVARIATE, Sampler

FAMILIES = {
    path.stem.removeprefix("cases_"): import_module(path.stem)
    for path in sorted(Path(__file__).parent.glob("cases_*.py"))
}
CASES = [case for family in FAMILIES.values() for case in family.CASES]


def all_arguments(name, arguments, keywords=None):
    """The law's own parameters in their order, with the defaults of those that are left out."""
    given = dict(zip(UNIVARIATE[name].parameters, arguments, strict=False)) | (keywords or {})
    signature = inspect.signature(getattr(Sampler, LAWS[name].name)).parameters
    names = UNIVARIATE[LAWS[name].name].parameters
    return tuple(given.get(parameter, signature[parameter].default) for parameter in names)


def in_declared_support(name, x, *arguments):
    law = LAWS[name]
    parameters = all_arguments(name, arguments)[: len(law.parameters)]
    with np.errstate(all="ignore"):
        low, high = np.vectorize(law.support, "dd")(*parameters) if parameters else law.support()
    return (low <= x) & (x <= high)


SUPPORTS = {name: partial(in_declared_support, name) for name in UNIVARIATE}
SUPPORTS |= {name: test for family in FAMILIES.values() for name, test in family.SUPPORTS.items()}
# The tables of other tests take a law's parameters from its first case.
FIRST = {name: next(case for case in CASES if case.name == name) for name in UNIVARIATE}


def complete_first_rows():
    """An algorithm that no row names is tested on its law's first row."""
    for name, law in UNIVARIATE.items():
        rows = [case for case in CASES if case.name == name]
        named = {method for case in rows for method in case.methods}
        rows[0].methods += tuple(method for method in law.algorithms if method not in named)


complete_first_rows()
RUNS = [(case, method) for case in CASES for method in case.methods]


def labels(runs):
    return [case.label(method) for case, method in runs]
