"""Every public name has a docstring that describes its parameters, and an example in reach."""

import doctest
import inspect
import re
from functools import cached_property
from importlib import import_module

import pytest

import randlab

MODULES = [randlab, *(import_module(f"randlab.{name}") for name in randlab._SUBMODULES)]
MODULES.remove(randlab.random)  # It has the names and the docstrings of NumPy.
# Users do not call these, but their subclasses.
BASE_CLASSES = ("Law", "Continuous", "Discrete")
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in MODULES
    for name in module.__all__
    if callable(getattr(module, name))
}


def members(cls):
    """The public methods and properties that a class has from randlab."""
    return {
        name: getattr(cls, name)
        for base in cls.__mro__
        if base.__module__.startswith("randlab")
        for name, member in vars(base).items()
        if not name.startswith("_")
        and (callable(getattr(cls, name)) or isinstance(member, property | cached_property))
    }


def undescribed(function):
    """The parameters that are not listed under Parameters or Attributes."""
    try:
        names = inspect.signature(function).parameters
    except (TypeError, ValueError):  # a property, an exception or a compiled class
        return set()
    parameters = {name for name in names if not name.startswith("_")} - {"self", "cls"}
    _, *sections = re.split(
        r"^(?:Parameters|Attributes)\n-+$", inspect.getdoc(function), flags=re.M
    )
    headings = re.findall(r"^([*\w][^:\n]*)(?::|\n    )", "".join(sections), re.M)
    return parameters - set(re.findall(r"\w+", " ".join(headings)))


@pytest.mark.parametrize("name", PUBLIC)
def test_its_example_runs_as_a_user_would_paste_it(name):
    """Unlike pytest's own doctests, this one does not see the names of the module."""
    test = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, {}, name, None, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert test.examples
    assert runner.run(test).failed == 0


@pytest.mark.parametrize("name", PUBLIC)
def test_it_and_its_methods_describe_their_parameters(name):
    thing = PUBLIC[name]
    parts = members(thing) if inspect.isclass(thing) else {}
    if thing.__name__ not in BASE_CLASSES:
        parts[thing.__name__] = thing
    assert [key for key, part in parts.items() if not inspect.getdoc(part)] == []
    assert {key: missing for key, part in parts.items() if (missing := undescribed(part))} == {}


def test_a_parameter_that_is_left_out_is_noticed():
    def draw(shape, scale, size):
        """Draw `size` values.

        Parameters
        ----------
        shape, scale : float
            They do not depend on the size.
        """

    assert undescribed(draw) == {"size"}
