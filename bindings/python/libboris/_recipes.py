"""How a field was made, so that it can be made again."""

import copy
import functools
import inspect
from collections.abc import Callable, Iterator
from typing import NamedTuple, ParamSpec, Protocol, TypeVar

import numpy as np


class Recipe(NamedTuple):
    """`getattr(Field, constructor)(**arguments)` makes the same field, to the bit.

    The arguments include the fields that it is made of: `self`, for a method. A field from a
    function has the constructor `__new__`, which stands for `Field(**arguments)`.
    """

    constructor: str
    arguments: dict[str, object]


class _Made(Protocol):
    _recipe: Recipe


_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result", bound=_Made)


def _own_copy(value: object) -> object:
    """A copy that later changes to the caller's arrays and lists do not reach."""
    if isinstance(value, list | tuple):
        items = [_own_copy(item) for item in value]
        return items if isinstance(value, list) else tuple(items)
    if isinstance(value, np.ndarray):
        return value.copy(order="K")
    return np.array(value) if hasattr(value, "__array__") and not np.isscalar(value) else value


def remembered(make: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Notes a constructor's name and arguments in what it returns."""
    signature = inspect.signature(make)

    @functools.wraps(make)
    def noting(*given: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        call = signature.bind(*given, **named)
        arguments = call.arguments
        arguments |= {k: list(each) for k, each in arguments.items() if isinstance(each, Iterator)}
        made = make(*call.args, **call.kwargs)
        # A grid reads the caller's arrays in place, so those are shared on purpose.
        shared = ("E", "B") if make.__name__ == "grid" else ()
        own = {
            name: each if name in shared else _own_copy(each) for name, each in arguments.items()
        }
        if make.__name__ == "sampled" and getattr(own["self"], "_in_place", False):
            own["self"] = copy.deepcopy(own["self"])  # As the host's arrays were when sampled.
        made._recipe = Recipe(make.__name__, own)
        return made

    return noting


def _brief(value: object) -> str:
    if isinstance(value, np.ndarray):
        if value.size > 3:
            return f"<{'×'.join(map(str, value.shape))}>"
        value = value.tolist()
    if isinstance(value, list | tuple):
        inside = ", ".join([_brief(each) for each in value[:4]])
        inside += f", and {len(value) - 4} more" * (len(value) > 4)
        return f"[{inside}]" if isinstance(value, list) else f"({inside})"
    return (
        f"{value:g}" if isinstance(value, float) else getattr(value, "__name__", "") or repr(value)
    )


def call_text(name: str, arguments: dict[str, object]) -> str:
    """A call as it would be written, with large arrays given by their shapes."""
    given = (f"{key}={_brief(each)}" for key, each in arguments.items() if each is not None)
    return f"{name}({', '.join(given)})"


def described(recipe: Recipe) -> str:
    name, arguments = recipe.constructor, dict(recipe.arguments)
    if name == "__new__":
        return call_text(
            "Field", {key: each for key, each in arguments.items() if each is not False}
        )
    if name == "__mul__":
        return f"({_brief(arguments['factor'])} * {arguments['self']!r})"
    owner = repr(arguments.pop("self")) if "self" in arguments else "Field"
    return call_text(f"{owner}.{name}", arguments)
