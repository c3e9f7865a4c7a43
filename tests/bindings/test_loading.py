"""dlopen."""

import header
import pytest


@pytest.mark.parametrize(
    ("source", "output"),
    [("docs/examples/plugin.c", "v = (-0.6, -0.8, 0)\n"), ("tests/bindings/reload.c", "10 10\n")],
)
def test_without_linking(host, source, output):
    flags = ["-Wall", "-Werror", *host.pkg_config("--cflags")]
    host.run("cc", *flags, header.ROOT / source, "-ldl", "-lm", "-o", "program")
    assert "libboris" not in host.run("readelf", "-d", "program")
    assert host.run("./program") == output
