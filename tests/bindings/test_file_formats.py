"""Field.read on each format, and on what is peculiar to it."""

import pickle
import sys

import field_files as files
import h5py
import numpy as np
import pytest
from field_files import SAMPLES, TIME, WANTED, Sample
from freeqdsk import geqdsk


@pytest.fixture
def read(libboris, tmp_path):
    def reading(sample, **options):
        path = sample.written(tmp_path / "no-suffix")
        return libboris.Field.read(path, **sample.options | options)

    return reading


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_gives_a_field_of_the_librarys_own(read, name):
    field = read(SAMPLES[name])
    SAMPLES[name].check(field)
    assert not field._calls_back


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("flux", [1, 2 * np.pi])
@pytest.mark.parametrize("swapped", [False, True])
def test_geqdsk_gives_one_field_whatever_the_writer_means_by_psi(read, sign, flux, swapped):
    sample = files.geqdsk(files.tokamak(sign, 1, flux, swapped))
    sample.check(read(sample))
    clockwise = files.geqdsk(files.tokamak(sign, -1, flux, swapped), cocos=2 if flux == 1 else 12)
    clockwise.check(read(clockwise))


def test_geqdsk_from_freeqdsk(read):
    def write(path):
        with path.open("w") as file:
            geqdsk.write(files.tokamak(), file)

    sample = SAMPLES["geqdsk"]._replace(content=write)
    sample.check(read(sample))


@pytest.mark.parametrize(
    "header",
    ["0 9 11", "184833 3600 3 9 11", "FREEGS 01/01/2020 # 0 0ms 3 9 11", f"{'':48}   0   9  11 x"],
)
def test_geqdsk_headers(read, header):
    sample = SAMPLES["geqdsk"]
    sample.check(read(sample._replace(content=header + sample.content[60:])))


def test_geqdsk_without_q_or_without_a_current(read):
    whole = files.tokamak(flux=2 * np.pi)
    sample = files.geqdsk(whole | {"qpsi": np.zeros(9)})
    sample.check(read(sample))
    with pytest.raises(ValueError, match="the whole flux, as in COCOS 11"):
        read(files.geqdsk(whole), cocos=1)
    with pytest.raises(ValueError, match=r"current is zero.*`cocos`"):
        read(files.geqdsk(whole | {"cpasma": 0}))
    sample.check(read(files.geqdsk(whole | {"cpasma": 0}), cocos=13))
    with pytest.warns(UserWarning, match="in doubt"):
        read(files.geqdsk(whole | {"qpsi": whole["qpsi"] / (2 * np.pi)}))
    with pytest.raises(ValueError, match="its grid has"):
        read(files.geqdsk(whole | {"simagx": 5, "sibdry": 6}))


def test_geqdsk_has_its_limiter_and_flux(libboris, read):
    field = read(files.geqdsk(files.tokamak(-1, 1, 2 * np.pi)))
    e = pickle.loads(pickle.dumps(field.equilibrium))
    assert e.psi == pytest.approx(-0.2 * ((e.R[:, None] - 3) ** 2 + e.z**2))
    assert (e.psi_axis, e.psi_boundary, *e.axis) == pytest.approx((0, -0.072, 3, 0))
    orbits = libboris.trace(
        field, [3, 0, 0], [1, 0, 0], 0.0, dt=0.01, t_end=1, surfaces=[field.limiter]
    )
    assert orbits.end_x.ravel() == pytest.approx([3.8, 0, 0])
    assert pickle.loads(pickle.dumps(field)).equilibrium.psi.tolist() == e.psi.tolist()
    with pytest.raises(AttributeError, match="limiter"):
        _ = read(SAMPLES["plain"]).limiter


def test_a_wall_that_crosses_itself_is_refused_in_the_callers_terms(libboris):
    with pytest.raises(libboris.Error, match=r"^the polygon crosses itself"):
        libboris.Surface.polygon([1, 2, 1, 2], [0, 1, 1, 0])


def test_a_second_file_holds_the_magnetic_field(read, tmp_path):
    second = Sample(files.ansys("H"), {}).written(tmp_path / "H")
    both = SAMPLES["ansys"]._replace(B=files.MU0 * files.WAVE * WANTED)
    both.check(read(both, magnetic=second))
    other_nodes = SAMPLES["cst"].written(tmp_path / "cst")
    both.check(read(both, magnetic=str(other_nodes)))
    with pytest.raises(ValueError, match="holds E"):
        read(both, magnetic=SAMPLES["ansys"].written(tmp_path / "E"))
    with pytest.raises(ValueError, match="holds B already"):
        read(SAMPLES["cst"], magnetic=second)


def test_ansys_scalars_are_refused_and_other_vectors_need_a_unit(read):
    text = SAMPLES["ansys"].content
    with pytest.raises(ValueError, match="line 2: it holds the scalar Voltage"):
        read(Sample(text.replace('Vector data "<Ex,Ey,Ez>', 'Scalar data "Voltage'), {}))
    unnamed = SAMPLES["ansys"]._replace(content=text.replace("<Ex,Ey,Ez>", "Curl(<Hx,Hy,Hz>)"))
    with pytest.raises(ValueError, match="`E_unit` or `B_unit`"):
        read(unnamed)
    unnamed.check(read(unnamed, E_unit="V/m"))
    with pytest.raises(ValueError, match="`length_unit`"):
        read(SAMPLES["ansys"], length_unit="mm")


