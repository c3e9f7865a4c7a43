"""The library's errors as exceptions, and exceptions carried out of its callbacks."""

import itertools
from typing import TYPE_CHECKING, TypeAlias

from ._abi import lib
from ._units import Floats
from .constants import Code

if TYPE_CHECKING:
    from .orbits import Orbits
    from .particles import Centres

Result: TypeAlias = "Orbits | Centres | dict[str, Floats] | tuple[Floats, Floats] | None"


class Error(Exception):
    """A call failed. The message names the cause."""

    def __init__(self, code: int, message: str) -> None:
        super().__init__(code, message)
        self.code = code

    def __str__(self) -> str:
        return str(self.args[1])


class Stopped(Error):
    """Some particles stopped, and all the others finished. `result` is what the call returns."""

    result: Result = None


# A callback that raises returns a ticket, which the library hands to the thread that called it.
_raised: dict[int, BaseException] = {}
_tickets = itertools.count()
_MOST_KEPT = 1024


def carried_out(exception: BaseException) -> BaseException:
    """What a call raises if its callback raised this."""
    if not isinstance(exception, Stopped):
        return exception
    # That tells of a call inside the callback. The call outside it has not finished.
    error = Error(Code.CALLBACK, f"a callback ended the call by raising Stopped: {exception}")
    error.__cause__ = exception
    return error


def ticket_for(exception: BaseException) -> int:
    """What a callback returns, in any thread, to have `check` raise this exception."""
    ticket = -(2**30) - next(_tickets) % _MOST_KEPT
    _raised[ticket] = exception
    return ticket


def check(code: int, result: Result = None) -> None:
    """Raises what a call's return code stands for."""
    if not code:
        return
    message = lib.boris_last_error().decode(errors="replace")
    if code in (Code.CALLBACK, Code.CANCELLED):
        exception = _raised.pop(lib.boris_last_callback_result(), None)
        if exception is not None:
            raise carried_out(exception)
    if code == Code.STOPPED:
        stopped = Stopped(code, message)
        stopped.result = result
        raise stopped
    raise Error(code, message)


def status_text(status: int) -> str:
    """What a particle's status means, in words."""
    return str(lib.boris_status_text(int(status)).decode())
