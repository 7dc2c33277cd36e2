"""The rows of an Excel workbook (.xlsx), as text and as they are read."""

import io
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime, time
from typing import IO, Any, NamedTuple

from costbuilder.errors import InputError

# A workbook packs about ten to one. It is refused once it is past both limits.
MAX_UNPACK_RATIO = 200
MAX_UNPACK_BYTES = 1 << 26
# A workbook keeps its strings apart from its sheets, and they are read into memory whole.
MAX_STRING_BYTES = 1 << 30
MAX_ROWS = 1 << 20  # Excel's own limit

_ZIP = b"PK\x03\x04"
_OLD_OR_LOCKED = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


class Sheet(NamedTuple):
    """A sheet, and each of its rows that is not blank: its number, and its cells up to the last."""

    title: str
    hidden: bool
    rows: Iterator[tuple[int, list[str]]]


def may_be_workbook(head: bytes) -> bool:
    """Whether a file starts as a workbook does. Other zip and Office files start so too."""
    return head.startswith((_ZIP, _OLD_OR_LOCKED))


def read_sheets(file: IO[bytes], name: str) -> Iterator[Sheet]:
    """Yield the sheets of an open, seekable file. Read each one's rows before asking for the next.

    A formula gives the value that was last saved for it.
    """
    import openpyxl

    # They are about styles and extensions, which would be lost if we saved the workbook.
    warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
    with _as_input_error(name):
        _check(file, name)
        book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
    with closing(book):
        for sheet in book.worksheets:
            yield Sheet(sheet.title, sheet.sheet_state != "visible", _rows(sheet, name))


def _check(file: IO[bytes], name: str) -> None:
    import zipfile

    file.seek(0)
    if file.read(len(_OLD_OR_LOCKED)) == _OLD_OR_LOCKED:
        raise InputError("an old Office file, or one with a password; save it as .xlsx", name)
    packed = file.seek(0, io.SEEK_END)
    with zipfile.ZipFile(file) as archive:
        # zipfile never unpacks more than a member declares.
        sizes = [(member.filename.lower(), member.file_size) for member in archive.infolist()]
    if not any(member.startswith("xl/") and member.endswith(".xml") for member, _ in sizes):
        raise InputError("not an Excel workbook; save it as .xlsx or CSV", name)
    if sum(size for _, size in sizes) > max(MAX_UNPACK_BYTES, MAX_UNPACK_RATIO * packed):
        raise InputError(f"unpacks to over {MAX_UNPACK_RATIO} times its size; save it as CSV", name)
    if sum(size for member, size in sizes if "strings" in member) > MAX_STRING_BYTES:
        raise InputError(f"has over {MAX_STRING_BYTES >> 20} MiB of text; save it as CSV", name)


@contextmanager
def _as_input_error(name: str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception:  # openpyxl lets through whatever its zip and XML readers raise
        raise InputError("a damaged workbook; save it again, as .xlsx or CSV", name) from None


def _rows(sheet: Any, name: str) -> Iterator[tuple[int, list[str]]]:
    from openpyxl.utils.escape import unescape

    # Some programs declare a sheet's size wrongly, and openpyxl would stop there.
    sheet.reset_dimensions()
    with _as_input_error(name):
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            if number > MAX_ROWS:
                raise InputError(f"a sheet has more than {MAX_ROWS:,} rows", name)
            cells = [unescape(value) if type(value) is str else _text(value) for value in values]
            while cells and not cells[-1].strip():
                cells.pop()
            if cells:
                yield number, cells


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return str(value)
