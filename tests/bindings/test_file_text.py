"""Field.read on text as people save it, and on text that is damaged."""

import itertools
import re
import runpy
import tracemalloc

import field_files as files
import header as project
import numpy as np
import pytest
from field_files import NODES, PLAIN, TEXTS, VALUES

ROW = re.compile(r"^ *(?:[gh] )?[-+]?\d.*\d\w?$", re.MULTILINE)


def in_rows(change):
    return lambda text: ROW.sub(lambda row: change(row[0]), text)


def parted_by(separator):
    return in_rows(lambda row: separator.join(row.split()))


def decimal_commas(text):
    return in_rows(lambda row: row.replace(".", ","))(text)


SAVED = {
    "utf-8-sig": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-be without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "a code page": lambda text: f"Größe\n{text}".encode("cp1252"),
    "windows": lambda text: text.replace("\n", "\r\n") + "\x1a",
    "old mac": lambda text: text.replace("\n", "\r"),
    "no last line break": lambda text: text.rstrip(),
    "commas": parted_by(","),
    "commas and spaces": parted_by(", "),
    "semicolons": parted_by(";"),
    "tabs": parted_by("\t"),
    "decimal commas": decimal_commas,
    "semicolons and decimal commas": lambda text: decimal_commas(parted_by(";")(text)),
    "quoted decimal commas": in_rows(
        lambda row: ",".join(f'"{word}"' for word in row.replace(".", ",").split())
    ),
    "d exponents": in_rows(lambda row: re.sub("[eE](?=[-+])", "D", row)),
    "typeset minus": in_rows(lambda row: row.replace("-", "\u2212")),
    "upper case": str.upper,
    "lower case": str.lower,
    "blank lines": lambda text: "\n" + text.replace("\n", "\n \n"),
    "a title": lambda text: f"Measured on 3 May 2024, run 7\n\n{text}",
    "comments": lambda text: text + "# The end, 1.5\n;;;\n",
}


@pytest.fixture
def read(libboris, tmp_path):
    def reading(content, **options):
        path = files.Sample(content, {}).written(tmp_path / "table")
        return libboris.Field.read(path, **options)

    return reading


@pytest.mark.parametrize("way", SAVED)
def test_text_as_people_save_it(read, way):
    for sample in TEXTS.values():
        sample.check(read(SAVED[way](sample.content), **sample.options))


@pytest.mark.parametrize("name", sorted(TEXTS.keys() - {"poisson", "superfish", "geqdsk", "coils"}))
def test_rows_in_any_order(read, name):
    lines = TEXTS[name].content.splitlines(keepends=True)
    top = {"bare": 0, "on-axis": 0, "plain": 1, "gpt": 1, "shc": 3, "comsol": 5, "opera": 10}
    first = top.get(name, 2)
    rows = np.random.default_rng(1).permutation(lines[first:])
    TEXTS[name].check(read("".join([*lines[:first], *rows]), **TEXTS[name].options))
    with pytest.raises(ValueError, match=rf"line {len(lines) + 1}: .* from line {first + 2}$"):
        read("".join([*lines, lines[first + 1]]), **TEXTS[name].options)


@pytest.mark.parametrize(
    "header",
    [
        "# x(mm) y(mm) z(mm) B_x(mT) B_y(mT) B_z(mT)",
        "x/mm;y/mm;z/mm;Bx/mT;By/mT;Bz/mT",
        "x_mm,y_mm,z_mm,Bx_mT,By_mT,Bz_mT",
        "x_mm,y_mm,z_mm,Bx_mT,By_mT\0\0,Bz_mT\0",
        '"x in mm","y in mm","z in mm","Bx in mT","By in mT","Bz in mT"',
        "x y z Bx By Bz\n[mm] [mm] [mm] [mT] [mT] [mT]",
        "4 3 5\nx\ty\tz\tBx\tBy\tBz\nmillimetres\tmm\tmm\tmillitesla\tmT\tmT",
        "x [mm] y [mm] z [mm] x [mT] y [mT] z [mT]",
    ],
)
def test_headers(read, header):
    TEXTS["plain"].check(read(f"{header}\n" + files.rows(NODES, VALUES)))


