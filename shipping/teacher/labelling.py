"""Has the teacher label sentences, a part at a time, so that a stopped run loses one part."""

import json
import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import torch
from tqdm import tqdm

from costbuilder.atomic import write_text
from costbuilder.digests import digest
from costbuilder.formats.doubted import Doubted
from costbuilder.sentence import Sentence
from teacher.decoding import best_tree
from teacher.fine_tuning import load_teacher, progress_of
from teacher.inputs import MAX_TOKENS, Tokenizer, batches_of
from teacher.network import BFLOAT16, Network
from teacher.quantization import quantize
from teacher.selection import Split

_PART, _SAMPLE = 1000, 64
_BATCH_TOKENS = 500


class Label(NamedTuple):
    """A bunsetsu's head, the likeliest other one, and that one's share of the two's probability."""

    head: int
    rival: int
    share: float


Trees = dict[str, list[Label]]  # by convention


def label(teacher: Path, splits: Sequence[Split], parts: Path) -> Iterator[dict[str, Sentence]]:
    """Yield each sentence's tree by convention, or none if it is too long for the encoder.

    Finished parts are kept in the folder `parts`.
    """
    recipe, loaded = progress_of(teacher).recipe, cache(lambda: _quantized(teacher, splits))
    for start in tqdm(range(0, len(splits), _PART), "labels", unit=" thousand", disable=None):
        part = splits[start : start + _PART]
        path = parts / f"{digest(recipe, json.dumps(part))}.json"
        if not path.exists():
            write_text(path, json.dumps(_trees_of(*loaded(), part)))
        for split, trees in zip(part, json.loads(path.read_bytes()), strict=True):
            yield {units: _sentence(split, units, tree) for units, tree in trees.items()}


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


def _sentence(split: Split, units: str, labels: Sequence[Label]) -> Sentence:
    bunsetsu = [
        Doubted(*span, head=head, rival=rival, share=share)
        for span, (head, rival, share) in zip(
            pairwise([0, *split.ends[units]]), labels, strict=True
        )
    ]
    return Sentence(split.text, bunsetsu=bunsetsu)


@torch.inference_mode()
def _trees_of(tokenizer: Tokenizer, network: Network, splits: Sequence[Split]) -> list[Trees]:
    """Parse sentences with the teacher."""
    sentences = [tokenizer.tokens_of(*split) for split in splits]
    fitting = [index for index, one in enumerate(sentences) if 2 < len(one.ids) <= MAX_TOKENS]
    trees: list[Trees] = [{} for _ in splits]
    for batch in batches_of(sentences, fitting, _BATCH_TOKENS):
        for (row, units), scores in network([sentences[index] for index in batch]).items():
            trees[batch[row]][units] = _labels_of(scores.tolist())
    return trees


def _labels_of(scores: list[list[float]]) -> list[Label]:
    heads = best_tree(scores)
    labels, open_heads = [Label(-1, -1, 0)], []
    for dependent in range(len(heads) - 2, -1, -1):
        # The student is offered only the heads that cross no later arc.
        open_heads.insert(0, dependent + 1)
        row, head = scores[dependent], heads[dependent]
        rival = max(set(open_heads) - {head}, key=row.__getitem__, default=-1)
        share = (1 + math.tanh((row[rival] - row[head]) / 2)) / 2 if rival >= 0 else 0
        labels.append(Label(head, rival, round(share, 2)))
        del open_heads[: open_heads.index(head)]
    return labels[::-1]
