"""Numbers in text, however they are separated and spelled."""

import itertools
import math
import re
from collections.abc import Container, Iterator

import numpy as np
from numpy.typing import NDArray

from .._units import Floats
from .source import Line, Source, lines_of

Values = NDArray[np.inexact]

# A spreadsheet's #N/A or #DIV/0! is a word, and starts no comment.
_COMMENT = re.compile(r"(?i)#(?!N/A|NV|[A-Z/0]{3,6}[!?])|(?<![^\s,;\"])(?:[%!]|//)")
_NUMERIC = re.compile(r"""[\s"';|,]*(?:[gh][\s"';|,]+)?[-+]?[.,]?\d""", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d]{2}")
# A comma between digits is a decimal one if something else parts the numbers.
_OTHER_SEPARATOR = re.compile(r'[;|]|\d\s+[-+]?\d|"[-+]?\d+,\d[^,"]*"|[ed][-+]\d+[-+]\d', re.I)
_COMMA = re.compile(r"\d,\d")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+")
_LOST_E = re.compile(r"(?<=\d)(?=[-+]\d{3}(?![\d.eE]))")
_TOUCHING = re.compile(r"(?<=[\d.])(?=[-+])|(?<=[eE][-+]\d\d)(?=\d\.)")
_FOOTER = re.compile(r"\W{0,9}(?:eof|end(?:[ _]?(?:of[ _])?(?:data|file|table))?)\W*", re.I)
_TAIL = re.compile(r"\.\d*(?:[eE][-+]?\d*)?$")


def uncommented(text: str) -> str:
    return _COMMENT.split(text, 1)[0]


def _has_decimal_commas(lines: Iterator[Line]) -> bool | None:
    """None if these lines have no comma among their numbers."""
    texts = (uncommented(line.text[:4000]) for line in lines if "," in line.text)
    numeric = (text for text in texts if _NUMERIC.match(text) and not _WORD.search(text))
    sample = list(itertools.islice(numeric, 100))
    if not sample:
        return None
    pointed = any("." in text for text in sample[:20])
    parted = [text for text in sample if _OTHER_SEPARATOR.search(text) and _COMMA.search(text)]
    if not parted or (pointed and ";" not in parted[0]):
        return False
    words = re.split(r'[\s;|"]+', " ".join(parted))
    grouped = [word for word in words if _COMMA.search(word)]
    if all(map(_THOUSANDS.fullmatch, grouped)) and any(x.lstrip("-").isdecimal() for x in words):
        raise ValueError(f"the comma in {grouped[0]} may mark decimals or thousands; use points")
    return True


def _number(word: str) -> float | None:
    try:
        return None if "_" in word else float(word.replace("d", "e").replace("D", "e"))
    except ValueError:
        return None


def _complex(word: str) -> complex | None:
    try:
        return complex(word[:-1] + "j") if word[-1] in "iIjJ" and word[1:] else _number(word)
    except ValueError:
        return None


def _fault(word: str) -> str:
    unfinished = re.fullmatch(r"[-+]|.*\d[eEdD][-+]?", word)
    return f"{word[:40]!r} is {'cut short' if unfinished else 'not a finite number'}"