@pytest.mark.parametrize(
    ("gap", "modulus"), [(" ", "|B|"), (" ", "|B| [mT]"), (",", '"|B|/mT"'), ("|", "Bmod")]
)
def test_the_bars_of_a_modulus_part_no_columns(read, gap, modulus):
    header = gap.join(["x/mm", "y/mm", "z/mm", "Bx/mT", "By/mT", "Bz/mT", modulus])
    rows = files.rows(NODES, VALUES, np.linalg.norm(VALUES, axis=1, keepdims=True))
    TEXTS["plain"].check(read(f"{header}\n{parted_by(gap)(rows)}"))


def test_milli_or_mega_is_not_guessed(read):
    text = PLAIN.replace("B", "E").replace("mT", "MV/M")
    with pytest.raises(ValueError, match="unclear unit 'MV/M'; give `E_unit`"):
        read(text)
    files.Sample(text, {}, E=1e6 * files.WANTED).check(read(text, E_unit="MV/m"))


def test_a_column_of_labels_is_skipped(read):
    TEXTS["plain"].check(read(PLAIN.replace("\n", " good\n")))


def test_thousands_are_not_taken_for_decimals(read):
    with pytest.raises(ValueError, match="1,250 may mark decimals or thousands"):
        read("z [m]\tBz [G]\n0\t980\n1\t1,250\n2\t1,300\n")


def test_fortrans_touching_numbers_and_long_exponents(read):
    field = read("z [m] Bz [T]\n0.0E+00-1.5-100\n1.0E+002.5E-01\n", order=1)
    assert field(0, [[0, 0, 0], [0, 0, 1]])[1][:, 2] == pytest.approx([0, 0.25])


def test_rounded_and_jittered_coordinates(read):
    nodes = np.array(list(itertools.product(np.linspace(-2, 2, 7), [-1, 0, 1], np.arange(32) / 3)))
    header = PLAIN.partition("\n")[0] + "\n"
    values = files.vector(nodes / 1e3)
    keep = nodes[:, 2] < 10.1
    TEXTS["plain"].check(read(header + files.rows(nodes[keep].round(3), values[keep])))
    jitter = np.random.default_rng(2).uniform(-1e-7, 1e-7, nodes.shape)
    TEXTS["plain"].check(read(header + files.rows(nodes + jitter, values)))


@pytest.mark.parametrize("hole", ["", "4 -3 10 NaN NaN NaN\n"])
def test_nodes_outside_the_model_are_masked(libboris, read, hole):
    lines = PLAIN.splitlines(keepends=True)
    lines[1 + NODES.tolist().index([4, -3, 10])] = hole
    field = read("".join(lines))
    assert field(0, [-0.002, 0.001, 0])[1] == pytest.approx(VALUES[10] / 1e3)
    with pytest.raises(libboris.Stopped):
        field(0, [0.0039, -0.0029, 0.0099])


def test_what_is_less_than_a_map_is_said(read):
    header = PLAIN.partition("\n")[0] + "\n"
    with pytest.raises(ValueError, match="scattered"):
        read(header + files.rows(np.random.default_rng(3).random((50, 6))))
    plane = NODES[:, 1] == 1
    with pytest.warns(UserWarning, match="does not vary along it"):
        read(header + files.rows(NODES[plane], VALUES[plane]))
    with pytest.warns(UserWarning, match="no column for Bz"):
        read(header.replace("Bz", "B3") + files.rows(NODES, VALUES))
    with pytest.warns(UserWarning, match="no imaginary part of Bz"):
        text = header.replace("\n", " BxIm [mT] ByIm [mT] BzIn [mT]\n")
        read(text + files.rows(NODES, VALUES, VALUES), frequency=1e9)
    with pytest.raises(ValueError, match=r"line 3: Bz \[T\] is nan"):
        read("z [m] Bz [T]\n0 1\n1 nan\n2 1\n")
    with pytest.raises(ValueError, match="not Ez or Bz on the z axis"):
        read("r [m] z [m] Bz [T]\n1 0 1\n1 1 2\n1 2 1\n")


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("word", ["oops", "#DIV/0!", "1_0", "about 1.5"])
def test_a_word_among_numbers_is_found(read, name, word):
    lines = TEXTS[name].content.splitlines()
    numeric = [k for k, line in enumerate(lines) if ROW.match(line) and line.count(".") > 1]
    first = {"geqdsk": 1, "superfish": 1, "poisson": 1, "shc": 1}.get(name, 0)
    for k in numeric[first], numeric[-2]:
        spoilt = [
            *lines[:k],
            re.sub(r"-?\d+\.[\deE+-]+?(?=\s|$|-\d\.)", f" {word} ", lines[k], count=1),
        ]
        with pytest.raises(ValueError, match=f"line {k + 1}: "):
            read("\n".join([*spoilt, *lines[k + 1 :], ""]), **TEXTS[name].options)


