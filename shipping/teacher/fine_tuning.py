"""Fine-tunes the teacher on gold trees, and goes on from its last checkpoint after a stop."""

import json
import random
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import torch
from safetensors import SafetensorError, safe_open
from safetensors.torch import load_file, save_file
from tqdm import tqdm

from costbuilder.atomic import atomic_path
from costbuilder.digests import digest
from costbuilder.errors import InputError
from costbuilder.sentence import Sentence
from teacher.examples import examples_of, loss_of
from teacher.inputs import Tokenizer, Tokens, batches_of
from teacher.network import Network, Shape

FORMAT = "costbuilder teacher 2"

_BATCH_TOKENS = 420
_ENCODER_RATE, _SCORER_RATE = 8e-5, 6e-4
_WARM_UP = 0.06
_STEPS_BETWEEN_CHECKPOINTS = 100
_MOMENTS = ("step", "exp_avg", "exp_avg_sq")


class Progress(NamedTuple):
    """What a teacher's file says of itself."""

    shape: Shape
    recipe: str  # a digest of the gold and the settings
    step: int
    steps: int


def fine_tune(
    path: Path, gold: Mapping[str, Sequence[Sentence]], shape: Shape, epochs: int
) -> None:
    """Train the teacher in `path`. `gold` has the trees of each convention."""
    examples = examples_of(Tokenizer(shape.encoder), gold)
    if not any(example.heads for example in examples):
        raise InputError("the gold has no sentence with heads and three bunsetsu or more")
    sentences = [example.tokens for example in examples]
    batches = [batch for epoch in range(epochs) for batch in _shuffled_batches(sentences, epoch)]
    progress = Progress(shape, digest(repr((examples, shape, epochs))), 0, len(batches))
    if path.exists():
        if (saved := progress_of(path)).recipe != progress.recipe:
            raise InputError("was trained on other gold or settings; name a new file", path)
        if (progress := saved).step == progress.steps:
            return
    torch.manual_seed(0)
    network = Network(shape).train()
    groups = [
        {"params": [one for one in part.parameters() if one.requires_grad], "peak": rate}
        for part, rate in (
            (network.encoder, _ENCODER_RATE),
            (network.boundary_scorer, _SCORER_RATE),
            (network.pair_scorer, _SCORER_RATE),
        )
    ]
    optimizer = torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=True)
    if progress.step:
        _restore(path, network, optimizer)
    bar = tqdm(batches[progress.step :], "teacher", len(batches), initial=progress.step)
    for step, batch in enumerate(bar, progress.step + 1):
        torch.manual_seed(step)
        done = step / (len(batches) + 1)
        for group in optimizer.param_groups:
            group["lr"] = group["peak"] * min(done / _WARM_UP, (1 - done) / (1 - _WARM_UP))
        loss = loss_of(network, [examples[index] for index in batch])
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 2.0)
        optimizer.step()
        optimizer.zero_grad()
        bar.set_postfix(loss=f"{loss.item():.2f}", refresh=False)
        if step % _STEPS_BETWEEN_CHECKPOINTS == 0 or step == len(batches):
            _save(path, network, optimizer, progress._replace(step=step))


def load_teacher(path: Path) -> tuple[Tokenizer, Network]:
    """Load a teacher whose training has ended."""
    progress = progress_of(path)
    if progress.step < progress.steps:
        raise InputError("its training was stopped; run that command again to finish it", path)
    network = Network(progress.shape).eval()
    network.load_state_dict(load_file(path), strict=False)
    return Tokenizer(progress.shape.encoder), network


def progress_of(path: Path) -> Progress:
    """Read what a teacher's file says of itself, refusing any other file."""
    try:
        with safe_open(path, "pt") as file:
            shape, *rest = json.loads((file.metadata() or {})[FORMAT])
    except (OSError, SafetensorError, KeyError):
        raise InputError("is not a teacher", path) from None
    return Progress(Shape(*shape), *rest)


def _shuffled_batches(sentences: Sequence[Tokens], seed: int) -> list[list[int]]:
    chance = random.Random(seed)
    order = chance.sample(range(len(sentences)), len(sentences))
    batches = list(batches_of(sentences, order, _BATCH_TOKENS))
    chance.shuffle(batches)
    return batches


def _save(path: Path, network: Network, optimizer: torch.optim.AdamW, progress: Progress) -> None:
    """Write the trained weights, and the optimizer's state until training ends."""
    tensors = {}
    for name, weights in network.named_parameters():
        if weights.requires_grad:
            tensors[name] = weights.detach()
            if progress.step < progress.steps:
                tensors |= {f"{name}/{key}": optimizer.state[weights][key] for key in _MOMENTS}
    with atomic_path(path) as draft:
        save_file(tensors, draft, {FORMAT: json.dumps(progress)})


def _restore(path: Path, network: Network, optimizer: torch.optim.AdamW) -> None:
    tensors = load_file(path)
    network.load_state_dict(tensors, strict=False)
    for name, weights in network.named_parameters():
        if weights.requires_grad:
            optimizer.state[weights] = {key: tensors[f"{name}/{key}"].clone() for key in _MOMENTS}
