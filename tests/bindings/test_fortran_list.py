"""The manual's Fortran 2003 host, which pushes a linked list through the raw module."""

import header
import pytest
from test_fortran_host import COMPILERS


@pytest.mark.parametrize("compiler", COMPILERS)
def test_a_linked_list_is_pushed_in_chunks(host, compiler):
    """The example prints each result over its closed form."""
    raw = host.pkg_config("--variable=fortran_raw_source")
    program = host.build(*compiler, "-O2", *raw, header.ROOT / "docs/examples/host_list.f90")
    names = ["current", "momentum", "move"]
    assert host.run(program).splitlines() == [f"{name}: 1.0000000000" for name in names]
