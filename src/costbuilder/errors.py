"""The one error that users are meant to see."""

from os import PathLike


class InputError(ValueError):
    """Bad input. Commands print it on one line, with no traceback, and exit non-zero."""

    def __init__(
        self, cause: str, file: str | PathLike[str] | None = None, line: int | None = None
    ) -> None:
        place = "".join(f"{part}:" for part in (file, line) if part is not None)
        super().__init__(f"{place} {cause}" if place else cause)


def describe_error(error: Exception) -> str:
    """The line that a user is shown for bad input, or for an error of the system."""
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)
