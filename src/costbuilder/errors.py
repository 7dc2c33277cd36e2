"""The one error that users are meant to see."""

from os import PathLike


class InputError(ValueError):
    """Bad input. Commands print it on one line, with no traceback, and exit non-zero."""

    def __init__(
        self, cause: str, file: str | PathLike[str] | None = None, line: int | None = None
    ) -> None:
        place = "".join(f"{part}:" for part in (file, line) if part is not None)
        super().__init__(f"{place} {cause}" if place else cause)
