"""Work in chunks on a `concurrent.futures.Executor`, whose workers each get the field once.

An executor cannot broadcast. So a task names its field by a key, a worker that lacks that field
says so, and the task is submitted again with the field, which the worker then keeps.
"""

import operator
import os
import uuid
import weakref
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from contextlib import suppress
from queue import SimpleQueue
from typing import Generic, TypeVar

from .fields import Field

_Result = TypeVar("_Result")
_Process = tuple[str, int]

_MOST_CHUNKS = 256
_FEWEST_CHUNKS = 8
_FULL_BATCH = 128  # The particles that the library steps together.
_FIELDS_KEPT = 2

_fields: weakref.WeakValueDictionary[str, Field] = weakref.WeakValueDictionary()
_received: list[Field] = []  # In a worker, these keep the latest entries of `_fields` alive.
_this_process = uuid.uuid4().hex


def chunks(count: int, size: int | None) -> list[slice]:
    if size is None:
        size = max(-(-count // _MOST_CHUNKS), min(_FULL_BATCH, -(-count // _FEWEST_CHUNKS)), 1)
    if operator.index(size) < 1:
        raise ValueError(f"chunk_size is {size}; expected 1 or more")
    return [slice(first, first + size) for first in range(0, count, size)]


class _Task(Generic[_Result]):
    """One try at a chunk. Its own name keeps an executor from reusing another try's answer."""

    def __init__(
        self, work: Callable[..., _Result], key: str, field: Field | None, chunk: Sequence[object]
    ) -> None:
        self.work, self.key, self.field, self.chunk = work, key, field, chunk
        self.name = uuid.uuid4().hex


def _trace_chunk(task: _Task[_Result]) -> tuple[_Process, _Result | None]:
    """Runs in a worker. The result is None if that lacks the field."""
    field = _fields.get(task.key)
    if field is None and task.field is not None:
        field = _fields[task.key] = task.field
        _received.append(field)
        del _received[:-_FIELDS_KEPT]
    return (_this_process, os.getpid()), None if field is None else task.work(field, *task.chunk)


def _key(field: Field) -> str:
    """A field that cannot change keeps its key, so that workers have it for the next call too."""
    if field._calls_back or field._in_place:
        return uuid.uuid4().hex
    return str(vars(field).setdefault("_key", uuid.uuid4().hex))


def mapped(
    executor: Executor,
    work: Callable[..., _Result],
    field: Field,
    chunks: Sequence[Sequence[object]],
    tell: Callable[[float], object] | None,
) -> list[_Result]:
    """`work(field, *chunk)` for each chunk. Any failure cancels the rest, and is raised."""
    key = _key(field)
    _fields[key] = field
    results: dict[int, _Result] = {}
    running: dict[Future[tuple[_Process, _Result | None]], int] = {}
    finished: SimpleQueue[Future[tuple[_Process, _Result | None]]] = SimpleQueue()
    carrying: set[int] = set()  # The chunks that are out with the field,
    lacking: set[_Process] = set()  # which are no more than the workers that need it.
    waiting: list[int] = []  # The other chunks that those workers sent back.
    news = False  # Whether a worker may have the field that did not when those were submitted.

    def submit(index: int) -> None:
        task = _Task(work, key, field if index in carrying else None, chunks[index])
        future = executor.submit(_trace_chunk, task)
        running[future] = index
        future.add_done_callback(finished.put)

    try:
        if tell:
            tell(0.0)
        for index in range(len(chunks)):
            submit(index)
        while running:
            future = finished.get()
            index = running.pop(future)
            worker, result = future.result()
            if result is None:
                lacking.add(worker)
                waiting.append(index)
            else:
                results[index] = result
                lacking.discard(worker)
                carrying.discard(index)
                if tell:
                    tell(len(results) / len(chunks))
            while waiting and len(carrying) < len(lacking):
                carrying.add(waiting[-1])
                submit(waiting.pop())
                news = True
            if result is not None or (news and len(running) == len(carrying)):
                news = False
                while waiting:
                    submit(waiting.pop())
    finally:
        if sum(future.cancel() for future in running):
            # An older Python's process pool may never shut down if its last task is cancelled.
            with suppress(Exception):
                executor.submit(int)
        if field._calls_back or field._in_place:
            _fields.pop(key, None)
    return [results[index] for index in range(len(chunks))]
