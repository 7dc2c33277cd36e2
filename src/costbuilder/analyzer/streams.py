"""Files or standard input, read and rendered a block at a time."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from queue import Queue
from threading import Thread
from typing import Any, TypeVar

from costbuilder.analyzer.blocks import Block, blocks_of, numbered
from costbuilder.errors import InputError, describe_error
from costbuilder.text.decoding import read_blocks, unpacked

STANDARD_INPUT = "-"

Output = TypeVar("Output")


def read_input(files: Sequence[str], encoding: str | None, whole_lines: bool) -> Iterator[Block]:
    """Read files, or standard input, as blocks of sentences.

    Lines are passed on as they arrive, so a slow pipe is answered line by line.
    """
    for name in files or [STANDARD_INPUT]:
        if name == STANDARD_INPUT:
            if sys.stdin is None:
                raise InputError("standard input is closed; name a file")
            # Python aborts at exit if a thread is still waiting in sys.stdin's own reader.
            with open(sys.stdin.fileno(), "rb", closefd=False) as file:
                yield from _blocks(file, None, encoding, whole_lines)
            continue
        with open(name, "rb") as file:
            yield from _blocks(unpacked(file), name, encoding, whole_lines)


def _blocks(stream: Any, file: str | None, encoding: str | None, whole: bool) -> Iterator[Block]:
    line = 1
    for text in read_blocks(stream, file or "standard input", encoding):
        yield from blocks_of(text, whole, line, file)
        line += text.count("\n")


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
