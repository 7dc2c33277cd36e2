"""Many sentences in little memory, for those who go through them more than once."""

import marshal
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import fields
from operator import attrgetter
from typing import Any

from costbuilder.formats.doubted import Doubted
from costbuilder.sentence import Bunsetsu, Morpheme, Sentence
from costbuilder.text.batches import batched

_CHARACTERS = 1 << 15
_word_fields = attrgetter(*(field.name for field in fields(Morpheme)))


class PackedSentences:
    """Sentences, kept compressed. As objects they would take about fifty times the room."""

    def __init__(self, sentences: Iterable[Sentence]) -> None:
        self._blocks: list[bytes] = []
        self._count = 0
        for group in batched(sentences, lambda sentence: len(sentence.text), _CHARACTERS):
            self._blocks.append(zlib.compress(marshal.dumps(list(map(_plain, group))), 1))
            self._count += len(group)

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Sentence]:
        for block in self._blocks:
            for text, line, offset, rows, file in marshal.loads(zlib.decompress(block)):
                yield Sentence(text, line, offset, [_bunsetsu(*row) for row in rows], file)


def _bunsetsu(own: tuple[Any, ...], words: list[Any], doubt: tuple[Any, ...]) -> Bunsetsu:
    values: list[Any] = [*own, [Morpheme(*word) for word in words], *doubt]
    return Doubted(*values) if doubt else Bunsetsu(*values)


def _plain(sentence: Sentence) -> tuple[object, ...]:
    rows = [
        (
            (one.start, one.end, one.pattern, one.cost, one.head),
            [*map(_word_fields, one.morphemes)],
            (one.rival, one.share) if isinstance(one, Doubted) else (),
        )
        for one in sentence.bunsetsu
    ]
    return sentence.text, sentence.line, sentence.offset, rows, sentence.file
