"""Words mined from a corpus, as they join a user's own in the lexicon."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from os import PathLike
from typing import TYPE_CHECKING

from costbuilder.digests import digest
from costbuilder.errors import InputError

if TYPE_CHECKING:
    from costbuilder.lexicon.user_words import UserDictionary, UserWord


@dataclass(frozen=True)
class MinedDictionary:
    """Mined words, with a user's if there are any. The digest stands for both.

    A user's word is pinned wherever it fits. A mined one competes, as the dictionary's do.
    """

    digest: str
    own: "UserDictionary | None" = field(compare=False)
    rows: Sequence[Sequence[str]] = field(compare=False, repr=False)
    source: str = field(compare=False)

    def mined_words(self) -> "list[UserWord]":
        """Give each row the word that it inflects as. A bad row raises InputError."""
        try:
            return words_of(enumerate(self.rows, 1), self.source)
        except InputError as error:
            cause = str(error).removeprefix(self.source).lstrip(":")
            raise InputError(f"damaged new words: row {cause}", self.source) from None


def with_mined(
    own: "UserDictionary | None", rows: Sequence[Sequence[str]], source: str | PathLike[str]
) -> "UserDictionary | MinedDictionary | None":
    """Add rows of word, part of speech, reading and lemma to a user's dictionary."""
    if not rows:
        return own
    return MinedDictionary(digest(own.digest if own else "", repr(rows)), own, rows, str(source))


def words_of(rows: Iterable[tuple[int, Sequence[str]]], source: str) -> "list[UserWord]":
    """Read numbered rows as those of a user dictionary."""
    from costbuilder.lexicon.user_files.layouts import Listing
    from costbuilder.lexicon.user_files.remarks import Remarks
    from costbuilder.lexicon.user_files.words import make_words

    listings = (Listing(line, row[0], row[1], row[2], row[3]) for line, row in rows)
    return make_words(listings, source, Remarks())
