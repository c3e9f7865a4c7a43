"""The figures of the worked examples, as those programs draw them."""

import contextlib
import runpy
import sys
import tempfile

from style import HERE, save


def examples() -> None:
    folder = HERE.parent / "examples"
    sys.path.insert(0, str(folder))
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        for name in ("fast_ions", "cutoffs", "gun"):
            drawn = runpy.run_path(str(folder / f"{name}.py"), run_name="__main__")
            save(drawn["figure"], HERE / f"{name}.png")
