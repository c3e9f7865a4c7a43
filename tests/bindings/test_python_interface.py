"""The package explains itself: types, docstrings, reprs and labelled plots."""

import ast
import inspect
from pathlib import Path
from types import FunctionType

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

X = np.random.default_rng(1).uniform(0.3, 0.7, (200, 3))


@pytest.fixture(autouse=True)
def close_figures(libboris):
    from matplotlib import pyplot

    yield
    pyplot.close("all")


def public(libboris):
    for name in libboris.__all__:
        thing = getattr(libboris, name)
        if callable(thing):
            yield name, thing
        for owner in getattr(thing, "__mro__", ()):
            for member, value in vars(owner).items():
                shown = not member.startswith("_") and owner.__module__.startswith("libboris")
                if shown and isinstance(value, property | staticmethod | FunctionType):
                    yield f"{name}.{member}", getattr(thing, member)


def test_every_public_name_has_a_docstring_and_named_arguments(libboris):
    names = dict(public(libboris))
    assert len(names) > 80
    for name, thing in names.items():
        assert thing.__doc__ and not thing.__doc__.startswith(f"{name}("), name
        call = thing.__init__ if inspect.isclass(thing) else thing
        if inspect.isfunction(call) and call.__module__.startswith("libboris"):
            loose = inspect.getfullargspec(inspect.unwrap(call)).varkw
            assert loose is None or (loose == "style" and "plot" in name), name


def test_no_type_is_any(libboris):
    for path in Path(libboris.__file__).parent.rglob("*.py"):
        nodes = ast.walk(ast.parse(path.read_text("utf-8")))
        assert "Any" not in {getattr(n, "id", getattr(n, "attr", None)) for n in nodes}, path


def test_a_repr_says_what_the_object_is(libboris):
    Field, Surface = libboris.Field, libboris.Surface
    table = Field.map(spacing=0.5, B=np.ones((40, 50, 3)))
    wall = Surface.sphere([0, 0, 0], 2, record=True)
    found = libboris.trace(table, X[:2], [-1, 0, 0], "alpha", t_end=1e-9, dt=5e-10)
    for thing, text in [
        (2 * table.zero_outside(), "(2 * Field.map(B=<40×50×3>, spacing=0.5).zero_outside())"),
        (Field(along_z), "Field(function=along_z)"),
        (wall, "Surface.sphere(centre=(0, 0, 0), radius=2, record=True)"),
        (libboris.Solver("vay/2B", light_speed=1), "Solver(name='vay/2B', light_speed=1)"),
        (libboris.Particles(None, X, "proton"), "<Particles: 200 of proton>"),
        (found, "<Orbits of 2 Newtonian alphas, 3 records from t = 0 to 1e-09 s, 2 finished>"),
    ]:
        assert repr(thing) == text
    deep = Field.uniform()
    for _ in range(3000):
        deep = deep.moved()
    assert len(repr(deep)) < 300 and len(repr(Field.sum([table] * 999))) < 300


def test_an_argument_of_the_wrong_kind_is_named(libboris):
    wall = libboris.Surface.sphere([0, 0, 0], 1)
    for options, words in [
        ({"solver": libboris.Solver()}, "by its name, and this is a Solver"),
        ({"executor": 4}, "executor is 4"),
        ({"surfaces": wall}, "expected a list"),
        ({"surfaces": [wall, along_z]}, "surfaces holds a function"),
    ]:
        with pytest.raises(TypeError, match=words):
            libboris.trace(along_z, X, X, 1, t_end=1, **options)


def labels(ax):
    ax.figure.canvas.draw()
    return ax.get_xlabel(), ax.get_ylabel()


def test_plots_have_units_where_the_species_gives_them(libboris):
    field = libboris.Field.uniform(B=[0, 0, 1])
    gate = [libboris.Surface.plane([0, 0, 0], [1, 0, 0], record=True)]
    si = libboris.trace(field, [0, 0, 0], [1e6, 0, 1e5], "proton", t_end=1e-7, surfaces=gate)
    assert labels(si.plot("Rz")) == ("R (m)", "z (m)") and si.plot().get_zlabel() == "z (m)"
    assert labels(si.plot_section("yz")) == ("y (m)", "z (m)")
    assert labels(si.plot_energy_error()) == ("t (s)", "relative energy error")
    bare = libboris.trace(field, [0, 0, 0], [1, 0, 0], 1, t_end=1)
    assert labels(bare.plot("xy", linewidth=2)) == ("x", "y")


