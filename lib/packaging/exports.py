"""Writes the exports of the version script for a Windows linker. Usage: exports.py MAP DEF"""

import re
import sys
from pathlib import Path


def main(script: str, output: str) -> None:
    names = re.findall(r"\b(boris_\w+);", Path(script).read_text("utf-8"))
    Path(output).write_text("\n".join(["EXPORTS", *names, ""]), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
