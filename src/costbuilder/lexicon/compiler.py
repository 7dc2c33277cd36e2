"""Packs the lexicon's entries into arrays."""

import json
import re
from collections.abc import Hashable
from functools import cache
from itertools import groupby
from os.path import commonprefix
from typing import Generic, TypeVar

import numpy as np

from costbuilder.errors import InputError
from costbuilder.lexicon import arrays
from costbuilder.lexicon.arrays import string_hash, tag_hashes
from costbuilder.lexicon.characters import character_table, voicing_table
from costbuilder.lexicon.endings import cut_word
from costbuilder.lexicon.entries import Entry, collect_entries
from costbuilder.lexicon.grammar import Grammar, read_yaml
from costbuilder.lexicon.jumandic import Tag, Word, read_connection_costs
from costbuilder.lexicon.list_compiler import compile_lists
from costbuilder.lexicon.relations import compile_relations
from costbuilder.lexicon.trie import build_trie
from costbuilder.text.strings import pack_strings

Item = TypeVar("Item", bound=Hashable)

_FEATURE_NOTES = re.compile(
    r"カテゴリ:[^;: ]+|人名:(?:日本:[姓名]|外国)|地名:国|弱時相名詞|付属動詞候補\S+|補文ト|自動獲得"
    r"|^[a-z]+$"
)
_COST = np.iinfo(np.int16)


class _Numbering(dict[Item, int], Generic[Item]):
    def __missing__(self, item: Item) -> int:
        return self.setdefault(item, len(self))


def compile_lexicon(grammar: Grammar) -> dict[str, np.ndarray]:
    """Compile jumandic and the grammar into the named arrays that the cache stores."""
    connection = read_connection_costs()
    models, spelled = collect_entries(grammar, connection)
    entries = [*models, *spelled]
    kinds: _Numbering[frozenset[str]] = _Numbering()
    kind_of = [kinds[entry.labels] for entry in entries]
    relations = compile_relations(grammar, list(kinds))
    table = _entry_table(entries)
    table["left_class"], table["right_class"] = (
        relations.left_class[kind_of],
        relations.right_class[kind_of],
    )

    # Models are grouped by shape as other entries are by surface.
    keys = [entry.surface or entry.parts[0].notes for entry in entries]
    runs = [len(list(run)) for _, run in groupby(keys)]
    firsts = np.cumsum([0, *runs[:-1]]).tolist()
    table["homographs"][firsts] = runs
    table["spelled_in"][firsts] = np.bitwise_or.reduceat(table["conventions"], firsts)
    surfaces = {keys[first]: first for first in firsts if first >= len(models)}
    trie = build_trie(list(surfaces), list(surfaces.values()))
    slopes = {model["shape"]: model.get("per_character", 0) for model in grammar.words["unknown"]}
    limits = grammar.joins["limits"] | {"corrected_beam": grammar.match_rules["beam"]}
    return {
        "characters": character_table(grammar.words["characters"]),
        "voicing": voicing_table(),
        "trie_nodes": trie.nodes,
        "trie_alphabet": trie.alphabet,
        "entries": table,
        "connection": connection,
        "relations": relations.table,
        "shapes": np.array([(keys.index(s), slopes[s]) for s in arrays.SHAPES], arrays.SHAPE),
        "limits": np.array([tuple(limits[n] for n in arrays.LIMITS.names or ())], arrays.LIMITS),
        "features": np.array([_entry_features(entry) for entry in entries], arrays.ENTRY_FEATURES),
        "user_models": _user_models(entries, grammar),
        **_details(entries, grammar),
    }


def _entry_table(entries: list[Entry]) -> np.ndarray:
    table = np.zeros(len(entries), arrays.ENTRY)
    table["cost"] = np.clip([entry.cost for entry in entries], _COST.min, _COST.max)
    table["left_context"] = [entry.parts[0].context for entry in entries]
    table["right_context"] = [entry.parts[-1].context for entry in entries]
    table["conventions"] = [entry.conventions for entry in entries]
    table["role"] = [entry.role for entry in entries]
    return table


def _entry_features(entry: Entry) -> tuple[int, int, int, int]:
    first, last = entry.parts[0], entry.parts[-1]
    lemma = "".join(word.surface for word in entry.parts[:-1]) + last.lemma
    tags = (first.tag, last.tag if len(entry.parts) > 1 else None)
    return string_hash(lemma), *_tag_features(entry.role, *tags), _meaning_feature(last.notes)