@pytest.mark.filterwarnings("error")
def test_an_energy_that_starts_at_zero_is_measured_against_the_kinetic_energy(libboris):
    run = libboris.Field.uniform(E=[2, 0, 0]), [0, 0, 0], [0, 0, 0], 1
    found = libboris.trace(*run, t_end=1, dt=0.25)
    (line,) = found.plot_energy_error(lambda x: -x[..., 0]).lines  # Half of the true potential.
    assert_allclose(line.get_ydata(), found.t**2 / 2)
    with pytest.raises(ValueError, match="no records"):
        libboris.trace(*run, t_end=1, record_every=0).plot_energy_error()
    with pytest.raises(ValueError, match="expected two of"):
        found.plot_section("xyz")


def test_the_poloidal_view_has_the_flux_the_wall_and_the_hits(libboris):
    R, z = np.linspace(1, 3, 41), np.linspace(-1, 1, 31)
    field = libboris.Field.flux(R, z, (R[:, None] - 2) ** 2 + z**2, 1)
    wall = libboris.Surface.polygon([1.5, 2.5, 2.5, 1.5], [-0.5, -0.5, 0.5, 0.5])
    found = libboris.trace(field, [2, 0, 0], [[1, 0, 0], [0, 0, 0]], 0, t_end=1, surfaces=[wall])
    ax = found.plot("Rz", field=field, wall=wall)
    contours, hits = ax.collections
    level, ring = contours.levels[3], contours.get_paths()[3].vertices
    assert_allclose((ring[:, 0] - 2) ** 2 + ring[:, 1] ** 2, level, atol=2e-3)
    assert_allclose(hits.get_offsets(), [[2.5, 0]], atol=1e-12)
    assert_allclose(ax.patches[0].get_xy()[:4, 0], [1.5, 2.5, 2.5, 1.5])
    assert labels(ax) == ("R (m)", "z (m)")
    with pytest.raises(ValueError, match=r"only a Field\.flux"):
        libboris.Field.uniform().plot_flux()


def test_a_slice_shows_the_field_and_is_blank_outside_it(libboris):
    nodes = np.linspace(0, 1, 5)
    field = libboris.Field(lambda t, x: (t * x, None)).sampled((nodes, nodes, nodes), t=2)
    ax = field.plot("Ez", x=(0, 2), y=0.5, z=(0, 1), points=5)
    values = ax.collections[0].get_array()
    assert_allclose(values[:, :3], np.outer(2 * nodes, [1, 1, 1]), atol=1e-14)
    assert values.mask[:, 3:].all() and labels(ax) == ("x (m)", "z (m)")
    assert ax.figure.axes[1].get_ylabel() == "Ez (V/m)"
    with pytest.raises(ValueError, match="two of x, y and z"):
        field.plot(x=(0, 1))


def along_z(t, x):
    return None, [0, 0, 1]


def test_a_function_that_never_mentions_t_gets_whole_batches(libboris):
    sizes = []

    def field(t, x):
        sizes.append(len(x))
        return None, x

    run = {"x": X, "v": X[::-1], "species": 1, "t_end": 1, "tolerance": 1e-4}
    found = libboris.trace(field, **run)
    assert np.mean(sizes) > 40
    assert_array_equal(
        found.end_x, libboris.trace(libboris.Field.gradient([0] * 3, np.eye(3)), **run).end_x
    )


@pytest.mark.parametrize(
    "function",
    [
        lambda t, x: ([t, 0, 0], None),
        lambda t, x: ((lambda: [t, 0, 0])(), None),
        lambda t, x: ([t * (k == 0) for k in range(3)], None),
        lambda t, x: ([locals()["t"], 0, 0], None),
        lambda t, x: ([eval("t"), 0, 0], None),
        lambda t, x: ([inspect.getargvalues(inspect.currentframe()).locals["t"], 0, 0], None),
        lambda *given: ([given[0], 0, 0], None),
    ],
)
def test_a_function_that_reaches_t_in_any_way_gets_it(libboris, function):
    assert libboris.Field(function)(2, X[0])[0][0] == 2
