"""`.npz` files that carry a format version and a list of their entries, and hold no pickle."""

import os
import shutil
import uuid
import zipfile
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

_VERSION = "format_version"
_CONTENTS = "contents"


def write(
    path: str | os.PathLike[str], version: int, entries: Mapping[str, NDArray[np.generic]]
) -> None:
    """The file takes its name only once it is whole and on the disk."""
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():
        raise OSError(f"{os.fspath(path)} is not a regular file, so it cannot be replaced")
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    about = {_VERSION: np.array(version), _CONTENTS: np.array(list(entries))}
    try:
        with open(draft, "xb") as file:
            with zipfile.ZipFile(file, "w") as archive:
                for name, array in {**about, **entries}.items():
                    with archive.open(f"{name}.npy", "w", force_zip64=True) as entry:
                        np.lib.format.write_array(entry, np.asarray(array), allow_pickle=False)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        error.filename = os.fspath(path)
        del error.filename2
        raise
    finally:
        draft.unlink(missing_ok=True)


def _entry(archive: zipfile.ZipFile, name: str) -> NDArray[np.generic]:
    with archive.open(f"{name}.npy") as entry:
        array: NDArray[np.generic] = np.lib.format.read_array(entry, allow_pickle=False)
        if entry.read(1):  # The checksum is tested only at the end.
            raise ValueError(f"{name} is longer than its header says")
    return array


def read(path: str | os.PathLike[str], newest: int) -> dict[str, NDArray[np.generic]]:
    with open(path, "rb") as file:
        try:
            with zipfile.ZipFile(file) as archive:
                version = int(_entry(archive, _VERSION).item())
                if 1 <= version <= newest:
                    names = _entry(archive, _CONTENTS).tolist()
                    return {name: _entry(archive, name) for name in names}
        except MemoryError as error:
            raise MemoryError(f"{os.fspath(path)} is damaged or too large: {error}") from error
        except Exception as error:  # Bad bytes bring many kinds out of zipfile and NumPy.
            problem = f"is damaged, or was not written by Orbits.save: {error}"
            raise ValueError(f"{os.fspath(path)} {problem}") from error
    raise ValueError(
        f"{os.fspath(path)} has format version {version}, and this libboris reads up to {newest}; "
        "a newer file needs a newer libboris"
    )
