"""The library against each frozen release: its header, ABI, solver names and a consumer."""

import platform
import re
from pathlib import Path

import header
import pytest

API = header.read()
RELEASES = sorted((Path(__file__).parent / "frozen").iterdir())
GROWN = Path(__file__).with_name("grown_structs.abignore")
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def symbols(host, which):
    lines = host.run("nm", "-D", which, host.lib / "libboris.so").splitlines()
    return [line.split()[-2:] for line in lines]


def exported(host):
    """Each symbol's node. A node is listed as an absolute symbol itself."""
    listed = [(kind, name) for kind, name in symbols(host, "--defined-only") if kind != "A"]
    assert {kind for kind, _ in listed} == {"T"}, "data is exported"
    return dict(name.split("@@") for _, name in listed)


def test_header_version_script_and_exports_agree(host):
    script = (header.ROOT / "lib/boris.map").read_text()
    nodes = re.findall(r"^(BORIS_\S+) \{(.*?)^\}", script, re.M | re.S)
    scripted = {name: node for node, body in nodes for name in re.findall(r"(boris_\w+);", body)}
    since = re.findall(r"@since ([\d.]+)\s+\*/\nBORIS_API [^(]*?(\w+)\(", header.PATH.read_text())
    assert scripted == exported(host) == {name: f"BORIS_{version}" for version, name in since}
    assert set(scripted) == set(API.functions)


def test_the_library_is_a_good_guest(host):
    dynamic = host.run("readelf", "-d", host.lib / "libboris.so")
    assert "soname: [libboris.so.1]" in dynamic and "NODELETE" in dynamic
    needed = set(re.findall(r"NEEDED.*\[([a-z]+)", dynamic))
    assert needed <= {"libc", "libm", "libpthread", "ld"}
    imported = " ".join(name for _, name in symbols(host, "--undefined-only"))
    assert not re.search(r"\b(_*v?f?printf|f?puts|f?open|f?write|_?exit|abort|sig[an])", imported)


def test_every_struct_that_may_grow_is_tried():
    rows = re.findall(r'\{"(boris_\w+)", use_', Path(__file__).with_name("structs.c").read_text())
    assert set(rows) == {name for name, members in API.structs.items() if "struct_size" in members}


def test_versions_agree(host):
    version = ".".join(
        str(API.constants[f"BORIS_VERSION_{p}"]) for p in ("MAJOR", "MINOR", "PATCH")
    )
    assert host.pkg_config("--modversion") == [version]


@each_release
def test_abidiff(host, release):
    if platform.machine() != "x86_64":
        pytest.skip("the baseline is of x86-64")
    library = host.lib / "libboris.so"
    assert ".debug_info" in host.run("readelf", "-S", library), "abidiff is blind without -g"
    options = ["--drop-private-types", "--headers-dir", host.prefix / "include"]
    # Ubuntu 22.04's abidw lacks this option.
    options += set(host.attempt("abidw", "--help").stderr.split()) & {"--exported-interfaces-only"}
    host.run("abidw", *options, "--out-file", "now.abi", library)
    host.run(
        "abidiff", "--no-added-syms", "--suppressions", GROWN, release / "libboris.abi", "now.abi"
    )


@each_release
def test_no_symbol_joins_or_leaves_a_released_node(host, release):
    released = {f"BORIS_{each.name}" for each in RELEASES if each <= release}
    held = {name for name, node in exported(host).items() if node in released}
    assert held == set(header.read(release / "boris.h").functions)


@each_release
def test_declarations_and_constants_stay(release):
    old = header.read(release / "boris.h")
    for name, value in old.constants.items():
        assert API.constants[name] == value or "VERSION" in name, name
    assert (old.functions | old.callbacks).items() <= (API.functions | API.callbacks).items()
    for name, members in old.structs.items():
        kept = list(API.structs[name].items())
        assert list(members.items()) == kept[: len(members) if "struct_size" in members else None]


@each_release
def test_solver_names_keep_their_meaning(libboris, release):
    for line in (release / "solvers.txt").read_text().splitlines():
        name, *others = line.split()
        assert name in libboris.solver_names()
        assert {libboris.Solver(each).describe().name for each in (name, *others)} == {name}


@each_release
def test_a_consumer_of_the_frozen_header_works(host, release):
    flags = host.pkg_config("--cflags", "--libs")  # The boris.h beside the source comes first.
    host.run("cc", release / "consumer.c", *flags, "-lm", "-o", "program")
    host.run("./program")
