"""Lets a signal handler's exception, such as Ctrl-C's, end a call and reach the caller.

Python runs a handler in the main thread, and only while that runs Python code. So a long call
polls: it calls `POLL` as its progress callback. But a handler then runs on the way into the
callback, before any `try`. ctypes gives that exception to `sys.unraisablehook`, and returns an
undefined number to C. There are two remedies, which `interruptible` applies.

- The hook is replaced, and the exception taken from it. That costs next to nothing, and is enough
  for `POLL`: it has no work to lose, and if the number is 0 the next poll cancels the call.
- A field that was skipped and seemed to return 0 would spoil a step. So around a call with other
  callbacks each handler is wrapped, to hold its exception back unless Python can carry it.
"""

import ctypes
import importlib
import itertools
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from types import CodeType, FrameType

from . import _abi
from .errors import carried_out, ticket_for

Handler = Callable[[int, FrameType | None], object]

# The module behind `signal`, whose conversions to enums would take ten times as long.
_raw_signal = importlib.import_module("_signal")
_SIGNALS = [int(number) for number in signal.valid_signals()]
_sigaction = getattr(ctypes.pythonapi, "sigaction", None)  # Windows has none.
_Action = ctypes.c_int64 * 64  # Room for any system's struct sigaction.

_held: list[BaseException] = []  # What was raised in the main thread during its call.
_dropped: list["sys.UnraisableHookArgs"] = []
_drop = _dropped.append  # Not Python code, which a second signal could interrupt.
_host_hook = sys.unraisablehook


def in_main_thread() -> bool:
    return threading.get_ident() == threading.main_thread().ident


def interruptible(
    function: Callable[..., int], arguments: Sequence[object], calls_back: bool
) -> int:
    """Calls the library. `calls_back` says whether it may call any callback but `POLL`."""
    global _host_hook
    if not in_main_thread():
        return function(*arguments)
    hook = sys.unraisablehook
    if hook is not _drop:
        _host_hook = hook
    wrapped: list[int] = []
    try:
        sys.unraisablehook = _drop
        if calls_back:
            _wrap_handlers(wrapped)
        return function(*arguments)
    finally:
        if sys.unraisablehook is _drop:
            sys.unraisablehook = hook
        try:
            for number in wrapped:
                if isinstance(handler := _raw_signal.getsignal(number), _Holder):
                    _set_handler(number, handler.original)
        finally:
            if _held or _dropped:
                _raise_held()


def relayed(body: Callable[..., object]) -> Callable[..., int]:
    """Wraps the body of a callback, so that no exception reaches C."""

    def callback(*arguments: object) -> int:
        if (_held or _dropped) and _interrupted():
            return 1
        try:
            _run(body, arguments)
        except BaseException as exception:
            if not in_main_thread():
                return ticket_for(exception)
            # It may be a handler's, so it must arrive even if another thread has failed first.
            _held.append(exception)
            return 1
        return 0

    return callback


def _run(body: Callable[..., object], arguments: Sequence[object]) -> None:
    """Its frame marks the code in which a handler may raise at once."""
    body(*arguments)


POLL = _abi.boris_progress_fn(relayed(lambda user, fraction: None))
_CALLBACK: CodeType = relayed(print).__code__


class _Holder:
    """Stands in for a handler. The handler runs at once, though its exception may have to wait."""

    def __init__(self, original: Handler) -> None:
        self.original = original

    def __call__(self, number: int, frame: FrameType | None) -> None:
        try:
            self.original(number, frame)
        except BaseException as exception:
            while frame and frame.f_code not in (_run.__code__, interruptible.__code__):
                frame = frame.f_back
            if not frame or frame.f_code is _run.__code__:
                raise
            _held.append(exception)


def _wrap_handlers(wrapped: list[int]) -> None:
    handled = map(callable, map(_raw_signal.getsignal, _SIGNALS))  # With no loop in Python.
    for number in itertools.compress(_SIGNALS, handled):
        handler = _raw_signal.getsignal(number)
        if callable(handler) and not isinstance(handler, _Holder):
            wrapped.append(number)
            _set_handler(number, _Holder(handler))


def _set_handler(number: int, handler: Handler) -> None:
    """Changes Python's handler alone: the system's keeps its flags, and may be another's."""
    if not _sigaction:
        _raw_signal.signal(number, handler)
        return
    action = _Action()
    _sigaction(number, None, action)
    try:
        _raw_signal.signal(number, handler)
    finally:
        _sigaction(number, action, None)


def _interrupted() -> bool:
    """Whether this thread's call must end. Passes on what others gave the hook meanwhile."""
    if not in_main_thread():
        return False
    while _dropped:
        report = _dropped.pop(0)
        trace = report.exc_traceback
        if report.exc_value is not None and trace and trace.tb_frame.f_code is _CALLBACK:
            _held.append(report.exc_value)
        else:
            _host_hook(report)
    return bool(_held)


def _raise_held() -> None:
    """Raises the last, with the earlier ones as its context, as Python would have."""
    if _interrupted():
        exception = carried_out(_held.pop(0))
        try:
            raise exception
        finally:
            _raise_held()