@cache
def _tag_features(role: int, first: Tag, last: Tag | None) -> tuple[int, int]:
    kind = " ".join([str(role), *first[:2], *(last[:2] if last else ())])
    return string_hash(kind), string_hash((last or first).inflection_form)


@cache
def _meaning_feature(notes: str) -> int:
    """The notes that bear on how a word joins others, or an unknown word's shape."""
    return string_hash(" ".join(sorted(set(_FEATURE_NOTES.findall(notes)))))


def _user_models(entries: list[Entry], grammar: Grammar) -> np.ndarray:
    """As JSON: for each word that user_words.yaml names, the entries of each of its endings."""
    kinds = read_yaml(grammar.folder / "user_words.yaml")["parts_of_speech"].values()
    names = {
        name for kind in kinds for name in ([kind] if isinstance(kind, str) else kind.values())
    }
    wanted = {name.partition(":")[0]: name for name in names}
    models: dict[str, dict[str, list[int]]] = {name: {} for name in sorted(names)}
    for number, entry in enumerate(entries):
        word = entry.parts[0]
        name = wanted.get(word.lemma) if entry.role == arrays.CONTENT else None
        if name and name.partition(":")[2] in word.tag:
            stem = commonprefix([word.lemma, word.surface])  # noqa: RUF071
            ending = "-" * (len(word.lemma) - len(stem)) + word.surface[len(stem) :]
            if stem:
                models[name].setdefault(ending, []).append(number)
    if missing := [name for name, endings in models.items() if not endings]:
        raise InputError(f"the dictionary has no word {', '.join(missing)}", grammar.folder)
    return np.frombuffer(json.dumps(models).encode(), np.uint8)


def _details(entries: list[Entry], grammar: Grammar) -> dict[str, np.ndarray]:
    words: _Numbering[Word] = _Numbering()
    suffixes: _Numbering[tuple[str, str]] = _Numbering()
    parts: list[int] = []
    rows = []
    for entry in entries:
        ending, tail, auxiliary = cut_word(entry.parts[-1], grammar.words["inflection"])
        if entry.role == arrays.FUNCTION:
            suffix = ("", entry.surface)
        else:
            suffix = ("", ending + tail) if auxiliary else (ending, tail)
        lengths = (len(ending + tail), len(tail))
        bound = words[entry.bound] if entry.bound else 0
        rows.append((len(parts), bound, len(entry.parts), *lengths, entry.leans, suffixes[suffix]))
        parts += [words[word] for word in entry.parts]
    return {
        "structures": np.array(rows, arrays.STRUCTURE),
        "parts": np.array(parts, np.int32),
        **_strings("dropped", [dropped for dropped, _ in suffixes]),
        **_strings("kept", [kept for _, kept in suffixes]),
        **compile_lists(words, grammar.folder),  # which adds words
        **_word_table(list(words), grammar),
    }


def _word_table(words: list[Word], grammar: Grammar) -> dict[str, np.ndarray]:
    spellings = _Numbering({"": 0})
    tags: _Numbering[str] = _Numbering()
    meanings = _Numbering({"": 0})
    kept_notes = tuple(grammar.words["kept_notes"])
    known_shapes = {"", *grammar.words["known_shapes"]}

    @cache
    def meaning_of(notes: str) -> int:
        # 人名:日本:姓:7:0.006 ends in a rank and a share, which say nothing of its meaning.
        kept = [":".join(n.split(":")[:3]) for n in notes.split() if n.startswith(kept_notes)]
        return meanings[" ".join(kept)]

    rows = []
    for word in words:
        as_written = word.tag.pos == "特殊"
        # jumandic reads a few digits, but a longer number has no entry, and stays as it is.
        unread = as_written or word.surface.isdecimal()
        rows.append(
            (
                spellings["" if as_written else word.lemma],
                spellings["" if unread else word.reading],
                string_hash(word.lemma),
                tags[",".join(word.tag)],
                meaning_of(word.notes),
                len(word.surface),
                not word.surface and word.notes not in known_shapes,
            )
        )
    return {
        "words": np.array(rows, arrays.WORD),
        **_strings("spellings", list(spellings)),
        "tag_hashes": np.array([tag_hashes(*tag.split(",")) for tag in tags], arrays.TAG_HASHES),
        **_strings("tags", list(tags)),
        **_strings("meanings", list(meanings)),
    }


def _strings(name: str, strings: list[str]) -> dict[str, np.ndarray]:
    packed = pack_strings(strings)
    return {f"{name}_data": packed.data, f"{name}_offsets": packed.offsets}
