"""Appends a user's words and mined ones to the lexicon, as copies of entries that they are like."""

import json
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from costbuilder.cache import Arrays
from costbuilder.digests import code_digest, digest
from costbuilder.lexicon.arrays import string_hash
from costbuilder.lexicon.mined_words import MinedDictionary
from costbuilder.lexicon.trie import build_trie
from costbuilder.lexicon.user_files.caching import cached_if_large
from costbuilder.text.strings import Strings, pack_strings

if TYPE_CHECKING:
    from costbuilder.lexicon.user_words import UserDictionary, UserWord

MIN_CACHED_WORDS = 1000

# By length, in jumandic's units. A short word must not break into every longer one that has it.
_COSTS = (0, 6000, 3000, 500)
# Below that of an unknown word, and about that of a rare word of the dictionary.
_MINED_COST = 6500


class _Form(NamedTuple):
    key: str
    model: int
    lemma: str
    reading: str


def extend(arrays: Arrays, lexicon_digest: str, user: "UserDictionary | MinedDictionary") -> Arrays:
    """Give the lexicon's arrays with the words added, and the trie that finds those words."""
    if not isinstance(user, MinedDictionary) and not user.words:
        return arrays
    added = cached_if_large(
        isinstance(user, MinedDictionary) or len(user.words) >= MIN_CACHED_WORDS,
        lambda: (
            f"user-entries-{digest(lexicon_digest, code_digest(__name__, whole=True), user.digest)}"
        ),
        lambda: _added(arrays, user),
    )
    return {**arrays, **added} | {
        name: _joined(arrays[name], rows) for name, rows in added.items() if name in arrays
    }


def _added(arrays: Arrays, user: "UserDictionary | MinedDictionary") -> Arrays:
    """The rows to append: an entry for each inflected form of a user's words, then of mined ones.

    So a user's entries have the same numbers with mined words as without.
    """
    own, mined = (user.own, user.mined_words()) if isinstance(user, MinedDictionary) else (user, [])
    endings = json.loads(arrays["user_models"].tobytes())
    forms = _forms(own.words if own else [], endings)
    pinned, taken = len(forms), {form.key for form in forms}
    forms += [form for form in _forms(mined, endings) if form.key not in taken]
    models, count = np.array([form.model for form in forms], np.int64), np.arange(len(forms))
    entries, structures, features = (
        arrays[name][models] for name in ("entries", "structures", "features")
    )
    words = arrays["words"][arrays["parts"][structures["first_part"]]]

    firsts: dict[str, int] = {}
    starts = [firsts.setdefault(form.key, at) for at, form in enumerate(forms)]
    entries["homographs"] = np.bincount(np.array(starts, np.int64), minlength=len(forms))
    entries["spelled_in"] = entries["conventions"]
    entries["cost"] = [_COSTS[min(len(form.key), len(_COSTS) - 1)] for form in forms]
    entries["cost"][pinned:] = _MINED_COST
    structures["bound"] = 0
    structures["first_part"] = len(arrays["parts"]) + count
    words["lemma"] = len(arrays["spellings_offsets"]) - 1 + 2 * count
    words["reading"] = words["lemma"] + 1
    words["length"] = [len(form.key) for form in forms]
    words["meaning"] = features["meaning"] = 0
    words["lemma_hash"] = features["lemma"] = [string_hash(form.lemma) for form in forms]
    spellings = pack_strings(text for form in forms for text in (form.lemma, form.reading))
    keys = sorted(firsts)
    trie = build_trie(keys, [len(arrays["entries"]) + firsts[key] for key in keys])
    return {
        "entries": entries,
        "structures": structures,
        "features": features,
        "words": words,
        "parts": (len(arrays["words"]) + count).astype(np.int32),
        **_after(spellings, len(arrays["spellings_data"])),
        "user_trie_nodes": trie.nodes,
        "user_trie_alphabet": trie.alphabet,
        "first_mined_entry": np.array(len(arrays["entries"]) + pinned),
    }


def _forms(words: "Iterable[UserWord]", models: dict[str, dict[str, list[int]]]) -> list[_Form]:
    """Every inflected form, sorted. Of two rows for one word, the later counts."""
    forms = {}
    for word in words:
        for ending, entries in models[word.model].items():
            # Each leading - takes a letter off the end of the dictionary form.
            cut, letters = -ending.count("-") or None, ending.lstrip("-")
            key, reading = word.key[:cut] + letters, word.reading and word.reading[:cut] + letters
            for entry in entries:
                forms[key, entry] = _Form(key, entry, word.lemma, reading)
    return sorted(forms.values())


def _after(spellings: Strings, size: int) -> Arrays:
    return {"spellings_data": spellings.data, "spellings_offsets": spellings.offsets[1:] + size}


def _joined(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    # As bytes, since concatenating records would drop their padding.
    return np.concatenate([first.view(np.uint8), second.view(np.uint8)]).view(first.dtype)
