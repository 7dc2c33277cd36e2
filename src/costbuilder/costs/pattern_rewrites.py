"""Rewrites of finished patterns, which may span pieces, and what they make of what."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from costbuilder.errors import InputError

MAX_PATTERN_CHARACTERS = 10_000
MAX_SOURCES = 1_000_000


class PatternRewrite(NamedTuple):
    """Replaces each `text` in a pattern, or with `whole` a pattern that is just that text.

    `to` is never empty, so only finitely many patterns are rewritten to any one.
    """

    text: str
    to: str
    whole: bool
    rule: int  # its place in `PatternRules.listed`
    file: str
    line: int

    def apply(self, pattern: str) -> str:
        """Rewrite one pattern."""
        if self.whole:
            return self.to if pattern == self.text else pattern
        result = pattern.replace(self.text, self.to)
        if len(result) > max(len(pattern), MAX_PATTERN_CHARACTERS):
            cause = f"this rewrite makes a pattern of over {MAX_PATTERN_CHARACTERS:,} characters"
            raise InputError(cause, self.file, self.line)
        return result


def steps_of(rewrites: Sequence[PatternRewrite], pattern: str) -> list[tuple[int, str]]:
    """Each rule that changes a pattern, in order, with what it makes of it."""
    steps = []
    for rewrite in rewrites:
        if rewrite.text in pattern and (result := rewrite.apply(pattern)) != pattern:
            steps.append((rewrite.rule, pattern := result))
    return steps


def rewritten(rewrites: Sequence[PatternRewrite], pattern: str) -> str:
    """Pass a pattern through all the rewrites."""
    steps = steps_of(rewrites, pattern)
    return steps[-1][1] if steps else pattern


def sources_of(rewrites: Sequence[PatternRewrite], patterns: Iterable[str]) -> dict[str, int]:
    """Every text that the rewrites turn into one of the patterns, with that one's place.

    A search meets a pattern piece by piece, before any rewrite, so it looks these up instead.
    """
    sources = {pattern: place for place, pattern in enumerate(patterns)}
    most = len(sources) + MAX_SOURCES
    for rewrite in reversed(rewrites):
        touched = [text for text in sources if rewrite.to in text or rewrite.text in text]
        for text, place in [(text, sources.pop(text)) for text in touched]:
            if rewrite.whole:
                candidates = [text, rewrite.text]
            else:
                candidates = _undone(rewrite, text, most - len(sources))
            sources |= {one: place for one in candidates if rewrite.apply(one) == text}
    return sources


def _undone(rewrite: PatternRewrite, text: str, room: int) -> list[str]:
    """The text with each choice of its `to`s put back."""
    rests = {len(text): [""]}  # by where they start
    for at in reversed(range(len(text))):
        rests[at] = [text[at] + rest for rest in rests[at + 1]]
        if text.startswith(rewrite.to, at):
            rests[at] += [rewrite.text + rest for rest in rests[at + len(rewrite.to)]]
        rests.pop(at + len(rewrite.to), None)
        if len(rests[at]) > room:
            cause = f"over {MAX_SOURCES:,} texts would be rewritten to the table's patterns"
            advice = "put more of the pattern in `from` and `to`"
            raise InputError(f"{cause}; {advice}", rewrite.file, rewrite.line)
    return rests[0]
