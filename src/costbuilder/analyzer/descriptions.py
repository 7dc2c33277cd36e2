"""The strings of the dictionary's words, unpacked when first asked for."""

from costbuilder.lexicon.store import EntryDetails
from costbuilder.text.strings import string_at

# Lemma, reading, the four tags, and whether the word is unknown. An empty string is the surface.
Description = tuple[str, str, str, str, str, str, bool]


class Descriptions(dict[int, Description]):
    """Maps a word's number to its lemma, reading and tags."""

    def __init__(self, details: EntryDetails) -> None:
        self._details = details
        self._tags: dict[int, list[str]] = {}

    def __missing__(self, word: int) -> Description:
        row, spellings = self._details.words[word], self._details.spellings
        lemma, reading = (string_at(spellings, row[key]) for key in ("lemma", "reading"))
        if (tag := int(row["tag"])) not in self._tags:
            self._tags[tag] = string_at(self._details.tags, tag).split(",")
        pos, subpos, kind, form = self._tags[tag]
        return self.setdefault(
            word, (lemma, reading, pos, subpos, kind, form, bool(row["unknown"]))
        )
