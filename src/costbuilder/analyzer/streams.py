"""Rendering blocks of sentences in order, on one thread or several."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from queue import Queue
from threading import Thread
from typing import TypeVar

from costbuilder.analyzer.blocks import Block, numbered
from costbuilder.errors import InputError, describe_error

Output = TypeVar("Output")


def rendered(
    blocks: Iterable[Block], render: Callable[[Block], Output], jobs: int
) -> Iterator[Output]:
    """Render blocks on `jobs` threads, and give each in order as soon as it is ready."""
    blocks = numbered(blocks)
    try:
        yield from map(render, blocks) if jobs == 1 else _in_parallel(blocks, render, jobs)
    except OSError as error:  # or it would be taken for a failure to write
        raise InputError(describe_error(error)) from None


def _in_parallel(
    blocks: Iterable[Block], render: Callable[[Block], Output], jobs: int
) -> Iterator[Output]:
    """In order. Kernels release the GIL, so threads are enough, and they share one dictionary."""
    pending: Queue[Future[Output] | BaseException | None] = Queue(2 * jobs)
    pool = ThreadPoolExecutor(jobs)

    # Reading has its own thread, so that an answer never waits for the next line to arrive.
    def feed() -> None:
        try:
            for block in blocks:
                pending.put(pool.submit(render, block))
            pending.put(None)
        except BaseException as error:
            pending.put(error)

    Thread(target=feed, daemon=True).start()
    try:
        while (item := pending.get()) is not None:
            if isinstance(item, BaseException):
                raise item
            yield item.result()
    finally:
        pool.shutdown(cancel_futures=True)
