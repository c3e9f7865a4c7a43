"""No layer of lib/ includes one above it."""

import re

import header

LAYERS = ["base", "methods", "kernels", "inline", "fields", "engine", "pic", "tracing", "centres"]
LAYERS += ["hybrid"]


def test_the_stepper_knows_nothing_of_the_hosts_memory():
    engine = header.ROOT / "lib/engine"
    assert not any("storage.h" in path.read_text() for path in engine.glob("stepper.[ch]"))


def test_no_include_points_upwards():
    lib = header.ROOT / "lib"
    uses = [
        (path.relative_to(lib).parts[0], included, path)
        for path in lib.rglob("*.[ch]")
        for included in re.findall(r'#include "(\w+)/', path.read_text())
    ]
    assert {layer for layer, _, _ in uses} == set(LAYERS)
    for layer, included, path in uses:
        assert LAYERS.index(included) <= LAYERS.index(layer), path
        assert included != "pic" or layer == "pic", path
