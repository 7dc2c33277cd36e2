"""Text in a cell: of a table in the terminal, or of a spreadsheet."""

import re
from collections.abc import Callable
from unicodedata import east_asian_width

# Excel takes a cell that starts with one of these for a formula, in full width too.
_FORMULA_STARTS = tuple("=+-@\t\r＝＋－＠")
# Control characters, line separators, changes of writing direction and lone surrogates.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def terminal_width(text: str) -> int:
    """Count the columns that text takes in a terminal: two for a full-width character."""
    return sum(1 + (east_asian_width(char) in "WF") for char in text)


def _placeholder(char: str) -> str:
    return " " if char.isspace() else "\ufffd"


def printable(text: str, replace: Callable[[str], str] = _placeholder) -> str:
    """Make text safe for a terminal: it cannot move the cursor or start a line.

    `replace` gives what is shown for each such character: by default a space or U+FFFD.
    """
    return _UNPRINTABLE.sub(lambda found: replace(found[0]), text)


def spreadsheet_cell(cell: object) -> object:
    """Keep a spreadsheet from running a cell as a formula, by an apostrophe before it."""
    is_formula = isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS)
    return f"'{cell}" if is_formula else cell
