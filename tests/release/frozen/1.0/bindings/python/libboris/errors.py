"""The library's errors as exceptions, and exceptions carried out of its callbacks."""

import itertools
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ._abi import lib
from .constants import Code


class Error(Exception):
    """A call failed. The message names the cause."""

    def __init__(self, code: int, message: str) -> None:
        super().__init__(code, message)
        self.code = code

    def __str__(self) -> str:
        return str(self.args[1])


class Stopped(Error):
    """Some particles stopped, and all the others finished. `result` is what the call returns."""

    result: Any = None


# A callback that raises returns a ticket, which the library hands to the thread that called it.
_raised: dict[int, BaseException] = {}
_tickets = itertools.count()
_MOST_KEPT = 1024
_interrupted = threading.Event()


def relayed(body: Callable[..., object]) -> Callable[..., int]:
    """Wraps the body of a callback, so that no exception reaches C."""

    def callback(*arguments: Any) -> int:
        try:
            if _interrupted.is_set():
                raise KeyboardInterrupt
            body(*arguments)
        except BaseException as exception:
            ticket = -(2**30) - next(_tickets) % _MOST_KEPT
            _raised[ticket] = exception
            return ticket
        return 0

    return callback


def check(code: int, result: object = None) -> None:
    if code == Code.OK:
        return
    message = lib.boris_last_error().decode(errors="replace")
    if code in (Code.CALLBACK, Code.CANCELLED):
        exception = _raised.pop(lib.boris_last_callback_result(), None)
        if exception is not None:
            raise exception
    if code == Code.STOPPED:
        stopped = Stopped(code, message)
        stopped.result = result
        raise stopped
    raise Error(code, message)


@contextmanager
def interruptible() -> Iterator[None]:
    """Holds Ctrl-C until a callback can pass it on: ctypes drops one that arrives on the way in."""
    ours = threading.current_thread() is threading.main_thread()
    if not ours or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: _interrupted.set())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        pending = _interrupted.is_set()
        _interrupted.clear()
    if pending:
        raise KeyboardInterrupt


def status_text(status: int) -> str:
    return str(lib.boris_status_text(int(status)).decode())
