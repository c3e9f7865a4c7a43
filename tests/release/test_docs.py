"""The manual's snippets come from examples that are run, and its table from the library."""

import re
import sys

import header
import pytest

DOCS = header.ROOT / "docs"
PAGES = [header.ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
SOURCES = [*DOCS.glob("examples/**/*.*"), header.ROOT / "bindings/julia/test/runtests.jl"]


def squeezed(text):
    return " ".join(text.split())


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_snippets_and_links(page):
    examples = [squeezed(path.read_text()) for path in SOURCES if path.suffix != ".pyc"]
    text = page.read_text()
    for language, code in re.findall(r"^```(\w*)\n(.*?)^```", text, re.M | re.S):
        assert language in ("", "sh") or any(squeezed(code) in each for each in examples), code
    for target in re.findall(r"\]\(([^)#:\s]+)\)", re.sub(r"```.*?```", "", text, flags=re.S)):
        assert (page.parent / target).exists(), target


def test_the_table_of_solvers_is_current(libboris, host):
    table = host.run(sys.executable, DOCS / "site/solver_table.py")
    assert table.count("\n") > 15 and table in (DOCS / "choosing.md").read_text()


def test_the_site_builds_without_a_warning(libboris, host):
    done = host.attempt(sys.executable, DOCS / "site/build.py", "doxygen", "0", host.folder)
    assert (done.returncode, done.stderr) == (0, "")
    assert "boris_kick_drift" in (host.folder / "html/group__parts.html").read_text()
    for page in DOCS.glob("*.md"):
        for other, place in re.findall(r"\]\((?:([\w-]+)\.md)?#([\w-]+)\)", page.read_text()):
            assert f'id="{place}"' in (host.folder / f"html/{other or page.stem}.html").read_text()

    reference = (host.folder / "html/python_reference.html").read_text()
    names = list(libboris.__all__)
    for owner in ("Field", "Solver", "Orbits", "Surface"):
        names += [f"{owner}.{name}" for name in dir(getattr(libboris, owner)) if name[0] != "_"]
    assert [name for name in names if f'id="{name}"' not in reference] == []
    assert "t_end: float,\n    energy: ArrayLike | None = None," in reference
