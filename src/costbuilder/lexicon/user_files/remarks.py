"""Gathers what was left out of a user dictionary, or guessed, for one warning."""

MAX_CAUSES = 8
_MAX_CHARACTERS = 80


class Remarks:
    """Counts rows by what was done with them, and keeps the first line of each kind."""

    def __init__(self) -> None:
        self._whole_file: list[str] = []
        self._rows: dict[str, list[int]] = {}

    def of_file(self, remark: str) -> None:
        """Note something that is not about one row."""
        self._whole_file.append(remark)

    def of_row(self, remark: str, line: int) -> None:
        """Note what was done with a row, and why."""
        self._rows.setdefault(remark[:_MAX_CHARACTERS], []).append(line)

    def __str__(self) -> str:
        causes = sorted(self._rows.items(), key=lambda cause: -len(cause[1]))
        said = [f"{remark} ({_where(lines)})" for remark, lines in causes[:MAX_CAUSES]]
        if others := [line for _, lines in causes[MAX_CAUSES:] for line in lines]:
            said.append(f"and {len(causes) - MAX_CAUSES:,} more of the kind ({_where(others)})")
        return "; ".join([*self._whole_file, *said])


def _where(lines: list[int]) -> str:
    return f"{len(lines):,} rows from line {min(lines)}" if lines[1:] else f"line {lines[0]}"
