"""Sentences as the encoder's tokens, in batches of like length."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import torch
from transformers import AutoTokenizer

# The encoder has 512 positions, two of which mark the ends.
MAX_TOKENS = 510


class Tokens(NamedTuple):
    """One sentence. `spans` has the first and last token of each bunsetsu, by convention."""

    ids: list[int]
    spans: dict[str, list[tuple[int, int]]]


class Tokenizer:
    """Cuts text into the encoder's tokens, none of which crosses a bunsetsu boundary."""

    def __init__(self, encoder: str) -> None:
        self._pretrained = AutoTokenizer.from_pretrained(encoder)
        self._ids = cache(self._ids_of)

    def _ids_of(self, text: str) -> list[int]:
        # Past the pre-tokenizer, which would put a space before each bunsetsu.
        backend = self._pretrained.backend_tokenizer
        letters = "▁".join(backend.normalizer.normalize_str(text).split())
        ids = [token.id for token in backend.model.tokenize(letters)]
        return ids or [self._pretrained.unk_token_id]

    def tokens_of(self, text: str, ends: Mapping[str, Sequence[int]]) -> Tokens:
        """Tokenize a sentence, given where its bunsetsu end in one convention or in both."""
        ids, token_at = [self._pretrained.cls_token_id], {0: 1}
        for start, end in pairwise(sorted({0}.union(*ends.values()))):
            ids += self._ids(text[start:end])
            token_at[end] = len(ids)
        spans = {
            units: [(token_at[start], token_at[end] - 1) for start, end in pairwise([0, *own])]
            for units, own in ends.items()
        }
        return Tokens([*ids, self._pretrained.sep_token_id], spans)


def batches_of(sentences: Sequence[Tokens], order: Sequence[int], size: int) -> Iterator[list[int]]:
    """Group the indexes in `order` by length, with at most about `size` tokens in a batch."""
    batch: list[int] = []
    for index in sorted(order, key=lambda index: len(sentences[index].ids)):
        if batch and (len(batch) + 1) * len(sentences[index].ids) > size:
            yield batch
            batch = []
        batch.append(index)
    if batch:
        yield batch


def padded(rows: Sequence[Sequence], filler: int) -> torch.Tensor:
    """Stack rows of unlike length."""
    tensors = [torch.tensor(row) for row in rows]
    return torch.nn.utils.rnn.pad_sequence(tensors, batch_first=True, padding_value=filler)
