"""The patterns of a batch's bunsetsu, spelled out for the writers."""

from functools import partial

import numpy as np

from costbuilder.analyzer.engine import Engine, Result
from costbuilder.analyzer.pattern_index import PatternIndex
from costbuilder.formats.utf8 import MAX_CODE_BYTES, put_codes, written
from costbuilder.kernels import kernel
from costbuilder.lexicon.arrays import CONTENT
from costbuilder.text.strings import Strings, pack_strings


def packed_patterns(engine: Engine, result: Result) -> Strings:
    """Give each bunsetsu's pattern as UTF-8."""
    index, firsts = engine.table.patterns, result.analysis.first_token
    if engine.table.rewrites or len(index.pairs):  # a pattern is more than its entries' pieces
        from costbuilder.analyzer.output.objects import result_patterns

        return pack_strings(result_patterns(engine, result))
    entries = result.analysis.tokens["entry"]
    opens = engine.lexicon.entries["role"][entries] == CONTENT
    offsets = np.zeros(len(firsts), np.int32)
    spell = partial(_spell, index, index.piece_of[entries], opens, firsts, offsets)
    return Strings(written(spell, 16 * len(entries) + 1024), offsets)


@kernel
def _spell(
    index: PatternIndex,
    pieces: np.ndarray,
    opens: np.ndarray,
    firsts: np.ndarray,
    offsets: np.ndarray,
    out: np.ndarray,
) -> int:
    at = 0
    for bunsetsu in range(len(firsts) - 1):
        first = firsts[bunsetsu]
        for token in range(first - 1, firsts[bunsetsu + 1]):
            piece = index.bare if token < first else pieces[token]
            if token >= first and opens[token]:  # a content word starts the pattern anew
                at = offsets[bunsetsu]
            start, end = index.piece_offsets[piece], index.piece_offsets[piece + 1]
            if at + MAX_CODE_BYTES * (end - start) > len(out):
                return len(out) + 1
            at = put_codes(out, at, index.piece_codes, start, end)
        offsets[bunsetsu + 1] = at
    return at
