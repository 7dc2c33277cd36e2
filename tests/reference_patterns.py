"""The definition of a pattern, written plainly, to check the fast builders against."""

from costbuilder.lexicon.arrays import CONTENT


def pattern_of(pieces, roles, entries):
    pattern = pieces.strings[pieces.bare]
    for entry in entries:
        piece = pieces.strings[pieces.of_entry[entry]]
        pattern = piece if roles[entry] == CONTENT else pattern + piece
    return pattern
