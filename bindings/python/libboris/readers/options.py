"""What the caller says about a file."""

import importlib
import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from types import ModuleType

import numpy as np

from .._tables import optional
from .._units import Floats, number


@dataclass(frozen=True)
class Options:
    """The options of `Field.read`. None stands for one that was not given."""

    length_unit: str | None = None
    E_unit: str | None = None
    B_unit: str | None = None
    columns: Sequence[str | None] | None = None
    frequency: float | None = None
    magnetic: Path | None = None
    cocos: int | None = None
    currents: Floats | None = None
    year: float | None = None
    iteration: int | None = None
    order: int | None = None

    def checked(self) -> "Options":
        """From the caller's spellings, such as a path as a string or a number with units."""
        plain = replace(
            self,
            frequency=None if self.frequency is None else number(self.frequency, "Hz", "frequency"),
            magnetic=None if self.magnetic is None else Path(self.magnetic),
            currents=optional(self.currents, "", "currents"),
            year=None if self.year is None else number(self.year, "yr", "year"),
            columns=self.columns if isinstance(self.columns, str | None) else list(self.columns),
        )
        plain._check()
        return plain

    def _check(self) -> None:
        for name in "length_unit", "E_unit", "B_unit":
            if not isinstance(getattr(self, name), str | None):
                raise TypeError(f"{name} is {getattr(self, name)!r}; expected a unit's name")
        if isinstance(self.columns, str) or not all(
            isinstance(name, str | None) for name in self.columns or ()
        ):
            raise TypeError("columns must be a list with a name, or None, for each column")
        if self.frequency is not None and not 0 <= self.frequency < math.inf:
            raise ValueError(f"frequency is {self.frequency}; expected 0 Hz or more")
        if self.order not in (None, 1, 3):
            raise ValueError(f"order is {self.order}; expected 1 or 3")
        if self.cocos not in (None, *range(1, 9), *range(11, 19)):
            raise ValueError(f"cocos is {self.cocos}; expected 1 to 8, or 11 to 18")

    def allow(self, names: Sequence[str], kind: str) -> None:
        """Refuses any other option, which would be ignored."""
        for name, value in vars(self).items():
            if value is not None and name not in names:
                raise ValueError(f"it is {kind}, which takes no `{name}`, only {', '.join(names)}")

    def for_magnetic(self) -> "Options":
        """The options of the second file, whose columns hold B where the first's hold E."""
        columns = self.columns and [
            "B" + name[1:] if name and name[0] in "Ee" else name for name in self.columns
        ]
        return replace(self, E_unit=None, magnetic=None, columns=columns)

    def stated_frequency(self, stated: float) -> float:
        """The file's frequency, which the option may repeat but not contradict."""
        if self.frequency is not None and not math.isclose(self.frequency, stated, rel_tol=1e-6):
            raise ValueError(f"its frequency is {stated} Hz, but `frequency` is {self.frequency}")
        return stated

    def factors(self, groups: int) -> Floats:
        """What multiplies each group of coils."""
        if self.currents is None:
            return np.ones(groups)
        if self.currents.shape not in ((), (groups,)) or not np.isfinite(self.currents).all():
            raise ValueError(f"`currents` is {self.currents}; expected {groups}, one a coil group")
        return np.broadcast_to(self.currents, groups)


def library(module: str, kind: str) -> ModuleType:
    """An optional library, or an error that says what to install."""
    package = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ImportError as error:
        message = f"reading {kind} needs the package {package}: pip install {package}"
        raise ModuleNotFoundError(message, name=package) from error


def warn(path: Path, message: str) -> None:
    """For a file that is read, but perhaps not as its writer meant."""
    warnings.warn(f"{path}: {message}", stacklevel=2)
