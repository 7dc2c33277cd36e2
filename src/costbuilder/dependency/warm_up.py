"""Compiles the analyzer's and the parser's kernels into the cache, without the dictionary.

A kernel is compiled for the types of its arguments. So a batch of no sentences, with a blank
dictionary whose arrays have the real one's types, compiles just what a real run will load.

    python -m costbuilder.dependency.warm_up analyze|parse
"""

import gc
import sys
from typing import Any, get_type_hints

import numpy as np
from numpy.lib.format import descr_to_dtype, dtype_to_descr

from costbuilder.analyzer.count_index import NO_COUNTS
from costbuilder.analyzer.engine import Engine
from costbuilder.analyzer.model_file import read_model
from costbuilder.analyzer.output.notation import format_text
from costbuilder.analyzer.pattern_index import ROW, PatternIndex, Table
from costbuilder.analyzer.settings import Settings
from costbuilder.choices import CONVENTIONS, METHODS
from costbuilder.costs.pieces import PAIR
from costbuilder.lattice.arrays import Batch
from costbuilder.lexicon import arrays
from costbuilder.lexicon.store import EntryDetails, Lexicon
from costbuilder.text.sentences import code_points, split_sentences
from costbuilder.text.strings import Strings, pack_strings

# The arrays of the dictionary and the table, by their fields' names.
_TYPES: dict[str, Any] = {
    "characters": arrays.CHARACTER,
    "voicing": np.int32,
    "nodes": arrays.TRIE_NODE,
    "alphabet": np.int32,
    "entries": arrays.ENTRY,
    "connection": np.int16,
    "relations": arrays.RELATION,
    "shapes": arrays.SHAPE,
    "limits": arrays.LIMITS,
    "structures": arrays.STRUCTURE,
    "parts": np.int32,
    "words": arrays.WORD,
    "tag_hashes": arrays.TAG_HASHES,
    "features": arrays.ENTRY_FEATURES,
    "rows": ROW,
    "piece_of": np.int32,
    "piece_codes": np.uint32,
    "piece_offsets": np.int64,
    "opened": np.int32,
    "pairs": PAIR,
}
_DIMENSIONS = {"voicing": 2, "connection": 2, "relations": 3}


def warm_up(parse: bool) -> None:
    """Compile what `analyze`, or else `parse`, needs under its default options."""
    path = Settings().model_file(CONVENTIONS[0])
    model, nowhere = read_model(path), np.zeros(0, np.int64)
    engine = _blank_engine().tuned(model, path)
    result = engine.run(Batch(code_points(""), nowhere, nowhere))
    if parse:
        from costbuilder.dependency.parser.parser import Parser

        Parser(engine, model.arrays).parse(result)
    else:
        format_text(engine.details, result)
        split_sentences(code_points(""))


def _blank_engine() -> Engine:
    table = Table(CONVENTIONS[0], _blank(PatternIndex), [])
    return Engine(_blank(Lexicon), _blank(EntryDetails), table, METHODS[0], lambda: NO_COUNTS)


def _blank(kind: Any, name: str = "") -> Any:
    """A number, the array of this name, or a named tuple of such, all zero."""
    if kind is np.ndarray:
        # A record loses its mark of alignment in the cache's files, and Numba tells the two apart.
        stored = descr_to_dtype(dtype_to_descr(np.dtype(_TYPES[name])))
        return np.zeros((2,) * _DIMENSIONS.get(name, 1), stored)
    if kind is Strings:
        return pack_strings([])
    return kind(*(_blank(part, field) for field, part in get_type_hints(kind).items()))


if __name__ == "__main__":
    gc.disable()  # Numba makes many objects and frees few
    warm_up(sys.argv[1] == "parse")
