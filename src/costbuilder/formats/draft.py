"""A sentence put together word by word, as the line formats give it."""

import logging

from costbuilder.errors import InputError
from costbuilder.sentence import Bunsetsu, Morpheme, Sentence

_log = logging.getLogger("costbuilder")


class Draft:
    """Builds the sentence that starts at `line` of `file`, a word at a time."""

    def __init__(self, file: str, line: int) -> None:
        self.file = file
        self.line = line
        self.bunsetsu: list[Bunsetsu] = []
        self._bunsetsu_lines: list[int] = []
        self._length = 0

    def add_bunsetsu(self, head: int | None, line: int) -> None:
        """Start a bunsetsu. The words that are added next belong to it."""
        self.bunsetsu.append(Bunsetsu(self._length, self._length, head=head))
        self._bunsetsu_lines.append(line)

    def add_word(self, line: int, surface: str, lemma: str, reading: str, *tags: str) -> None:
        """Add a word to the last bunsetsu.

        `tags` are the part of speech, its subdivision, and the inflection's type and form.
        """
        if not self.bunsetsu:
            raise InputError("a word comes before the first bunsetsu starts", self.file, line)
        if not surface:
            raise InputError("a word is empty", self.file, line)
        start = self._length
        last = self.bunsetsu[-1]
        last.end = self._length = start + len(surface)
        pos, subpos, inflection_type, form = tags
        last.morphemes.append(
            Morpheme(start, last.end, surface, lemma, reading, pos, subpos, inflection_type, form)
        )

    def add_space(self, line: int, space: str = " ") -> None:
        """Add white space to the last bunsetsu, as a word of its own."""
        self.add_word(line, space, space, space, "特殊", "空白", "*", "*")

    def finish(self) -> Sentence:
        """Check the bunsetsu and their heads, and give the sentence."""
        for bunsetsu, line in zip(self.bunsetsu, self._bunsetsu_lines, strict=True):
            if not bunsetsu.morphemes:
                raise InputError("a bunsetsu has no words", self.file, line)
            if bunsetsu.head is not None and not -1 <= bunsetsu.head < len(self.bunsetsu):
                # Published corpora have a few of these, and their bunsetsu are still good.
                message = "%s:%d: head %d is outside the sentence, and is left out"
                _log.warning(message, self.file, line, bunsetsu.head)
                bunsetsu.head = None
        text = "".join([word.surface for bunsetsu in self.bunsetsu for word in bunsetsu.morphemes])
        return Sentence(text, self.line, 0, self.bunsetsu, self.file)

    def cut_short(self) -> InputError:
        """Make the error for a file that ends inside this sentence."""
        return InputError("this sentence has no EOS; is the file cut short?", self.file, self.line)
