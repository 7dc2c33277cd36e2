"""Gold as the teacher's training examples, and the loss on them."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import torch
from torch.nn.functional import binary_cross_entropy_with_logits, nll_loss

from costbuilder.analyzer.evaluation.scores import bunsetsu_spans
from costbuilder.choices import CONVENTIONS
from costbuilder.sentence import Sentence
from teacher.inputs import Tokenizer, Tokens, fits
from teacher.network import Network, Spans

_NO_ANSWER = -100


class Example(NamedTuple):
    """One sentence, with its answers in one convention or in both."""

    tokens: Tokens
    starts: dict[str, list[int]]
    heads: dict[str, tuple[Spans, list[int]]]


def examples_of(tokenizer: Tokenizer, gold: Mapping[str, Sequence[Sentence]]) -> list[Example]:
    """A sentence that both conventions have is one example, so it is encoded once."""
    trees: dict[tuple[str, int], dict[str, Sentence]] = {}
    for units, sentences in gold.items():
        seen: Counter[str] = Counter()
        for tree in sentences:
            seen[tree.text] += 1
            trees.setdefault((tree.text, seen[tree.text]), {})[units] = tree
    tokenized = tokenizer.tokens_of([text for text, _ in trees])
    return [
        Example(
            tokens,
            {units: _starts_of(tree) for units, tree in own.items()},
            {units: heads for units, tree in own.items() if (heads := _heads_of(tree))},
        )
        for tokens, own in zip(tokenized, trees.values(), strict=True)
        if fits(tokens)
    ]


def loss_of(network: Network, batch: Sequence[Example]) -> torch.Tensor:
    """The loss on boundaries and on heads, for each bunsetsu."""
    sentences = [example.tokens for example in batch]
    states = network(sentences)
    odds = network.boundaries(sentences, states)
    right, known = torch.zeros_like(odds), torch.zeros_like(odds)
    for row, example in enumerate(batch):
        for units, starts in example.starts.items():
            right[row, starts, CONVENTIONS.index(units)] = 1
            known[row, 1 : len(example.tokens.token_of), CONVENTIONS.index(units)] = 1
    loss = binary_cross_entropy_with_logits(odds, right, known, reduction="sum")
    spans = {
        (row, units): own
        for row, example in enumerate(batch)
        for units, (own, _) in example.heads.items()
    }
    for (row, units), scores in network.heads(spans, states).items():
        loss = loss + nll_loss(scores, torch.tensor(batch[row].heads[units][1]), reduction="sum")
    return loss / right.sum().clamp(min=1)


def _starts_of(tree: Sentence) -> list[int]:
    return sorted(start for start, _ in bunsetsu_spans(tree))


def _heads_of(tree: Sentence) -> tuple[Spans, list[int]] | None:
    heads = [
        one.head if (one.head or 0) > index else _NO_ANSWER
        for index, one in enumerate(tree.bunsetsu)
    ]
    # The last two bunsetsu have no choice.
    if max(heads[:-2], default=0) > 0:
        return [(one.start, one.end) for one in tree.bunsetsu], heads
    return None
