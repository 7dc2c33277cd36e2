"""The strings of the glossary's words, unpacked when first asked for."""

from costbuilder.lexicon.arrays import string_at
from costbuilder.lexicon.store import Glossary

# Lemma, reading, the four tags, and whether the word is unknown. An empty string is the surface.
Description = tuple[str, str, str, str, str, str, bool]


class Descriptions(dict[int, Description]):
    def __init__(self, glossary: Glossary) -> None:
        self._glossary = glossary
        self._tags: dict[int, list[str]] = {}

    def __missing__(self, word: int) -> Description:
        row, spellings = self._glossary.words[word], self._glossary.spellings
        lemma, reading = (string_at(spellings, row[key]) for key in ("lemma", "reading"))
        if (tag := int(row["tag"])) not in self._tags:
            self._tags[tag] = string_at(self._glossary.tags, tag).split(",")
        pos, subpos, kind, form = self._tags[tag]
        return self.setdefault(
            word, (lemma, reading, pos, subpos, kind, form, bool(row["unknown"]))
        )
