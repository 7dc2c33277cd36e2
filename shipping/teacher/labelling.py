"""Has the teacher label sentences, a part at a time, so that a stopped run loses one part."""

import json
import math
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import torch
from tqdm import tqdm

from costbuilder.atomic import write_text
from costbuilder.choices import CONVENTIONS
from costbuilder.digests import digest
from costbuilder.formats.doubted import Doubted
from costbuilder.sentence import Sentence
from teacher.decoding import best_spans, best_tree
from teacher.fine_tuning import load_teacher, progress_of
from teacher.inputs import Tokenizer, batches_of, fits
from teacher.network import BFLOAT16, Network, Spans
from teacher.quantization import quantize
from teacher.selection import Split

_PART, _SAMPLE = 1000, 64
_BATCH_TOKENS = 500


class Label(NamedTuple):
    """A bunsetsu, its head, the likeliest other head, and that one's share of the probability."""

    start: int
    end: int
    head: int
    rival: int
    share: float


Trees = dict[str, list[Label]]  # by convention


def label(teacher: Path, splits: Sequence[Split], parts: Path) -> Iterator[dict[str, Sentence]]:
    """Yield each sentence's tree by convention, or none if it is too long for the encoder.

    The teacher may change the splits. Finished parts are kept in the folder `parts`.
    """
    recipe, loaded = progress_of(teacher).recipe, cache(lambda: _quantized(teacher, splits))
    for start in tqdm(range(0, len(splits), _PART), "labels", unit=" thousand", disable=None):
        part = splits[start : start + _PART]
        path = parts / f"{digest(recipe, json.dumps(part))}.json"
        if not path.exists():
            write_text(path, json.dumps(_trees_of(*loaded(), part)))
        for split, trees in zip(part, json.loads(path.read_bytes()), strict=True):
            yield {units: _sentence(split.text, tree) for units, tree in trees.items()}


def _quantized(teacher: Path, splits: Sequence[Split]) -> tuple[Tokenizer, Network]:
    tokenizer, network = load_teacher(teacher)
    layers = network.encoder.encoder
    if BFLOAT16:
        # Otherwise the weights would be converted for each batch.
        for part in layers.modules():
            if isinstance(part, torch.nn.Linear):
                part.bfloat16()
    else:
        quantize(layers, lambda: _trees_of(tokenizer, network, splits[:_SAMPLE]))
    return tokenizer, network


def _sentence(text: str, labels: Sequence[Label]) -> Sentence:
    bunsetsu = [
        Doubted(start, end, head=head, rival=rival, share=share)
        for start, end, head, rival, share in labels
    ]
    return Sentence(text, bunsetsu=bunsetsu)


@torch.inference_mode()
def _trees_of(tokenizer: Tokenizer, network: Network, splits: Sequence[Split]) -> list[Trees]:
    """Parse sentences with the teacher."""
    sentences = tokenizer.tokens_of([split.text for split in splits])
    fitting = [index for index, one in enumerate(sentences) if fits(one)]
    trees: list[Trees] = [{} for _ in splits]
    for batch in batches_of(sentences, fitting, _BATCH_TOKENS):
        own = [sentences[index] for index in batch]
        states = network(own)
        odds = network.boundaries(own, states).mT.tolist()
        spans = {
            (row, units): best_spans(splits[index].text, odds[row][CONVENTIONS.index(units)], ends)
            for row, index in enumerate(batch)
            for units, ends in splits[index].ends.items()
        }
        for (row, units), scores in network.heads(spans, states).items():
            trees[batch[row]][units] = _labels_of(spans[row, units], scores.tolist())
    return trees


def _labels_of(spans: Spans, scores: list[list[float]]) -> list[Label]:
    heads = best_tree(scores)
    labels, open_heads = [Label(*spans[-1], -1, -1, 0)], []
    for dependent in range(len(heads) - 2, -1, -1):
        # The student is offered only the heads that cross no later arc.
        open_heads.insert(0, dependent + 1)
        row, head = scores[dependent], heads[dependent]
        rival = max(set(open_heads) - {head}, key=row.__getitem__, default=-1)
        share = (1 + math.tanh((row[rival] - row[head]) / 2)) / 2 if rival >= 0 else 0
        labels.append(Label(*spans[dependent], head, rival, round(share, 2)))
        del open_heads[: open_heads.index(head)]
    return labels[::-1]
