"""A shard's parsed sentences, as a stream of Arrow record batches.

A row is a whole sentence, and refers to no other. So `take`, `filter` and `concat_batches` are
enough to replace some. Its columns are `text`, `document` (counted from its part's first), `line`,
`offset` and `bunsetsu`, a list. Each of those has the columns of the table of bunsetsu that no
pattern rule bears on, `entries` of the lexicon, and `morphemes` with `start`, `end` and `word`, a
row of `EntryDetails.words`.
"""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pyarrow as pa

from costbuilder.atomic import atomic_path


@contextmanager
def parses_writer(path: Path) -> Iterator[Callable[[pa.RecordBatch], None]]:
    """Give a function that writes a batch of sentences. With none, the file is empty."""
    options = pa.ipc.IpcWriteOptions(compression="lz4", use_threads=False)
    with atomic_path(path) as draft, draft.open("wb") as stream, ExitStack() as stack:
        writer = None

        def write(rows: pa.RecordBatch) -> None:
            nonlocal writer
            if writer is None:
                writer = pa.ipc.new_stream(stream, rows.schema, options=options)
                stack.enter_context(writer)
            writer.write_batch(rows)

        yield write


def read_parses(path: Path) -> Iterator[pa.RecordBatch]:
    """Yield the batches of a shard's sentences."""
    if path.stat().st_size:
        with pa.OSFile(bytes(path)) as stream:
            yield from pa.ipc.open_stream(stream, options=pa.ipc.IpcReadOptions(use_threads=False))
