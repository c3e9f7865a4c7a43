#!/usr/bin/env python3
"""Builds the manual and the references as one site. Usage: build.py DOXYGEN VERSION FOLDER

The pages are written as plain Markdown, so Doxygen gets copies in its own dialect.
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import python_reference

DOCS = Path(__file__).resolve().parents[1]
HEADER = DOCS.parent / "include" / "boris.h"
DECLARED = re.compile(r"^(?:BORIS_API .*?|typedef struct |#define |    (?=BORIS_))(\w+)[( ]", re.M)
HIGHLIGHTED = {"c": "c", "cpp": "cpp", "fortran": "f90", "python": "py"}
FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def carry(target: str, html: Path) -> str:
    """Copies a linked file into the site, and gives its address there."""
    source = (DOCS / target).resolve()
    address = f"files/{source.relative_to(DOCS.parent)}"
    if source.suffix not in (".png", ".svg"):
        address += ".txt"  # A browser shows this instead of saving it.
    (html / address).parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, html / address)
    return address


def convert_prose(text: str, symbols: set[str], html: Path) -> str:
    def link(match: re.Match[str]) -> str:
        image, label, target = match.groups()
        if "://" in target:
            return match[0]
        if image:
            return f'<img src="{carry(target, html)}" alt="{label}">'
        if (DOCS / target).resolve() == HEADER:
            return f'<a href="modules.html">{label}</a>'
        if (DOCS / target).resolve() == python_reference.PACKAGE:
            return f'<a href="python_reference.html">{label}</a>'
        if re.fullmatch(r"([\w-]+\.md)?(#[\w-]+)?", target):
            return f'<a href="{target.replace(".md", ".html")}">{label}</a>'
        return f'<a href="{carry(target, html)}">{label}</a>'

    def symbol(match: re.Match[str]) -> str:
        return f"<tt>\\ref {match[1]}</tt>" if match[1] in symbols else match[0]

    def anchored(heading: re.Match[str]) -> str:
        name = re.sub(r"[^\w -]", "", heading[1].lower()).replace(" ", "-")
        return f'\\htmlonly<span id="{name}"></span>\\endhtmlonly\n\n{heading[0]}'

    text = re.sub(r"^##+ (.*)", anchored, text, flags=re.M)
    text = re.sub(
        r"^(?!#).*", lambda line: re.sub(r"`(\w+)`(?!\])", symbol, line[0]), text, flags=re.M
    )
    return re.sub(r"(!?)\[([^][]*)\]\(([^)\s]+)\)", link, text)


def convert(page: Path, symbols: set[str], html: Path) -> str:
    title, text = page.read_text("utf-8").split("\n", 1)
    first, *rest = FENCED.split(text)
    label = "mainpage" if page.stem == "index" else page.stem
    parts = [f"{title} {{#{label}}}\n", convert_prose(first, symbols, html)]
    for language, code, prose in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        parts.append(f"```{{.{HIGHLIGHTED.get(language, 'unparsed')}}}\n{code}```")
        parts.append(convert_prose(prose, symbols, html))
    return "".join(parts)


def main(doxygen: str, version: str, folder: str) -> int:
    html, copies = Path(folder, "html"), Path(folder, "pages")
    for made in (html, copies):
        shutil.rmtree(made, ignore_errors=True)
        made.mkdir(parents=True)
    symbols = set(DECLARED.findall(HEADER.read_text("utf-8"))) - {"BORIS_API"}
    listed = re.findall(r"\]\(([\w-]+\.md)\)", (DOCS / "index.md").read_text("utf-8"))
    pages = dict.fromkeys(["index.md", *listed])
    for page in pages:
        (copies / page).write_text(convert(DOCS / page, symbols, html), "utf-8")
    (reference := copies / "python-reference.md").write_text(python_reference.page(), "utf-8")
    paths = [*(copies / page for page in pages), reference, HEADER]
    inputs = " ".join(f'"{path}"' for path in paths)
    settings = (DOCS / "site" / "Doxyfile").read_text("utf-8")
    settings += f'INPUT = {inputs}\nOUTPUT_DIRECTORY = "{folder}"\nPROJECT_NUMBER = {version}\n'
    return subprocess.run([doxygen, "-"], input=settings, encoding="utf-8", cwd=DOCS).returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