@pytest.mark.parametrize("name", TEXTS)
def test_a_file_that_is_cut_short_is_refused(read, name):
    text, options = TEXTS[name].content, TEXTS[name].options
    last = text.rindex("\n", 0, -1) + 1
    cuts = [last + 3] if name != "coils" else [last - 15]
    cuts += [last] * (name != "on-axis")  # Nothing tells where an axis should end.
    cuts += [len(text) - 3] * bool(re.search(r"e[-+]\d\d\n$", text, re.IGNORECASE))
    for cut in cuts:
        with pytest.raises(ValueError, match=r"line \d+: .*cut short"):
            read(text[:cut], **options)


@pytest.mark.parametrize(
    ("name", "true", "claimed"),
    [
        ("geqdsk", "   9  11", "99999999"),
        ("geqdsk", "    9    8", "    9 99999999999"),
        ("poisson", "0 1 5", "0 1 99999999999"),
        ("superfish", "0 1 5", "0 1 99999999999"),
        ("opera", " 5 3 4", " 5000 3000 4000"),
        ("comsol", "Nodes: 60", "Nodes: 60000000000"),
        ("ansys", "[2mm 2mm 5mm]", "[2nm 2nm 5nm]"),
        ("shc", "1 1 2 2 1", "1 900000 2 2 1"),
    ],
)
def test_a_header_that_claims_too_much_takes_no_memory(read, name, true, claimed):
    read(TEXTS[name].content, **TEXTS[name].options)
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=r"line \d+: the header claims"):
            read(TEXTS[name].content.replace(true, claimed), **TEXTS[name].options)
        assert tracemalloc.get_traced_memory()[1] < 5e6
    finally:
        tracemalloc.stop()


def test_lines_are_counted_across_blocks(read):
    lines = [f"{k} {k % 7}.500000000000000000000\n\n" for k in range(40_000)]
    with pytest.raises(ValueError, match=r"line 80002: the node \(5\) is repeated from line 12$"):
        read("z [m] Bz [T]\n" + "".join(lines) + "5 1.0\n")
    with pytest.raises(ValueError, match="line 80002: 'x' is not a finite number"):
        read("z [m] Bz [T]\n" + "".join(lines) + "5 x\n")


def test_rows_that_get_shorter_and_turn_complex_are_all_kept(read):
    lines = [f"{k} {k % 7}{' ' * 1000 * (k < 600)}\n" for k in range(20_000)]
    text = "z [m] Bz [T]\n" + "".join(lines) + " " * 600_000 + "\n20000 1+2i\n"
    z = np.arange(20_001)
    field = read(text, frequency=1e-9)
    assert field(0, np.outer(z, [0, 0, 1]))[1][:, 2] == pytest.approx(z % 7, abs=1e-9)
    assert field(0.25e9, [0, 0, 20_000])[1][2] == pytest.approx(-2)


def test_the_manuals_example(libboris, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(project.ROOT / "docs/examples/files.py")
    assert capsys.readouterr().out == "0.0025 0.2400\n" * 2  # Br = −(r/2)·dBz/dz


@pytest.mark.parametrize(("gap", "name"), [(",", ""), (",", '""'), (";", '""'), ("\t", "")])
@pytest.mark.parametrize("numbered", [True, False])
def test_a_first_column_with_no_name_numbers_the_rows_or_is_empty(read, gap, name, numbered):
    lines = [gap.join([name, "x/mm", "y/mm", "z/mm", "Bx/mT", "By/mT", "Bz/mT"])]
    for k, row in enumerate(files.rows(NODES, VALUES).splitlines()):
        lines.append(gap.join([name[:1] + str(k) * numbered + name[1:], *row.split()]))
    TEXTS["plain"].check(read("\n".join(lines) + "\n"))
