"""The Sampler's docstrings: complete, runnable, true to the code, and the same in an editor."""

import ast
import doctest
import inspect
import re
from pathlib import Path

import numpy as np
import pytest

import randlab
from randlab._native import docstrings
from randlab.sampler import ALGORITHMS, UNIVARIATE

COMPILED = {
    name: method
    for family in randlab.Sampler.__bases__
    if family is not np.random.Generator
    for name, method in vars(family).items()
    if not name.startswith("_")
}
TABLES = Path(__file__).parents[2] / "docs" / "algorithms.md"
# One value, a short call, and a call long enough for every table.
SIZES = (None, 50, 20_000)


def in_stub(module, *names):
    """A docstring as an editor finds it."""
    path = Path(docstrings.__file__).parent.joinpath(*module.split(".")[2:]).with_suffix(".pyi")
    node = ast.parse(path.read_text(encoding="utf-8"))
    for name in names:
        (node,) = [child for child in node.body if getattr(child, "name", None) == name]
    return ast.get_docstring(node)


def section(name, title):
    text = inspect.getdoc(COMPILED[name])
    return re.search(rf"^{title}\n-+\n(.*?)(?=^\w+\n-+$|\Z)", text, re.M | re.S)[1]


def algorithms_in_docstring(name):
    """Whether each is marked as the default."""
    found = re.findall(r'- ``"(\w+)"``( \(default\))?:', section(name, "Parameters"))
    return {algorithm: bool(mark) for algorithm, mark in found}


def algorithms_in_tables():
    """For each method, whether each of its algorithms is in bold."""
    found, methods = {}, []
    for line in TABLES.read_text(encoding="utf-8").splitlines():
        if line.startswith("| Method"):
            methods = []
        elif line.startswith("|") and line.count("|") > 4:
            first, second = line.split("|")[1:3]
            methods = re.findall(r"`(\w+)[(`]", first) or methods
            for method in methods:
                for bold, algorithm in re.findall(r"(\*\*)?`(\w+)`", second):
                    found.setdefault(method, {})[algorithm] = bool(bold)
    return found


def call_in_example(name):
    """The parameters with which the docstring's example first calls the method."""
    for example in doctest.DocTestParser().get_examples(section(name, "Examples")):
        for node in ast.walk(ast.parse(example.source)):
            if isinstance(node, ast.Call) and getattr(node.func, "attr", None) == name:
                arguments = [eval(ast.unparse(argument)) for argument in node.args]
                keywords = {word.arg: eval(ast.unparse(word.value)) for word in node.keywords}
                given = inspect.signature(COMPILED[name]).bind(None, *arguments, **keywords)
                return {k: v for k, v in given.arguments.items() if k not in ("self", "size")}
    raise AssertionError(f"the example of {name} does not call it")


def test_no_method_is_left_with_numpys_docstring():
    public = {name for name in dir(randlab.Sampler) if not name.startswith("_")}
    assert public - set(COMPILED) - set(vars(randlab.Sampler)) <= {"bit_generator", "spawn"}


@pytest.mark.parametrize("name", [n for n, f in COMPILED.items() if not inspect.isfunction(f)])
def test_help_shows_what_an_editor_shows(name):
    method = getattr(randlab.default_rng(1), name)
    assert inspect.getdoc(method) == in_stub(method.__module__, *method.__qualname__.split("."))


def test_help_shows_what_an_editor_shows_of_draws():
    module = randlab.Draws.__module__
    assert inspect.getdoc(randlab.Draws) == in_stub(module, "Draws")
    assert inspect.getdoc(randlab.Draws.__call__) == in_stub(module, "Draws", "__call__")


def test_a_missing_stub_is_passed_over():
    class Family:
        __module__ = "randlab._native.sampler.missing"

        def normal(self):
            """As it was."""

    docstrings.attach(Family)
    assert Family.normal.__doc__ == "As it was."


@pytest.mark.parametrize("name", COMPILED)
def test_every_parameter_is_described(name):
    headings = re.findall(r"^(\w.*?) : ", section(name, "Parameters"), re.M)
    described = [parameter for heading in headings for parameter in heading.split(", ")]
    assert sorted(described) == sorted(list(inspect.signature(COMPILED[name]).parameters)[1:])


@pytest.mark.parametrize("name", COMPILED)
def test_the_example_runs(name):
    test = doctest.DocTestParser().get_doctest(section(name, "Examples"), {}, name, None, 0)
    assert any(example.want for example in test.examples)
    assert doctest.DocTestRunner().run(test).failed == 0


@pytest.mark.parametrize("name", ALGORITHMS)
def test_the_docstring_and_the_tables_name_every_algorithm(name):
    in_docstring, in_tables = algorithms_in_docstring(name), algorithms_in_tables()[name]
    if name in UNIVARIATE:  # the page says so once, for all of them
        in_tables.setdefault("inversion", False)
    assert set(in_docstring) == set(ALGORITHMS[name])
    assert in_tables == in_docstring


@pytest.mark.parametrize("name", ALGORITHMS)
def test_the_algorithm_called_default_gives_the_default_values(name):
    marked = [algorithm for algorithm, mark in algorithms_in_docstring(name).items() if mark]
    chosen_by_size = name in ("choice", "multinomial", "multivariate_hypergeometric")
    assert len(marked) == (0 if chosen_by_size else 1)
    parameters = call_in_example(name)
    if name in UNIVARIATE:  # tables serve scalar parameters only
        for parameter in set(UNIVARIATE[name].broadcast) & set(parameters):
            parameters[parameter] = np.ravel(parameters[parameter])[0]
    for size in SIZES if marked else ():
        default, named = (
            getattr(randlab.default_rng(1), name)(**parameters, size=size, method=method)
            for method in (None, *marked)
        )
        np.testing.assert_array_equal(default, named)
