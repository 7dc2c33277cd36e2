"""Text in a cell: of a table in the terminal, or of a spreadsheet."""

from unicodedata import east_asian_width

# Excel takes a cell that starts with one of these for a formula, in full width too.
FORMULA_STARTS = tuple("=+-@\t\r＝＋－＠")


def terminal_width(text: str) -> int:
    return sum(1 + (east_asian_width(char) in "WF") for char in text)
