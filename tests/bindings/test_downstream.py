"""Other builds find the installed library."""

import shutil

import header
from conftest import Host

EXAMPLES = header.ROOT / "docs/examples"
FIRST = "In 1 s the proton drifted 10000 m along E x B.\n"


def project(folder, kind):
    shutil.copytree(EXAMPLES / kind, folder, dirs_exist_ok=True)
    shutil.copy(EXAMPLES / "first.c", folder)


def test_pkg_config_shared(host):
    program = host.build("cc", EXAMPLES / "first.c")
    assert host.run(program) == FIRST
    assert "[libboris.so.1]" in host.run("readelf", "-d", program)


def test_pkg_config_static(host):
    flags = host.pkg_config("--cflags", "--libs", "--static")
    host.run("cc", "-static", EXAMPLES / "first.c", *flags, "-o", "program")
    assert host.run("./program", LD_LIBRARY_PATH="") == FIRST


def test_cmake_before_and_after_the_prefix_moves(prefix, tmp_path):
    project(tmp_path, "cmake")
    with (tmp_path / "CMakeLists.txt").open("a") as file:
        file.write("add_executable(whole first.c)\ntarget_link_libraries(whole boris::static)\n")
        file.write('file(SIZE "${boris_FORTRAN_SOURCE}" size)\n')
        file.write('file(SIZE "${boris_FORTRAN_RAW_SOURCE}" size)\n')
    place = shutil.copytree(prefix, tmp_path / "here", symlinks=True)
    for name in ("before", "after"):
        host = Host(place, tmp_path)
        host.run("cmake", "-G", "Ninja", "-B", name, f"-DCMAKE_PREFIX_PATH={place}")
        host.run("ninja", "-C", name)
        assert str(prefix) not in (tmp_path / name / "build.ninja").read_text()
        for program in ("host", "whole"):
            assert host.run(f"{name}/{program}", LD_LIBRARY_PATH="") == FIRST
        place = place.rename(tmp_path / f"moved-{name}")


def test_meson_subproject_builds_nothing_but_the_library(host):
    project(host.folder, "meson")
    (host.folder / "subprojects").mkdir()
    (host.folder / "subprojects/boris").symlink_to(header.ROOT)
    host.run(
        "meson",
        "setup",
        "out",
        "--wrap-mode=forcefallback",
        "-Ddebug=false",
        "-Dboris:openmp=disabled",
    )
    targets = host.run("ninja", "-C", "out", "-t", "targets", "all").splitlines()
    made = [
        line for line in targets if line.startswith("subprojects/boris/") and "phony" not in line
    ]
    assert made and all(line.startswith("subprojects/boris/lib/") for line in made)
    host.run("ninja", "-C", "out")
    assert host.run("out/host", LD_LIBRARY_PATH="") == FIRST
