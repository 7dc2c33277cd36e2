"""labels.parquet: the teacher's trees for sentences of the raw corpora. It is model-labelled.

A row has a sentence's digest, and no text. For each convention it has four lists, with an item for
each bunsetsu: its length, how far on its head and its rival head lie, and the rival's share.
"""

import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
from counts import NEWS, WIKIPEDIA, sentences_of

from costbuilder.atomic import atomic_path
from costbuilder.choices import CONVENTIONS
from costbuilder.digests import digest
from costbuilder.errors import InputError
from costbuilder.formats.doubted import Doubted
from costbuilder.sentence import Sentence

LABELS = Path(__file__).with_name("labels.parquet")

_COLUMNS = ("lengths", "heads", "rivals", "tenths")
_DIGEST_BYTES = 6
# A change to the rules for sentence ends loses a few sentences. Another corpus would lose all.
_MIN_FOUND = 0.9


def write_labels(labelled: Iterable[Mapping[str, Sentence]], path: Path = LABELS) -> None:
    """Write sentences, each with its tree in both conventions."""
    lists = [
        (f"{units}_{name}", pa.list_(pa.uint8())) for units in CONVENTIONS for name in _COLUMNS
    ]
    schema = pa.schema([("digest", pa.binary(_DIGEST_BYTES)), *lists])
    rows = []
    for trees in labelled:
        row: dict[str, object] = {"digest": _digest(trees[CONVENTIONS[0]].text)}
        for units, tree in trees.items():
            names = (f"{units}_{name}" for name in _COLUMNS)
            row.update(zip(names, _positions(tree.bunsetsu), strict=True))
        rows.append(row)
    with atomic_path(path) as draft:
        table = pa.Table.from_pylist(rows, schema)
        pq.write_table(
            table,
            draft,
            compression="brotli",
            compression_level=11,
            use_dictionary=False,
            column_encoding={f"{name}.list.element": "BYTE_STREAM_SPLIT" for name, _ in lists},
        )


def read_labels(texts: Iterable[str], units: str, path: Path = LABELS) -> Iterator[Sentence]:
    """Give the trees in one convention. `texts` are the sentences of the raw corpora."""
    table = pq.read_table(path, columns=["digest", *(f"{units}_{name}" for name in _COLUMNS)])
    text_of = {_digest(text): text for text in texts}
    found = sum(key in text_of for key in table["digest"].to_pylist())
    if found < _MIN_FOUND * len(table):
        raise InputError(f"the corpora have only {found} of its {len(table)} sentences", path)
    if found < len(table):
        logging.warning("%s: the corpora lack %d of its sentences", path, len(table) - found)
    for batch in table.to_batches(1000):
        for key, *columns in zip(*batch.to_pydict().values(), strict=True):
            if key in text_of:
                yield Sentence(text_of[key], bunsetsu=list(_bunsetsu(*columns)))


def shipped_labels(data: Path, units: str) -> Iterator[Sentence]:
    """The trees that the shipped model of a convention learns from."""
    return read_labels(sentences_of(data, NEWS + WIKIPEDIA), units)


def _digest(text: str) -> bytes:
    return bytes.fromhex(digest(text))[:_DIGEST_BYTES]


def _positions(bunsetsu: Sequence[Doubted]) -> list[list[int]]:
    rows = []
    for index, one in enumerate(bunsetsu):
        tenths = round(10 * one.share)
        rival = one.rival - index if tenths else 0
        rows.append((one.end - one.start, max(one.head - index, 0), rival, tenths))
    return list(map(list, zip(*rows, strict=True)))


def _bunsetsu(lengths: list[int], *columns: list[int]) -> Iterator[Doubted]:
    spans = pairwise(accumulate(lengths, initial=0))
    for index, (span, head, rival, tenths) in enumerate(zip(spans, *columns, strict=True)):
        head, rival = (index + distance if distance else -1 for distance in (head, rival))
        yield Doubted(*span, head=head, rival=rival, share=tenths / 10)
