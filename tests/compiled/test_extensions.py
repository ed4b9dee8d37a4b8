"""A Cython, a C and a C++ extension, built against the package as a user would."""

import importlib.util
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy as np
import pytest
from compiled_cases import ARGUMENTS, ENGINES, assert_same, assert_same_state, twins
from processes import run_python

import randlab
from randlab._native.api.catalogue import LAW_NAMES
from randlab._native.sampling import LAWS

SOURCES = Path(__file__).parent / "extensions"
EARLIER = Path(__file__).parents[1] / "releases" / "reference" / "include_0.2.0"
STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror"]
COMPILERS = {
    "in_c": ["cc", "-std=c99", *STRICT],
    "in_cpp": ["c++", "-x", "c++", "-std=c++11", *STRICT],
    "in_cython": ["cc"],
}


def every_law_header(names):
    """It writes one value of each law and then three, as doubles."""
    lines = ["static void draw_every_law(randlab_sampler *rng, double *out) {"]
    for name in names:
        given = ", ".join(["rng", *map(repr, ARGUMENTS[name])])
        lines += [
            f"*out++ = (double)randlab_{name}({given});",
            f"{{ {'int64_t' if LAWS[name].discrete else 'double'} x[3];",
            f"randlab_fill_{name}({given}, x, 3);",
            "for (int i = 0; i < 3; i++) *out++ = (double)x[i]; }",
        ]
    return "\n".join([*lines, "}\n"])


def build(name, folder, include=None, names=LAW_NAMES):
    compiler, source = COMPILERS[name], SOURCES / "in_c.c"
    if shutil.which(compiler[0]) is None:
        pytest.skip(f"needs {compiler[0]}")
    (folder / "every_law.h").write_text(every_law_header(names))
    if name == "in_cython":
        pytest.importorskip("Cython")
        source = folder / "in_cython.c"
        run_python("-m", "cython", SOURCES / "in_cython.pyx", "-o", source)
    built = folder / f"{name}{sysconfig.get_config_var('EXT_SUFFIX')}"
    paths = ["-isystem", sysconfig.get_path("include"), "-I", include or randlab.get_include()]
    unresolved = ["-undefined", "dynamic_lookup"] if sys.platform == "darwin" else []
    libraries = []
    if sys.platform == "win32":
        version = sysconfig.get_config_var("py_version_nodot") + "t" * bool(
            sysconfig.get_config_var("Py_GIL_DISABLED")
        )
        libraries = [f"-L{Path(sys.base_prefix, 'libs')}", f"-lpython{version}"]
    options = ["-O1", "-shared", "-fPIC", f"-DMODULE=PyInit_{name}", *unresolved]
    subprocess.run(
        [*compiler, *options, *paths, "-I", folder, source, *libraries, "-o", built], check=True
    )
    specification = importlib.util.spec_from_file_location(name, built)
    module = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    return module


@pytest.fixture(scope="module")
def extensions(tmp_path_factory):
    built = {}

    def extension(name):
        if name not in built:
            built[name] = build(name, tmp_path_factory.mktemp(name))
        return built[name]

    return extension


def simulate(rng, draws, streams, shape, out):
    for i in range(1000):
        out[i] = rng.standard_normal() + rng.standard_exponential() + rng.random()
        for term in rng.gamma(shape, 2.0), rng.binomial(i, 0.3), rng.integers(-5, i), draws():
            out[i] += term
        out[i] += streams[i].standard_normal()
    rng.normal(1.0, 2.0, out=out[1000:3000])
    draws(out=out[3000:])
    rng.shuffle(out)


def outcome(function, rng, shape=0.6, law="gamma"):
    out = np.empty(3100)
    function(rng, randlab.default_rng(1).draws(law, 2), randlab.Streams(2), shape, out)
    return out


@pytest.mark.parametrize("name", COMPILERS)
@pytest.mark.parametrize("engine", ["Xoshiro256x8", "MT19937", "numpy.MT19937", "user"])
def test_the_same_bits_and_state_as_in_python(extensions, name, engine):
    ours, pythons = twins(ENGINES[engine])
    assert_same(outcome(extensions(name).simulate, ours), outcome(simulate, pythons))
    assert_same_state(ours, pythons)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.filterwarnings("ignore::randlab.ShortPeriodWarning")
def test_every_law_on_every_engine(extensions, engine):
    assert_draws_every_law(extensions("in_c"), LAW_NAMES, *twins(ENGINES[engine]))


def assert_draws_every_law(module, names, ours, pythons):
    out = np.empty((len(names), 4))
    module.every_law(ours, out)
    for name, got in zip(names, out, strict=True):
        method = getattr(pythons, name)
        given = dict(zip(LAWS[name].parameters, ARGUMENTS[name], strict=True))
        assert got.tolist() == [method(**given), *method(**given, size=3)], name
    assert_same_state(ours, pythons)


@pytest.mark.parametrize("name", COMPILERS)
def test_mistakes_are_exceptions(extensions, name):
    function, rng = extensions(name).simulate, randlab.default_rng(1)
    with pytest.raises(ValueError, match=r"shape must be >= 0, not -1\.0"):
        outcome(function, rng, shape=-1.0)
    with pytest.raises(TypeError, match=r"a randlab\.Sampler is needed, not Generator"):
        outcome(function, np.random.default_rng(1))
    with pytest.raises(TypeError, match="values of its own type"):
        outcome(function, rng, law="poisson")


def test_a_named_algorithm_and_another_type(extensions):
    single_gammas, out = extensions("in_cython").single_gammas, np.empty(50, np.float32)
    ours, pythons = twins()
    for method in LAWS["gamma"].algorithms:
        single_gammas(ours, method.encode(), 2.5, out)
        assert_same(out, pythons.gamma(2.5, size=50, dtype=np.float32, method=method))
    with pytest.raises(ValueError, match="method 'guess' is unknown"):
        single_gammas(ours, b"guess", 2.5, out)


@pytest.mark.parametrize("name", ["in_c", "in_cpp"])
def test_a_module_built_on_the_headers_of_an_earlier_release_runs(tmp_path, name):
    names = re.findall(r'^    "(.*)"', (EARLIER / "randlab_laws.h").read_text(), re.MULTILINE)
    names = " ".join(names).split()
    assert len(LAW_NAMES) > len(names) == 37
    module = build(name, tmp_path, EARLIER, names)
    ours, pythons = twins()
    assert_same(outcome(module.simulate, ours), outcome(simulate, pythons))
    assert_draws_every_law(module, names, ours, pythons)


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("randlab_laws.h", " RANDLAB_LAWS\n", " RANDLAB_NEW_LAW, RANDLAB_LAWS\n"),
        ("randlab.h", "(*check)(randlab_link *);", "(*check)(randlab_link *), (*added)(void);"),
    ],
)
def test_a_module_that_is_newer_than_the_library_is_refused(tmp_path, file, old, new):
    include = shutil.copytree(randlab.get_include(), tmp_path / "include")
    (include / file).write_text((include / file).read_text().replace(old, new))
    with pytest.raises(ImportError, match="compiled for a newer randlab than the one installed"):
        build("in_c", tmp_path, include)