def test_comsol_may_miscount_a_whole_grid(read):
    sample = SAMPLES["comsol"]
    sample.check(read(sample._replace(content=sample.content.replace("Nodes: 60", "Nodes: 61"))))


def test_a_standing_wave_takes_its_phase_from_amperes_law(read):
    files.pillbox(-1).check(read(files.pillbox(-1)))
    with pytest.raises(ValueError, match="its B is 2 times what its E drives"):
        read(files.pillbox(2))
    with pytest.warns(UserWarning, match="without `frequency` it is static"):
        read(files.pillbox(1), frequency=None)


def test_an_rf_table_on_the_axis_drives_b(read):
    sample = files.pillbox(1)._replace(content="z Ez\n" + files.rows(files.HEIGHTS, np.ones(6)))
    sample.check(read(sample, B_unit=None))


def test_openpmd_in_fortran_order_and_one_iteration(read):
    sample = SAMPLES["openpmd"]._replace(content=lambda path: files.yee_series(path, "F"))
    sample.check(read(sample))
    sample._replace(E=6 * WANTED).check(read(sample, iteration=100))
    with pytest.raises(ValueError, match=r"`iteration` is 5, but it has \[0, 100\]"):
        read(sample, iteration=5)


def test_a_rectangular_fieldmesh_stored_backwards(read):
    nodes = np.moveaxis(np.indices((4, 4, 4)), 0, -1) * [0.002, 0.001, 0.004] - 0.002

    def write(path):
        with h5py.File(path, "w") as file:
            file.attrs["externalFieldPath"] = "/map/"
            file.create_group("map").attrs.update(
                gridGeometry="rectangular", axisLabels=list("zyx"), gridSize=[4, 4, 4], harmonic=0,
                gridSpacing=[0.002, 0.001, 0.004], gridOriginOffset=[-0.002] * 3,
            )  # fmt: skip
            for name, values in zip("xyz", files.vector(nodes).T, strict=True):
                file[f"map/magneticField/{name}"] = values.astype(complex)

    sample = Sample(write, {}, B=WANTED)
    sample.check(read(sample))


def test_an_hdf5_dataset_that_was_never_written_takes_no_memory(read):
    def write(path):
        files.fieldmesh(path)
        with h5py.File(path, "a") as file:
            del file["maps/1/electricField/r"]
            file.create_dataset("maps/1/electricField/r", (10**6, 1, 10**6), float, chunks=True)

    with pytest.raises(ValueError, match="claims 8000000000000 bytes"):
        read(Sample(write, {}))


def test_shc_follows_the_order_of_its_spline(read):
    epochs = np.arange(5.0)
    rows = files.rows([1, 1, 1], [0, 1, 1], [np.abs(epochs - 2) ** 2 + epochs, epochs, -epochs])
    sample = files.dipole("1 1 5 3 2\n0 1 2 3 4\n" + rows, 2.5, 2.75, 2.5, -2.5)
    sample.check(read(sample))


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("gpt", {"length_unit": None}, "give `length_unit`"),
        ("gpt", {"B_unit": None}, "give `B_unit`"),
        ("gpt", {"B_unit": "V/m"}, "`B_unit` is 'V/m'; expected one of"),
        ("gpt", {"E_unit": "V/m"}, "no column holds E"),
        ("bare", {"columns": None}, "give `columns`"),
        ("bare", {"columns": ["z", "Ez"]}, "`columns` has 2 names"),
        ("bare", {"E_unit": None}, "give `E_unit`"),
        ("on-axis", {"columns": ["z", "Q"]}, "`columns` has 'Q'"),
        ("poisson", {"E_unit": None}, "give `E_unit` or `B_unit`"),
        ("ansys", {"frequency": None}, "give `frequency`"),
        ("plain", {"length_unit": "cm"}, "gives length in mm, but `length_unit` is 'cm'"),
        ("plain", {"cocos": 1}, "takes no `cocos`"),
        ("superfish", {"frequency": 1e9}, "but `frequency` is"),
        ("geqdsk", {"cocos": 9}, "cocos is 9"),
        ("coils", {"currents": [1, 2, 3]}, "expected 2, one a coil group"),
        ("shc", {"year": None}, "give `year`"),
        ("igrf", {"year": 2025.1}, "runs from 2015 to 2025"),
    ],
)
def test_a_missing_or_wrong_option_is_named(read, name, options, message):
    with pytest.raises(ValueError, match=message):
        read(SAMPLES[name], **options)


@pytest.mark.parametrize(
    ("name", "module", "package"), [("fieldmesh", "h5py", "h5py"), ("mgrid", "scipy.io", "scipy")]
)
def test_a_missing_library_is_named(libboris, tmp_path, monkeypatch, name, module, package):
    path = SAMPLES[name].written(tmp_path / "file")
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=f"pip install {package}"):
        libboris.Field.read(path)


def test_order_1_is_linear_between_nodes(read):
    middle = [[-0.001, -0.001, 0]]
    ends = files.vector(np.array([[-0.002, -0.001, 0], [0, -0.001, 0]]))
    assert read(SAMPLES["plain"], order=1)(TIME, middle)[1][0] == pytest.approx(ends.mean(0) / 1e3)
