"""The fields of the Python package. Their mathematics is tested in C, under tests/fields."""

import ctypes
import gc
import runpy
import sys
import weakref
from pathlib import Path

import numpy as np
import pytest

X = np.array([[0.3, 0.4, 0.5], [0.6, 0.2, 0.3]])
NODES = np.array([0, 0.2, 0.5, 0.7, 1])
SQUARE = [[1, 1, 0], [-1, 1, 0], [-1, -1, 0], [1, -1, 0]]
QUARTER_TURN = [[0, -1, 0], [1, 0, 0], [0, 0, 1]]


@pytest.fixture
def Field(libboris):
    return libboris.Field


def near(expected):
    return pytest.approx(np.array(expected, float), rel=1e-12, abs=1e-15)


def test_combinators_and_arithmetic(Field):
    ramp = Field(lambda t, x: ([t, 0, 0], x))
    moved = (np.float64(2) * ramp).moved([0, 0, 1], QUARTER_TURN).oscillating(0.25, np.pi / 2)
    E, B = moved(1, X)
    assert E[0] == near([0, -2, 0]) and B == near(-2 * (X - [0, 0, 1]))
    assert sum([ramp, ramp / 2, -ramp, ramp * 3 - ramp])(0, X)[1] == near(2.5 * X)
    assert ramp.oscillating(0.25, quadrature=3 * ramp)(1, X)[1] == near(3 * X)
    assert ramp.zero_outside(high=[0.5, np.inf, 1])(0, X)[1] == near([X[0], [0, 0, 0]])
    assert Field.snapshots([0, 1, 3], [ramp, 2 * ramp, 4 * ramp], 3)(2, X)[1] == near(3 * X)
    for factor in (1j, [1, 2], ramp, "2"):
        with pytest.raises(TypeError):
            ramp * factor


def test_sources_take_their_indices_in_the_documented_order(Field):
    z = NODES[:4]
    flux = Field.flux(NODES + 1, z, np.outer(NODES + 1, z), ([2, 0], [5, 3]))
    assert flux(0, [2, 0, 0.5])[1] == near([-1, 2, 0.25])
    assert Field.flux(NODES + 1, z, np.zeros((5, 4)), 3)(0, [0, 2, 0])[1] == near([-1.5, 0, 0])
    coils = Field.coils([SQUARE, [*SQUARE, SQUARE[0]]], [1e7, 2e7])
    assert coils(0, [0, 0, 0])[1] == near([0, 0, 12 * np.sqrt(2)])
    assert Field.loop(2, 1e7)(0, [0, 0, 0])[1] == near([0, 0, np.pi])
    assert Field.harmonics([[0], [3]], [[0], [0]], 2)(0, [0, 0, 2])[1] == near([0, 0, 6])
    assert Field.on_axis(NODES, Bz=NODES)(0, X)[1] == near(X * [-0.5, -0.5, 1])
    cavity = Field.on_axis(NODES, Ez=np.ones(5), radial_order=1, frequency=1, phase=np.pi / 2, c=2)
    assert cavity(0, [0.1, 0, 0])[1] == near([0, -0.1 * np.pi / 4, 0])


def test_maps_with_absent_and_cylindrical_axes(Field):
    Bx = np.outer(NODES, NODES[:4] ** 2).astype(np.float32)
    field = Field.map(axes=(None, NODES, NODES[:4]), B=(Bx, None, None))
    assert field(0, X)[1][:, 0] == pytest.approx(X[:, 1] * X[:, 2] ** 2, rel=1e-6)
    swirl = Field.gradient([0, 0, 1], [[0, -1, 0], [1, 0, 0], [0, 0, 0]])
    B = np.stack(np.broadcast_arrays(0, NODES[:, None, None], np.ones((3, 2))), axis=-1)
    for field in [
        Field.map(axes=(NODES, np.arange(3) * 2 * np.pi / 15, [0, 1]), periods=5, B=B),
        Field.map(axes=(NODES, [0, 1]), axisymmetric=True, B=B[:, 0]),
        swirl.sampled((NODES, None, None), periods=1),
        swirl.sampled((NODES, NODES, None), order=1),
    ]:
        assert field(0, X)[1] == near(swirl(0, X)[1])


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda F: F.map(axes=(NODES, None, None), B=np.ones((4, 3))), "axes have"),
        (lambda F: F.map(axes=(NODES[::-1], None, None), B=np.ones((5, 3))), "out of order"),
        (lambda F: F.map(axes=(NODES, NODES), B=np.ones((5, 5, 3))), "None for an absent"),
        (lambda F: F.map(axes=(NODES, None, None), spacing=1, B=np.ones((5, 3))), "no spacing"),
        (lambda F: F.map(axes=(NODES, None, None), periods=2**32, B=np.ones((5, 3))), "overflows"),
        (lambda F: F.map(axes=(NODES, None, None), periods=0, B=np.ones((5, 3))), "periods"),
        (lambda F: F.flux(NODES, NODES[:4], np.ones((4, 5)), 1), "psi has shape"),
        (lambda F: F.flux(NODES, NODES, np.ones((5, 5)), NODES), "psi_nodes, values"),
        (lambda F: F.coils(SQUARE, 1), r"loops\[0\] has shape"),
        (lambda F: F.coils([SQUARE], [1, 2]), "currents"),
        (lambda F: F.coils([SQUARE[:1]], 1), "too few points"),
        (lambda F: F.harmonics(np.eye(2), np.eye(3), 1), "h has shape"),
        (lambda F: F.on_axis(NODES, Ez=[1, 2]), "Ez has shape"),
        (lambda F: F.snapshots([0, 1], [F.uniform()]), "times has shape"),
        (lambda F: F.uniform().moved(rotation=2 * np.eye(3)), "not a rotation"),
    ],
)
def test_bad_input_is_named(libboris, make, words):
    with pytest.raises((libboris.Error, ValueError, TypeError, OverflowError), match=words):
        make(libboris.Field)


