"""Field.read on the ways in which other programs lay out the formats that it knows."""

import field_files as files
import numpy as np
import pytest
from field_files import NODES, PLAIN, TEXTS, VALUES

ROWS = files.rows(NODES, VALUES)
NAMES = {"columns": ["x", "y", "z", "Bx", "By", "Bz"], "length_unit": "mm", "B_unit": "mT"}
# In cm. The components are 2r and 5 − z.
R, Z = [0, 1, 2], [0, 2, 4, 6]
ORIENTED = {
    "XZ": "0 6 3\n0 2 2\n" + "".join(f"{5 - z} {2 * r}\n" for r in R for z in Z),
    "ZX": "0 2 2\n0 6 3\n" + "".join(f"{2 * r} {5 - z}\n" for z in Z for r in R),
}
POINT, THERE = [0.01, 0, 0.04], [2, 0, 1]


@pytest.fixture
def read(libboris, tmp_path):
    def reading(content, **options):
        path = files.Sample(content, {}).written(tmp_path / "file")
        return libboris.Field.read(path, **options)

    return reading


@pytest.mark.parametrize("orientation", ORIENTED)
def test_opals_title_gives_the_order_of_the_axes_and_the_kind(read, orientation):
    text = f"# A lens\n2DMagnetoStatic {orientation} # of IN.SOL\n{ORIENTED[orientation]}"
    assert read(text, B_unit="T")(0, POINT)[1] == pytest.approx(THERE)
    assert read(text.replace("Magneto", "Electro"), E_unit="V/m")(0, POINT)[0] == pytest.approx(
        THERE
    )
    with pytest.raises(ValueError, match="give `B_unit`"):
        read(text, E_unit="V/m")


def test_a_dynamic_map_of_no_frequency_is_static(read):
    text = "2DDynamic XZ\n0 6 3\n0\n0 2 2\n"
    text += "".join(f"{5 - z} {2 * r} 0 0\n" for r in R for z in Z)
    assert read(text)(1, POINT)[0] / 1e6 == pytest.approx(THERE)
    with pytest.raises(ValueError, match=r"line 3: the frequency is 0\.0 MHz"):
        read(text.replace(" 0 0\n", " 0 1\n"))


@pytest.mark.parametrize("title", ["2DDynamic ZX", "1DDynamic 20", "3DDynamic", "2DMagnetoStatic"])
def test_opals_other_maps_are_not_taken_for_superfishs(read, title):
    with pytest.raises(ValueError, match="line 1: of OPAL's maps, only"):
        read(f"{title}\n0 1 1\n1300\n0 1 1\n" + "1 2 3 4\n" * 4)


def test_opals_table_on_the_axis_keeps_its_frequency(read):
    rows = "0 1\n0.1 2\n0.2 3\n"
    field = read(f"AstraDynamic 40\n500\n{rows}", E_unit="V/m")
    assert [field(t, [0, 0, 0.1])[0][2] for t in (0, 1e-9)] == pytest.approx([2, -2])
    assert read(f"AstraMagnetostatic 40\n{rows}", B_unit="T")(0, [0, 0, 0.1])[1][2] == 2
    with pytest.raises(ValueError, match="line 2: expected the frequency"):
        read(f"AstraDynamic 40\n{rows}", E_unit="V/m")


def test_operas_real_and_imaginary_parts(read):
    def table(*names):
        listed = ["X [MM]", "Y [MM]", "Z [MM]", *names]
        top = "".join(f"{k} {name}\n" for k, name in enumerate(listed, 1))
        return f"5 3 4 2\n{top}0\n" + files.rows(NODES, *[VALUES] * (len(names) // 3))

    TEXTS["plain"].check(read(table(*(f"RB{x} [FLUXU]" for x in "XYZ")), B_unit="mT"))
    with pytest.raises(ValueError, match="IEX is an imaginary part; give `columns`"):
        read(table(*(f"{part}E{x} [V/m]" for part in "RI" for x in "XYZ")))


@pytest.mark.parametrize("gap", [",", "   "])
@pytest.mark.parametrize("tag", ["1.8 1", "2.856E9", "1.3+2E-5i GHz"])
def test_comsols_modes(read, gap, tag):
    header = gap.join(["x", "y", "z", *(f"emw.B{x} (mT) @ {tag}" for x in "xyz")])
    TEXTS["plain"].check(read(f"% Dimension: 3\n% Length unit: mm\n% {header}\n{ROWS}"))


def test_ansys_in_two_dimensions(read):
    rows = "".join(f"{x} {y} 0 {x} {-y} 0\n" for x in range(3) for y in range(3))
    with pytest.warns(UserWarning, match="one z"):
        field = read(f'X, Y, Z, Vector data "<Ex,Ey,0>"\n{rows}')
    assert field(0, [1, 2, 0])[0] == pytest.approx([1, -2, 0])


def test_a_curve_of_cst_gives_the_unit_of_its_coordinate(read):
    text = '#Parameters = {a=6}\n#"Z / mm"\t"B-Field (Ms)_Z (Z) [Real Part]"\n'
    text += "#----\n0\t1\n2\t3\n4\t4\n"
    assert read(text, columns=["z", "Bz"], B_unit="T")(0, [0, 0, 0.002])[1][2] == 3
    with pytest.raises(ValueError, match="gives length in mm"):
        read(text, columns=["z", "Bz"], B_unit="T", length_unit="m")


@pytest.mark.parametrize("footer", ["END", "end\n\n", "<EOF>\n", "End of data\n# Saved\n"])
def test_a_footer_ends_a_table(read, footer):
    TEXTS["plain"].check(read(PLAIN + footer))
    with pytest.raises(ValueError, match="line 62: "):
        read(f"{PLAIN}{footer}\n9 9 9 1 1 1\n")


@pytest.mark.parametrize("name", ["{}", "p{}"])
def test_the_row_names_of_r(read, name):
    header = '"x/mm" "y/mm" "z/mm" "Bx/mT" "By/mT" "Bz/mT"\n'
    rows = "".join(f'"{name.format(k)}" {row}\n' for k, row in enumerate(ROWS.splitlines(), 1))
    TEXTS["plain"].check(read(header + rows))


def test_quoted_names_may_be_parted_by_spaces(read):
    TEXTS["plain"].check(read(f'"x [mm]" "y [mm]" "z [mm]" "Bx [mT]" "By [mT]" "Bz [mT]"\n{ROWS}'))


def test_a_column_too_many_is_not_taken_for_row_names(read):
    with pytest.raises(ValueError, match="the header has 2 names"):
        read('"z/mm" "Bz/T"\n1 0.5 7\n2 0.6 7\n3 0.7 7\n')


@pytest.mark.parametrize("top", ["4 3 5", "A magnet\n60 6"])
def test_counts_above_a_table_with_no_names(read, top):
    TEXTS["plain"].check(read(f"{top}\n{ROWS}", **NAMES))
    whole_planes = NODES[:, 0] < np.max(NODES[:, 0])
    with pytest.raises(ValueError, match="does not count the 45 rows"):
        read(f"{top}\n" + files.rows(NODES[whole_planes], VALUES[whole_planes]), **NAMES)
