"""The teacher's network: a pretrained encoder, and a score for each pair of bunsetsu."""

from collections.abc import Sequence
from typing import NamedTuple

import torch
from torch import nn
from transformers import AutoModel, logging

from costbuilder.choices import CONVENTIONS
from teacher.inputs import Tokens, padded

_WIDTH = 256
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
    """Gives each bunsetsu a probability for each later one as its head."""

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
        self.scorer = PairScorer(2 * self.encoder.config.hidden_size)

    def forward(self, sentences: Sequence[Tokens]) -> dict[tuple[int, str], torch.Tensor]:
        """Log probabilities, dependent by head, for each sentence in each of its conventions."""
        filler = self.encoder.config.pad_token_id
        ids = padded([sentence.ids for sentence in sentences], filler)
        with torch.autocast("cpu", torch.bfloat16, enabled=BFLOAT16):
            states = self.encoder(ids, attention_mask=ids != filler).last_hidden_state
        keys = [(row, units) for row, one in enumerate(sentences) for units in one.spans]
        spans = [sentences[row].spans[units] for row, units in keys]
        rows = torch.tensor([row for row, _ in keys])
        # A bunsetsu is its first and its last token.
        bunsetsu = states[rows[:, None, None], padded(spans, 0)].flatten(2)
        sizes = list(map(len, spans))
        conventions = torch.tensor([CONVENTIONS.index(units) for _, units in keys])
        scores = self.scorer(bunsetsu, torch.tensor(sizes), conventions)
        return {key: one[:size, :size] for key, one, size in zip(keys, scores, sizes, strict=True)}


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
