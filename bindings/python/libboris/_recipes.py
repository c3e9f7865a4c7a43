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


_MOST_SHOWN = 4  # Of a list's items, and of a field's levels.


def _brief(value: object, depth: int) -> str:
    if isinstance(recipe := getattr(value, "_recipe", None), Recipe):
        return described(recipe, depth + 1)
    if isinstance(value, np.ndarray):
        if value.size > _MOST_SHOWN:
            return f"<{'×'.join(map(str, value.shape))}>"
        value = value.tolist()
    if isinstance(value, list | tuple):
        inside = ", ".join([_brief(each, depth) for each in value[:_MOST_SHOWN]])
        inside += f", and {len(value) - _MOST_SHOWN} more" * (len(value) > _MOST_SHOWN)
        return f"[{inside}]" if isinstance(value, list) else f"({inside})"
    if isinstance(value, float):
        return f"{value:g}"
    return getattr(value, "__name__", "") or repr(value)


def call_text(name: str, arguments: dict[str, object], depth: int = 0) -> str:
    """A call as it would be written, with large arrays given by their shapes."""
    given = (f"{key}={_brief(each, depth)}" for key, each in arguments.items() if each is not None)
    return f"{name}({', '.join(given)})"


def described(recipe: Recipe, depth: int = 0) -> str:
    if depth > _MOST_SHOWN:
        return "…"
    name, arguments = recipe.constructor, dict(recipe.arguments)
    if name == "__new__":
        return call_text("Field", {k: each for k, each in arguments.items() if each is not False})
    owner = _brief(arguments.pop("self"), depth) if "self" in arguments else "Field"
    if name == "__mul__":
        return f"({_brief(arguments['factor'], depth)} * {owner})"
    return call_text(f"{owner}.{name}", arguments, depth)
