"""Publishing the new words without losing what a user has done to their sheet."""

from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple

from costbuilder.costs.new_words import add_new_words, read_new_words
from costbuilder.errors import InputError
from costbuilder.mining.new_words.sheet import SHEET, Edits, read_edits, write_sheet


class SheetState(NamedTuple):
    """new_words.csv as a run found it. As the run's user dictionary, it is read and not written."""

    results: str
    is_user_dict: bool
    digest: str

    def edits(self) -> Edits:
        """Read the user's edits, which must still be those that the run began with."""
        edits = read_edits(Path(self.results), self.is_user_dict)
        if edits.digest != self.digest:
            raise InputError("changed during the run; run again", Path(self.results, SHEET))
        return edits


def sheet_state(results: Path, user_dict: str | None) -> SheetState:
    """Read the sheet in a results folder, if there is one, and find its mistakes."""
    sheet = results / SHEET
    is_user_dict = bool(user_dict) and sheet.exists() and sheet.samefile(str(user_dict))
    return SheetState(str(results), is_user_dict, read_edits(results, is_user_dict).digest)


def publish_new_words(source: str, state: SheetState, drafts: SimpleNamespace) -> None:
    """Copy the words into the drafts of costs.sqlite and of the sheet."""
    words = read_new_words(source)
    add_new_words(words, drafts.sqlite)
    if not state.is_user_dict:
        write_sheet(words, state.edits(), drafts.sheet, drafts.record)
