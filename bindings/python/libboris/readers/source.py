"""A file's bytes as lines of text. Text is decoded here, and nowhere else."""

import codecs
import functools
import itertools
import re
import stat
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

_SAMPLE = 1 << 16
_BLOCK = 1 << 16  # The copies of a larger one go back to the system, and are paged in again.
_HEAD_LINES = 1000
_HEAD_WIDTH = 4000
# UTF-32's mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_UNREADABLE = {
    b"\x1f\x8b": "compressed; unpack it",
    b"\xfd7zXZ": "compressed; unpack it",
    b"PK\x03\x04": "a zip archive or a workbook; unpack it, or save it as CSV",
    b"CDF\x05": "in netCDF's 64-bit data format; convert it with nccopy -k nc4",
    b"\xd0\xcf\x11\xe0": "a workbook; save it as CSV",
    b"version https://git-lfs": "only a pointer to a file in Git LFS; run git lfs pull",
}
_SIGNATURES = {b"\x89HDF\r\n\x1a\n": "hdf5", b"CDF\x01": "netcdf", b"CDF\x02": "netcdf"}
_SIGNATURES |= {(94325877).to_bytes(4, "little"): "gdf"}
# A second byte-order mark, DOS's end of file, and the typographer's minus.
_PLAIN = {"\ufeff": "", "\x1a": "", "\u2212": "-"}


class Line(NamedTuple):
    """A line that is not blank, and its place in the file, counted from 1."""

    number: int
    text: str
    noun: str = "line"

    @property
    def place(self) -> str:
        return f"{self.noun} {self.number}"

    def error(self, fault: str) -> ValueError:
        return ValueError(f"{self.place}: {fault}")


def _encoding(start: bytes) -> str:
    for mark, name in _MARKS.items():
        if start.startswith(mark):
            return name
    for name, high in ("utf-16-le", start[1::2]), ("utf-16-be", start[::2]):
        if high.count(0) > 0.4 * len(start):
            return name
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return "cp1252"  # Of the letters beyond ASCII, only the µ of a unit matters.
    return "utf-8"


def _unfancy(block: str) -> str:
    """Full-width letters and no-break spaces as ASCII's. A power stays one, and is no digit."""
    return re.sub("[\xa0\u2000-\u200a\u202f\u3000\uff01-\uff5e]", _ascii, block)


def _ascii(found: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", found[0])


def lines_of(first: int, block: str) -> Iterator[Line]:
    """A spreadsheet's empty row, which has only separators, is blank too."""
    for number, text in enumerate(block.split("\n"), first):
        if text.strip(' \t,;"|\f'):
            yield Line(number, text)


class Source:
    """A file to be read. Its `kind` is "text", "hdf5", "netcdf" or "gdf"."""

    def __init__(self, path: Path) -> None:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise ValueError("it is not a regular file")
        self.path, self.size = path, status.st_size
        with path.open("rb") as file:
            start = file.read(_SAMPLE)
        for mark, what in _UNREADABLE.items():
            if start.startswith(mark):
                raise ValueError(f"it is {what}")
        self.kind = next((v for mark, v in _SIGNATURES.items() if start.startswith(mark)), "text")
        self._encoding = _encoding(start)

    def blocks(self, first: int = 1) -> Iterator[tuple[int, str]]:
        """Runs of whole lines from line `first` on, each with the number of its first."""
        with self.path.open(encoding=self._encoding, errors="replace") as file:
            for _ in range(first - 1):
                file.readline()
            while block := file.read(_BLOCK) + file.readline():
                for odd, plain in _PLAIN.items():
                    block = block.replace(odd, plain)
                yield first, block if block.isascii() else _unfancy(block)
                first += block.count("\n")

    def lines(self, first: int = 1) -> Iterator[Line]:
        for number, block in self.blocks(first):
            yield from lines_of(number, block)

    @functools.cached_property
    def head(self) -> list[Line]:
        """The first lines, in which to look for a header. A binary file has none."""
        head, room = [], _SAMPLE
        for line in itertools.islice(self.lines(), _HEAD_LINES if self.kind == "text" else 0):
            head.append(Line(line.number, line.text[:_HEAD_WIDTH]))
            if (room := room - len(head[-1].text)) < 0:
                break
        return head

    def must_hold(self, count: float, line: Line) -> None:
        """Refuses a header that claims more numbers than the file has room for."""
        if not 2 * count <= self.size + 1:
            raise line.error(
                f"the header claims {count:.0f} numbers, but the file has only {self.size} bytes: "
                "it is cut short, or the header is wrong"
            )
