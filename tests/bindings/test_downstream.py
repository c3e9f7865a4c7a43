"""Other builds find the installed library."""

import shutil
from pathlib import Path

import header
import pytest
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


@pytest.mark.parametrize("compiler", ["gcc", "clang"])
def test_pkg_config_static(host, compiler):
    flags = host.pkg_config("--cflags", "--libs", "--static")
    host.run(compiler, "-static", EXAMPLES / "first.c", *flags, "-o", "program")
    assert host.run("./program", LD_LIBRARY_PATH="") == FIRST


def test_pkg_config_after_the_prefix_moves(prefix, tmp_path):
    host = Host(shutil.copytree(prefix, tmp_path / "moved", symlinks=True), tmp_path)
    folders = [flag[2:] for flag in host.pkg_config("--cflags-only-I", "--libs-only-L")]
    paths = [
        Path(each).resolve() for each in folders + host.pkg_config("--variable=fortran_source")
    ]
    assert len(paths) == 3 and all(host.prefix in path.parents and path.exists() for path in paths)
    assert host.run(host.build("cc", EXAMPLES / "first.c")) == FIRST


def test_cmake_honours_a_version_range(host):
    (now,) = host.pkg_config("--modversion")
    served = ["1.0", now, f"{now} EXACT", f"1.0...{now}", "1.0...<99", f"{now}...99"]
    refused = ["99", "1.0 EXACT", f"1.0...<{now}", "0.9...1.0", "98...99"]
    lines = ["cmake_minimum_required(VERSION 3.19)", "project(host NONE)"]
    for wish in served + refused:
        lines.append(f"find_package(boris {wish} QUIET NO_DEFAULT_PATH PATHS {host.lib}/cmake)")
        lines.append(f'message(STATUS "{wish} gives ${{boris_FOUND}}")')
    (host.folder / "CMakeLists.txt").write_text("\n".join(lines))
    output = host.run("cmake", "-G", "Ninja", "-B", "out", "-Wno-dev")
    for wish in served + refused:
        assert f"-- {wish} gives {int(wish in served)}\n" in output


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
