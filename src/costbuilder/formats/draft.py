"""A sentence put together word by word, as the line formats give it."""

import logging

from costbuilder.errors import InputError
from costbuilder.sentence import Bunsetsu, Morpheme, Sentence

_log = logging.getLogger("costbuilder")


class Draft:
    """The sentence that starts at `line` of `file`."""

    def __init__(self, file: str, line: int) -> None:
        self.file = file
        self.line = line
        self.bunsetsu: list[Bunsetsu] = []
        self._bunsetsu_lines: list[int] = []
        self._length = 0

    def add_bunsetsu(self, head: int | None, line: int) -> None:
        self.bunsetsu.append(Bunsetsu(self._length, self._length, head=head))
        self._bunsetsu_lines.append(line)

    def add_word(self, line: int, surface: str, lemma: str, reading: str, *tags: str) -> None:
        """`tags` are the part of speech, its subdivision, and the inflection's type and form."""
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
        self.add_word(line, space, space, space, "特殊", "空白", "*", "*")

    def finish(self) -> Sentence:
        for bunsetsu, line in zip(self.bunsetsu, self._bunsetsu_lines, strict=True):
            if not bunsetsu.morphemes:
                raise InputError("a bunsetsu has no words", self.file, line)
            if bunsetsu.head is not None and not -1 <= bunsetsu.head < len(self.bunsetsu):
                # Published corpora have a few of these, and their bunsetsu are still good.
                message = "%s:%d: head %d is outside the sentence, and is left out"
                _log.warning(message, self.file, line, bunsetsu.head)
                bunsetsu.head = None
        text = "".join([word.surface for unit in self.bunsetsu for word in unit.morphemes])
        return Sentence(text, self.line, 0, self.bunsetsu, self.file)

    def cut_short(self) -> InputError:
        return InputError("this sentence has no EOS; is the file cut short?", self.file, self.line)