class Numerals:
    """Reads the numbers of one file."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self._decimal_commas = _has_decimal_commas(iter(source.head))

    def _spaced(self, text: str) -> str:
        """With decimal points, and only spaces between numbers."""
        text = text.replace(",", "." if self._decimal_commas else " ")
        for separator in ";|\"'":
            text = text.replace(separator, " ")
        return text

    def words(self, line: Line) -> list[str]:
        text = uncommented(line.text)
        if self._decimal_commas and '"' in text and ";" not in text and "\t" not in text:
            # In a CSV file, only a comma within quotes is a decimal one.
            parts = text.split('"')
            parts[::2] = [part.replace(",", " ") for part in parts[::2]]
            text = " ".join(parts)
        words = self._spaced(text).split()
        if all(_number(word) is not None for word in words):
            return words
        return [part for word in words for part in self._parted(word)]

    @staticmethod
    def _parted(word: str) -> list[str]:
        """Fortran lets numbers touch, and drops the E from an exponent of three digits."""
        spelled = word.replace("d", "e").replace("D", "e")
        parts = _TOUCHING.sub(" ", _LOST_E.sub("e", spelled)).split()
        real = "." in word and all("." in part and _number(part) is not None for part in parts)
        return parts if real else [word]

    def maybe(self, line: Line) -> list[complex | None]:
        """A number, or None, for each word of a line."""
        return [_complex(word) for word in self.words(line)]

    def all_of(self, line: Line) -> list[float]:
        """The numbers of a line that has nothing else. Any other line has none."""
        values = self.maybe(line)
        return [] if None in values else [value.real for value in values if value is not None]

    def finite(self, line: Line, words: list[str] | None = None) -> list[float]:
        """The numbers of a line, or of some of its words, which must all be finite numbers."""
        values = []
        for word in self.words(line) if words is None else words:
            value = _number(word)
            if value is None or not math.isfinite(value):
                raise line.error(_fault(word))
            values.append(value)
        return values

    def filled(self, first: int = 1) -> Iterator[Line]:
        """The lines from `first` on, but for comments."""
        return (line for line in self.source.lines(first) if uncommented(line.text).strip())

    def line_of(self, first: int, row: int) -> Line:
        """Where a row of `rows` came from."""
        return next(itertools.islice((x for x in self.filled(first) if self.words(x)), row, None))

    def _quickly(self, block: str) -> Floats | None:
        if self._decimal_commas and ("." in block or '"' in block):
            return None
        plain = self._spaced(block).replace("D", "e").replace("d", "e")
        try:
            return np.loadtxt(plain.split("\n"), comments=None, ndmin=2) if plain.strip() else None
        except ValueError:
            return None

    def _carefully(self, first: int, block: str, width: int, labels: Container[int]) -> Values:
        rows = []
        for line in lines_of(first, block):
            if _FOOTER.fullmatch(line.text) and not any(self.filled(line.number + 1)):
                break
            words = self.words(line)
            if self._decimal_commas and "." in uncommented(line.text):
                raise line.error("it has a point, but other numbers have decimal commas")
            row = [0.0 if k in labels else _complex(word) for k, word in enumerate(words)]
            if None in row:
                raise line.error(_fault(words[row.index(None)]))
            if row and len(row) != width:
                hint = ": it is cut short, or a cell is empty"
                hint = hint if len(row) < width else ": is there a mark between thousands?"
                raise line.error(f"it has {len(row)} numbers, but the table has {width}{hint}")
            rows += row
        return np.array(rows).reshape(-1, width)

    def rows(self, first: int, width: int, labels: Container[int]) -> Values:
        """All from line `first` on, with contiguous columns. Those in `labels` may hold words."""
        table: Values = np.empty((0, width))
        count = characters = 0
        for number, block in self.source.blocks(first):
            if self._decimal_commas is None and "," in block:
                self._decimal_commas = _has_decimal_commas(lines_of(number, block))
            part: Values | None = self._quickly(block)
            if part is None or part.shape[1] != width:
                part = self._carefully(number, block, width, labels)
            self.check_end(number, block)
            end, kind = count + len(part), np.result_type(table, part)
            characters += len(block)
            if end > len(table) or kind != table.dtype:
                # Room for the whole file, if it goes on like this. Pages that stay unused are free.
                room = math.ceil(1.25 * end * max(self.source.size / characters, 1))
                larger = np.empty((room, width), kind, order="F")
                larger[:count], table = table[:count], larger
            table[count:end], count = part, end
        return table[:count]

    def check_end(self, first: int, block: str) -> None:
        """Refuses a last number that lacks both a line break and digits that those above have."""
        if block[-1].isspace():
            return
        texts = block.rsplit("\n", 4)[-4:]
        if _FOOTER.fullmatch(texts[-1]):
            return
        shapes = []
        for text in texts:
            words = (word.replace("D", "e").replace("d", "e") for word in self.words(Line(0, text)))
            shapes.append([len(tail[0]) if (tail := _TAIL.search(w[-40:])) else 0 for w in words])
        *above, last = shapes
        if len(above) < 3 or not last or not all(above) or len({row[-1] for row in above}) > 1:
            return
        if above[0][-1] > max(last[-1], 4) and last[:-1] == above[-1][: len(last) - 1]:
            raise Line(first + block.count("\n"), "").error(
                "the file is cut short within its last number; if it is whole, add a line break"
            )


class Stream:
    """Finite numbers in a row, however they are spread over lines."""

    def __init__(self, numerals: Numerals, after: Line) -> None:
        self._numerals, self._lines = numerals, numerals.filled(after.number + 1)
        self._words: list[str] = []
        self.line = after

    def take(self, count: int, what: str) -> Floats:
        self._numerals.source.must_hold(count, self.line)
        values = np.empty(count)
        done = 0
        while done < count:
            if not self._words and not self._advance():
                raise self.line.error(
                    f"the file is cut short: {what} has {done} of {count} numbers"
                )
            words, self._words = self._words[: count - done], self._words[count - done :]
            values[done : done + len(words)] = self._numerals.finite(self.line, words)
            done += len(words)
        return values

    @property
    def at_line_end(self) -> bool:
        return not self._words

    def _advance(self) -> bool:
        line = next(self._lines, None)
        if line is not None:
            self.line, self._words = line, self._numerals.words(line)
        return line is not None

    def at_end(self) -> bool:
        """Whether nothing is left. If so, the last number is checked to be whole."""
        if self._words or self._advance():
            return False
        for first, block in self._numerals.source.blocks(max(self.line.number - 3, 1)):
            self._numerals.check_end(first, block)
        return True


def counts(values: Floats | list[float], least: int = 0) -> list[int]:
    """The values as counts, or none if any is not one."""
    good = all(least <= value < 2**53 and value == int(value) for value in values)
    return [int(value) for value in values] if good else []
