"""Runs clang-tidy once on each file. Usage: tidy.py BUILD FILE...

Meson compiles some files several times, and clang-tidy would check each of those. A file
that Meson does not compile borrows the flags of its nearest neighbour.
"""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def main(build: str, *files: str) -> int:
    commands = json.loads(Path(build, "compile_commands.json").read_text())
    latest = {each["file"]: each for each in commands if each["file"].endswith((".c", ".cpp"))}
    folder = Path(build, "tidy")
    folder.mkdir(exist_ok=True)
    (folder / "compile_commands.json").write_text(json.dumps(list(latest.values())))

    def passes(file: str) -> bool:
        flags = ["-Wno-unknown-warning-option", "-Wno-ignored-optimization-argument"]
        flags += ["-Xclang", "-analyzer-config", "-Xclang", "max-nodes=20000"]
        includes = [f"-I{Path(path).resolve()}" for path in ("include", "bindings/cpp")]
        extra = [f"--extra-arg={flag}" for flag in flags + includes]
        extra += ["--extra-arg=-std=c++17"] * file.endswith(".cpp")
        run = subprocess.run(
            ["clang-tidy", "--quiet", "-p", folder, *extra, file], capture_output=True, text=True
        )
        if run.returncode:
            print(run.stdout or run.stderr, flush=True)
        return run.returncode == 0

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(passes, files)).count(False) > 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
