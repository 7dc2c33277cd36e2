"""The teacher's network: a pretrained encoder, with scores for boundaries and for heads."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import torch
from torch import nn
from transformers import AutoModel, logging

from costbuilder.choices import CONVENTIONS
from teacher.hints import SLOTS
from teacher.inputs import Tokens, padded

Key = tuple[int, str]  # a sentence of a batch, and a convention
Spans = Sequence[tuple[int, int]]

_WIDTH, _HINT_WIDTH = 256, 48
# A hint's vector gets few steps, so each must go further.
_HINT_SCALE = 4
# The log odds that the grammar is right, before any training.
_GRAMMAR_ODDS = 3
_MAX_DISTANCE = 12
_RULED_OUT = -1e4

# Matrix products are three times as fast in bfloat16 where the CPU has it, and slower elsewhere.
BFLOAT16 = bool(torch.cpu.get_capabilities().get("avx512_bf16"))


class Shape(NamedTuple):
    """Which encoder to use, how many of its layers, and how many of those stay as they are."""

    encoder: str = "FacebookAI/xlm-roberta-base"
    layers: int = 12
    frozen: int = 0


class Network(nn.Module):
    """Finds bunsetsu, and gives each a probability for each later one as its head."""

    def __init__(self, shape: Shape) -> None:
        super().__init__()
        # It would list every layer that is left out.
        logging.set_verbosity_error()
        logging.disable_progress_bar()
        # A few epochs do not overfit, and on a CPU dropout would take a fifth of their time.
        self.encoder = AutoModel.from_pretrained(
            shape.encoder,
            add_pooling_layer=False,
            num_hidden_layers=shape.layers,
            hidden_dropout_prob=0,
            attention_probs_dropout_prob=0,
        )
        for part in (self.encoder.embeddings, *self.encoder.encoder.layer[: shape.frozen]):
            part.requires_grad_(False)
        self.boundary_scorer = BoundaryScorer(self.encoder.config.hidden_size)
        self.pair_scorer = PairScorer(2 * self.encoder.config.hidden_size)

    def forward(self, sentences: Sequence[Tokens]) -> torch.Tensor:
        """The encoder's state for each character of each sentence."""
        filler = self.encoder.config.pad_token_id
        ids = padded([sentence.ids for sentence in sentences], filler)
        with torch.autocast("cpu", torch.bfloat16, enabled=BFLOAT16):
            states = self.encoder(ids, attention_mask=ids != filler).last_hidden_state
        rows = torch.arange(len(sentences))[:, None]
        return states[rows, padded([sentence.token_of for sentence in sentences], 0)].float()

    def boundaries(self, sentences: Sequence[Tokens], states: torch.Tensor) -> torch.Tensor:
        """Log odds that a bunsetsu starts, by sentence, character and convention."""
        tokens = padded([one.token_of for one in sentences], 0)
        cuts = padded([one.hints.cuts for one in sentences], 0)
        slots = padded([one.hints.slots for one in sentences], 0)
        return self.boundary_scorer(states, tokens != tokens.roll(1, 1), cuts, slots)

    def heads(self, spans: Mapping[Key, Spans], states: torch.Tensor) -> dict[Key, torch.Tensor]:
        """Log probabilities, dependent by head, for the given bunsetsu."""
        if not spans:
            return {}
        rows = torch.tensor([row for row, _ in spans])
        # A bunsetsu is its first and its last character.
        places = padded([[(start, end - 1) for start, end in own] for own in spans.values()], 0)
        bunsetsu = states[rows[:, None, None], places].flatten(2)
        sizes = list(map(len, spans.values()))
        conventions = torch.tensor([CONVENTIONS.index(units) for _, units in spans])
        scores = self.pair_scorer(bunsetsu, torch.tensor(sizes), conventions)
        return {key: one[:n, :n] for key, one, n in zip(spans, scores, sizes, strict=True)}


class BoundaryScorer(nn.Module):
    """A small network over the characters on both sides of a place. It corrects the grammar."""

    def __init__(self, size: int) -> None:
        super().__init__()
        self.sides = nn.Linear(size, 2 * _WIDTH)
        self.slots = nn.Embedding(SLOTS, _HINT_WIDTH)
        self.hints = nn.Linear(_HINT_WIDTH, _WIDTH)
        self.cuts = nn.Embedding(2 << len(CONVENTIONS), _WIDTH)
        # One output for each convention, and one that they share.
        self.output = nn.Linear(_WIDTH, len(CONVENTIONS) + 1)
        self.dropout = nn.Dropout(0.1)
        nn.init.normal_(self.slots.weight, std=0.01)
        nn.init.normal_(self.cuts.weight, std=0.5)

    def forward(
        self, states: torch.Tensor, new_token: torch.Tensor, cuts: torch.Tensor, slots: torch.Tensor
    ) -> torch.Tensor:
        before, after = self.sides(self.dropout(states)).chunk(2, -1)
        hints = self.hints(_HINT_SCALE * self.dropout(self.slots(slots).sum(-2)))
        hidden = before.roll(1, 1) + after + hints + self.cuts(2 * cuts + new_token)
        scores = self.output(hidden.relu())
        by_grammar = (cuts[..., None] >> torch.arange(len(CONVENTIONS))) & 1
        return scores[..., :-1] + scores[..., -1:] + _GRAMMAR_ODDS * (2 * by_grammar - 1)


class PairScorer(nn.Module):
    """A small network over two bunsetsu and their distance, plus a bilinear term."""

    def __init__(self, size: int) -> None:
        super().__init__()
        self.roles = nn.Linear(size, 4 * _WIDTH)
        self.convention = nn.Embedding(len(CONVENTIONS), 4 * _WIDTH)
        self.distance = nn.Embedding(_MAX_DISTANCE + 1, _WIDTH)
        self.output = nn.Linear(_WIDTH, 1)
        self.dropout = nn.Dropout(0.1)
        nn.init.normal_(self.convention.weight, std=0.1)
        nn.init.normal_(self.distance.weight, std=0.3)

    def forward(
        self, bunsetsu: torch.Tensor, sizes: torch.Tensor, conventions: torch.Tensor
    ) -> torch.Tensor:
        roles = self.roles(self.dropout(bunsetsu)) + self.convention(conventions)[:, None]
        dependent, head, query, key = roles.chunk(4, -1)
        places = torch.arange(bunsetsu.shape[1])
        distances = places - places[:, None]
        hidden = dependent[:, :, None] + head[:, None]
        hidden = hidden + self.distance(distances.clamp(0, _MAX_DISTANCE))
        scores = self.output(hidden.relu())[..., 0] + query @ key.mT / _WIDTH**0.5
        possible = (distances > 0) & (places < sizes[:, None, None])
        return scores.masked_fill(~possible, _RULED_OUT).log_softmax(-1)
