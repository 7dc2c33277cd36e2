"""Packs the lexicon's entries into arrays."""

from collections.abc import Hashable
from itertools import groupby
from typing import Generic, TypeVar

import numpy as np

from costbuilder.lexicon import records
from costbuilder.lexicon.characters import character_table, voicing_table
from costbuilder.lexicon.endings import cut_word
from costbuilder.lexicon.entries import Entry, take_inventory
from costbuilder.lexicon.grammar import Grammar
from costbuilder.lexicon.jumandic import Word, read_connection_costs
from costbuilder.lexicon.relations import compile_relations
from costbuilder.lexicon.trie import build_trie

Item = TypeVar("Item", bound=Hashable)

_COST = np.iinfo(np.int16)


class _Numbering(dict[Item, int], Generic[Item]):
    def __missing__(self, item: Item) -> int:
        return self.setdefault(item, len(self))


def compile_lexicon(grammar: Grammar) -> dict[str, np.ndarray]:
    connection = read_connection_costs()
    models, spelled = take_inventory(grammar, connection)
    entries = [*models, *spelled]
    kinds: _Numbering[frozenset[str]] = _Numbering()
    kind_of = [kinds[entry.labels] for entry in entries]
    relations = compile_relations(grammar, list(kinds))
    table = _entry_table(entries)
    table["opening"], table["closing"] = relations.opening[kind_of], relations.closing[kind_of]

    # Models are grouped by shape as other entries are by surface.
    keys = [entry.surface or entry.parts[0].notes for entry in entries]
    runs = [len(list(run)) for _, run in groupby(keys)]
    firsts = np.cumsum([0, *runs[:-1]]).tolist()
    table["homographs"][firsts] = runs
    table["spelled_in"][firsts] = np.bitwise_or.reduceat(table["conventions"], firsts)
    surfaces = {keys[first]: first for first in firsts if first >= len(models)}
    trie = build_trie(list(surfaces), list(surfaces.values()))
    slopes = {model["shape"]: model.get("per_character", 0) for model in grammar.words["unknown"]}
    limits = grammar.joins["limits"] | {"corrected_beam": grammar.corrections["beam"]}
    return {
        "characters": character_table(grammar.words["characters"]),
        "voicing": voicing_table(),
        "trie_nodes": trie.nodes,
        "trie_alphabet": trie.alphabet,
        "entries": table,
        "connection": connection,
        "relations": relations.table,
        "shapes": np.array([(keys.index(s), slopes[s]) for s in records.SHAPES], records.SHAPE),
        "limits": np.array([tuple(limits[n] for n in records.LIMITS.names or ())], records.LIMITS),
        **_details(entries, grammar),
    }


def _entry_table(entries: list[Entry]) -> np.ndarray:
    table = np.zeros(len(entries), records.ENTRY)
    table["cost"] = np.clip([entry.cost for entry in entries], _COST.min, _COST.max)
    table["left_context"] = [entry.parts[0].context for entry in entries]
    table["right_context"] = [entry.parts[-1].context for entry in entries]
    table["conventions"] = [entry.conventions for entry in entries]
    table["role"] = [entry.role for entry in entries]
    return table


def _details(entries: list[Entry], grammar: Grammar) -> dict[str, np.ndarray]:
    words: _Numbering[Word] = _Numbering()
    suffixes: _Numbering[tuple[str, str]] = _Numbering()
    parts: list[int] = []
    rows = []
    for entry in entries:
        ending, tail, auxiliary = cut_word(entry.parts[-1], grammar.words["inflection"])
        if entry.role == records.FUNCTION:
            suffix = ("", entry.surface)
        else:
            suffix = ("", ending + tail) if auxiliary else (ending, tail)
        lengths = (len(ending + tail), len(tail))
        rows.append((len(parts), len(entry.parts), *lengths, entry.leans, suffixes[suffix]))
        parts += [words[word] for word in entry.parts]
    return {
        "details": np.array(rows, records.DETAIL),
        "parts": np.array(parts, np.int32),
        **_strings("dropped", [dropped for dropped, _ in suffixes]),
        **_strings("kept", [kept for _, kept in suffixes]),
        **_word_table(list(words), grammar),
    }


def _word_table(words: list[Word], grammar: Grammar) -> dict[str, np.ndarray]:
    spellings = _Numbering({"": 0})
    tags: _Numbering[str] = _Numbering()
    meanings = _Numbering({"": 0})
    kept_notes = tuple(grammar.words["kept_notes"])
    known_shapes = {"", *grammar.words["known_shapes"]}
    rows = []
    for word in words:
        as_written = word.tag.pos == "特殊"
        # 人名:日本:姓:7:0.006 ends in a rank and a share, which say nothing of its meaning.
        notes = [":".join(n.split(":")[:3]) for n in word.notes.split() if n.startswith(kept_notes)]
        rows.append(
            (
                spellings["" if as_written else word.lemma],
                spellings["" if as_written else word.reading],
                tags[",".join(word.tag)],
                meanings[" ".join(notes)],
                len(word.surface),
                not word.surface and word.notes not in known_shapes,
            )
        )
    return {
        "words": np.array(rows, records.WORD),
        **_strings("spellings", list(spellings)),
        **_strings("tags", list(tags)),
        **_strings("meanings", list(meanings)),
    }


def _strings(name: str, strings: list[str]) -> dict[str, np.ndarray]:
    packed = records.pack_strings(strings)
    return {f"{name}_data": packed.data, f"{name}_offsets": packed.offsets}
