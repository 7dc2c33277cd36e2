"""JUMAN's tags as a KNP file writes them: each name with its number."""

from functools import cache
from pathlib import Path


def knp_tags(pos: str, subpos: str, kind: str, form: str) -> str:
    """Write the end of a word's line in a KNP file: its four tags, each with its number."""
    keys = [("pos", pos), ("pos", pos, subpos), ("type", kind), ("type", kind, form)]
    return "".join(f" {key[-1]} {_juman_numbers().get(key, 0)}" for key in keys) + " NIL\n"


@cache
def _juman_numbers() -> dict[tuple[str, ...], str]:
    """Keyed by a part of speech or an inflection type, alone or with what it divides into."""
    numbers: dict[tuple[str, ...], str] = {}
    table = Path(__file__).with_name("juman_numbers.txt").read_text("utf-8")
    for left, _, right in (line.partition(":") for line in table.splitlines() if line[0] != "#"):
        kind, *parents = left.split()
        children = [tag.split("=") for tag in right.split()]
        for parent, number in (tag.split("=") for tag in parents):
            numbers[kind, parent] = number
            numbers |= {(kind, parent, child): number for child, number in children}
    return numbers