@pytest.mark.parametrize("count", [1, 2, 3, 4, 131])
def test_a_result_of_the_wrong_shape_is_refused_at_any_count(Field, count):
    x = np.arange(3.0 * count).reshape(count, 3)
    for wrong in (lambda t, x: (None, x.T), lambda t, x: (x[:, 0], None)):
        with pytest.raises(ValueError, match="shape"):
            Field(wrong)(0, x)
    E, B = Field(lambda t, x: ([1, 2, 3], x))(0, x)
    assert (E == [1, 2, 3]).all() and (B == x).all()


def test_static_functions_and_those_with_a_time_for_each_point(Field):
    assert Field(lambda t, x: ([t + 1, 0, 0], None), static=True)(5, X)[0][:, 0] == near([1, 1])
    assert Field(lambda t, x: (t[:, None] * x, None), each_time=True)(5, X)[0] == near(5 * X)

    @ctypes.CFUNCTYPE(
        ctypes.c_int, ctypes.c_void_p, ctypes.c_size_t, *[ctypes.POINTER(ctypes.c_double)] * 4
    )
    def compiled(user, n, t, x, E, B):
        B[3 * n - 1] = t[n - 1]
        return 0

    assert Field(compiled, each_time=True)(5, X)[1][1] == near([0, 0, 5])
    with pytest.raises(TypeError, match="compiled field"):
        Field(compiled)


def test_a_function_lives_as_long_as_any_field_that_calls_it(Field):
    def function(t, x):
        raise KeyError("mine")

    alive = weakref.ref(function)
    field = Field.snapshots([0, 1], [2 * Field(function, static=True) + Field.uniform()] * 2)
    del function
    gc.collect()
    with pytest.raises(KeyError, match="mine"):
        field(0, X)
    del field
    gc.collect()
    assert alive() is None


def made_again(Field, value):
    if isinstance(value, list):
        return [made_again(Field, each) for each in value]
    if not isinstance(value, Field):
        return value
    constructor, arguments = value._recipe
    make = Field if constructor == "__new__" else getattr(Field, constructor)
    return make(**{name: made_again(Field, each) for name, each in arguments.items()})


def test_a_recipe_makes_the_same_field_after_the_inputs_have_changed(Field):
    B, shift = np.sin(np.arange(75.0)).reshape(5, 5, 3), [0.1, 0, 0]
    terms = [
        Field.map(axes=(NODES, None, NODES), B=B).zero_outside().moved(shift),
        Field.map(spacing=0.25, E=B).oscillating(1, quadrature=Field.mirror(1, 2)),
        Field.snapshots([0, 1], [Field.loop(1, 1e6), lambda t, x: (x, None)]),
        Field.flux(NODES, NODES, B[..., 0], (NODES, B[0, :, 1])) / 3,
        Field.coils(iter([SQUARE]), 1e6).sampled((NODES / 2 + 0.2, None, None)),
    ]
    field = sum(terms)
    B[:], shift[0] = 0, 5
    assert np.array_equal(made_again(Field, field)(0.3, X), field(0.3, X))


def test_fields_nest_deeper_than_python_recurses(Field):
    field = one = Field.uniform(B=[0, 0, 1])
    for _ in range(3000):
        field = (field + one).moved([1, 0, 0])
    assert field(0, X[0])[1][2] == 3001


def test_igrf_says_what_it_lacks(Field, monkeypatch):
    for year in (1899.9, 2100, np.nan):
        with pytest.raises(ValueError, match="outside IGRF"):
            Field.igrf(year)
    monkeypatch.setitem(sys.modules, "ppigrf", None)
    with pytest.raises(ImportError, match="pip install ppigrf"):
        Field.igrf(2000)


