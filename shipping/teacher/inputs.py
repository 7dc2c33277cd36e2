"""Sentences as the encoder's tokens, in batches of like length."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

import torch
from transformers import AutoTokenizer

from teacher.hints import Grammar, Hints

# The encoder has 512 positions, two of which mark the ends.
_MAX_TOKENS = 510


class Tokens(NamedTuple):
    """One sentence. `token_of` has the token that each character is in."""

    ids: list[int]
    token_of: list[int]
    hints: Hints


class Tokenizer:
    """Cuts text into the encoder's tokens, none of which crosses a boundary of the grammar's."""

    def __init__(self, encoder: str) -> None:
        self._pretrained = AutoTokenizer.from_pretrained(encoder)
        self._grammar = Grammar()
        self._piece = lru_cache(1 << 16)(self._piece_of)

    def tokens_of(self, texts: Sequence[str]) -> list[Tokens]:
        """Tokenize sentences."""
        return list(map(self._tokens_of, self._grammar.hints_of(texts)))

    def _tokens_of(self, hints: Hints) -> Tokens:
        ids, token_of = [self._pretrained.cls_token_id], []
        cuts = {0, len(hints.text), *(place for place, cut in enumerate(hints.cuts) if cut)}
        for start, end in pairwise(sorted(cuts)):
            own_ids, own_token_of = self._piece(hints.text[start:end])
            token_of += [len(ids) + token for token in own_token_of]
            ids += own_ids
        return Tokens([*ids, self._pretrained.sep_token_id], token_of, hints)

    def _piece_of(self, text: str) -> tuple[list[int], list[int]]:
        # Past the pre-tokenizer, which would put a space before each piece.
        backend = self._pretrained.backend_tokenizer
        letters = [re.sub(r"\s", "▁", backend.normalizer.normalize_str(one)) or "▁" for one in text]
        tokens = backend.model.tokenize("".join(letters))
        # The model's offsets count bytes.
        starts = [token.offsets[0] for token in tokens]
        places = accumulate((len(one.encode()) for one in letters[:-1]), initial=0)
        return [token.id for token in tokens], [bisect_right(starts, at) - 1 for at in places]


def fits(sentence: Tokens) -> bool:
    """Whether the sentence has any text, and no more than the encoder takes."""
    return bool(sentence.hints.text.strip()) and len(sentence.ids) <= _MAX_TOKENS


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
