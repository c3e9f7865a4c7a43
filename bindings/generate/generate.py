"""Writes every file that is made from include/boris.h.

Each module `emit_*.py` beside this one has a function `emit(api)`, which returns the text of its
files by their paths from the project's root.
"""

import importlib
from pathlib import Path

import header


def files() -> dict[str, str]:
    api = header.read()
    made: dict[str, str] = {}
    for emitter in sorted(Path(__file__).parent.glob("emit_*.py")):
        made |= importlib.import_module(emitter.stem).emit(api)
    return made


if __name__ == "__main__":
    for name, text in files().items():
        path = header.ROOT / name
        if not path.exists() or path.read_text("utf-8") != text:
            path.write_text(text, "utf-8")
            print(f"Wrote {name}")