@pytest.mark.parametrize("order", [1, 3])
@pytest.mark.parametrize("moved", [False, True])
def test_snapshots_of_a_moving_window(libboris, Field, order, moved):
    def window(start):
        if moved:
            return Field.map(axes=(None, None, 8 * NODES), E=[[1, 0, 0]] * 5).moved([0, 0, start])
        return Field.map(axes=(None, None, 8 * NODES + start), E=[[1, 0, 0]] * 5)

    field = Field.snapshots(range(11), [window(start) for start in range(11)], order)
    for each in (field, field.zero_outside()):
        assert each(5.5, [0, 0, 9.5])[0] == near([1, 0, 0])
        orbits = libboris.trace(each, [0, 0, 4], [0, 0, 1], 1, t_end=10)
        assert orbits.end_x.ravel() == pytest.approx([50, 0, 14], abs=1e-6)
    with pytest.raises(libboris.Stopped):
        field(5.5, [0, 0, 2])


def test_snapshots_whose_faces_differ_by_rounding_have_one_edge(Field):
    ends = 1 + np.array([4, 4, 2, 0]) * np.finfo(float).eps
    maps = [Field.map(axes=(None, None, end * NODES), E=[[1, 0, 0]] * 5) for end in ends]
    field = Field.snapshots(range(4), maps).zero_outside()
    heights = 1 + np.arange(-20, 100) * np.finfo(float).eps
    Ex = field(2.5, np.outer(heights, [0, 0, 1]))[0][:, 0]
    assert Ex[[0, -1]] == near([1, 0])


@pytest.mark.parametrize("name", ["cells", "guards", "periodic", "order"])
def test_a_count_that_is_no_integer_is_named(Field, name):
    with pytest.raises(TypeError, match=f"{name} is 1.5; expected"):
        Field.grid(spacing=1, B=np.zeros((8, 3)), **{name: 1.5})


@pytest.mark.parametrize("r", [[0, 1], [0, 0.1, 0.5, 0.6, 1], [0, 0.4, 0.5, 0.8, 1]])
def test_a_mask_beside_the_axis_spoils_nothing_across_it(Field, r):
    bend = len(r) > 2  # Two nodes hold only a line.
    B = np.zeros((len(r), 8, 3))
    B[..., 0] = np.reshape(r, (-1, 1))
    B[..., 2] = 1 + bend * B[..., 0] ** 2
    B[1, 4] = np.nan
    field = Field.map(axes=(r, np.arange(8) * np.pi / 4, None), periods=1, B=B)
    assert field(0, [0.05, 0, 0])[1] == pytest.approx([0.05, 0, 1 + bend * 0.05**2], abs=1e-12)


# Each station's position 20 km up, its zenith, B there in nT, and its upper cutoff in GV. They are
# from a tracer on SciPy's DOP853.
STATIONS = {
    "Rome": (
        [4659703, 1030472, 4247381],
        [0.727208, 0.160819, 0.667313],
        [-43831.48, -9176.05, -7746.38],
        6.46,
    ),
    "Jungfraujoch": (
        [4365210, 611937, 4622024],
        [0.681062, 0.095475, 0.725975],
        [-43724.50, -6114.88, -15187.52],
        4.89,
    ),
    "Oulu": (
        [2443314, 1163831, 5778197],
        [0.380830, 0.181402, 0.906676],
        [-30198.05, -12505.89, -40409.25],
        0.81,
    ),
}


@pytest.mark.parametrize("station", STATIONS)
def test_cutoff_rigidities_in_igrf_2000(libboris, station):
    x, zenith, B, cutoff = STATIONS[station]
    c, radius, q_over_m = 299792458.0, 6371.2e3, libboris.SPECIES["proton"]
    field = libboris.Field.igrf(2000)
    assert field(0, x)[1] * 1e9 == pytest.approx(B, abs=0.05)

    rigidities = np.arange(round(100 * cutoff) + 20, round(100 * cutoff) - 4, -1) / 100
    u = np.outer(rigidities * 1e9 * q_over_m / c, -np.array(zenith) / np.linalg.norm(zenith))
    walls = [libboris.Surface.sphere([0, 0, 0], size * radius) for size in (1, 25)]
    slowest = np.min(c / np.sqrt(1 + c * c / np.sum(u * u, axis=1)))
    orbits = libboris.trace(
        field,
        x,
        u,
        q_over_m,
        t_end=-1000 * radius / slowest,
        dt=-4e-4,
        solver="boris/kahan-li6",
        light_speed=c,
        surfaces=walls,
    )
    allowed = np.linalg.norm(orbits.end_x, axis=1) > 24.999 * radius
    assert allowed[0] and not allowed.all()
    assert rigidities[np.argmin(allowed) - 1] == pytest.approx(cutoff, abs=0.02 + 1e-9)


def test_the_example(libboris, capsys):
    runpy.run_path(str(Path(__file__).parents[2] / "docs/examples/magnets.py"))
    heights = np.linspace(-0.05, 0.05, 51)
    Bz = np.sum(2e-7 * np.pi * 1000 * 0.05**2 / (0.05**2 + heights**2) ** 1.5)
    assert capsys.readouterr().out == f"20.0 MV/m, 0.000 T, {Bz:.3f} T\n"
