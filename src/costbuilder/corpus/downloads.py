"""Corpora named by URL. Each is fetched once, and is an ordinary file from then on."""

import re
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from costbuilder.atomic import atomic_path, final_name, write_text
from costbuilder.corpus.containers import PACKED_SUFFIXES, is_binary_format, real_name_file
from costbuilder.corpus.readers import html
from costbuilder.corpus.readers.registry import STRUCTURED_SUFFIXES
from costbuilder.digests import digest
from costbuilder.errors import InputError

TIMEOUT_SECONDS = 60

_CHUNK_BYTES = 1 << 20
_LONGEST_NAME = 50
# Not .gz alone, which some servers unpack as they send it.
_NEVER_TEXT = {*PACKED_SUFFIXES, ".tar", ".parquet", ".xlsx", ".docx"} - {".gz"}
_KNOWN_SUFFIXES = {*_NEVER_TEXT, *STRUCTURED_SUFFIXES, ".gz", ".txt"}
_MEDIA_TYPES = {
    "text/csv": ".csv",
    "text/tab-separated-values": ".tsv",
    "application/json": ".json",
}


def download_path(url: str, folder: Path) -> Path:
    """Where a URL is kept: under the end of its name, whose suffix tells its format."""
    try:
        return folder / digest(url) / _name_in(url)
    except ValueError as error:
        raise InputError(f"cannot be fetched: {error}", url) from None


def fetch(url: str, path: Path) -> None:
    """Download a URL, whole or not at all. If the server names it otherwise, note that name."""
    from http.client import HTTPException

    try:
        parts = urlsplit(url)
        tail = {key: quote(getattr(parts, key), "%/:=&?+@,;") for key in ("path", "query")}
        _download(parts._replace(**tail).geturl(), path)
    except InputError:
        raise
    except (OSError, HTTPException, ValueError) as error:
        cause = error if hasattr(error, "code") else getattr(error, "reason", error)
        raise InputError(f"cannot be fetched: {cause}", url) from None


def _download(url: str, path: Path) -> None:
    from http.client import HTTPException
    from urllib.request import Request, urlopen

    def read() -> bytes:
        try:
            return response.read(_CHUNK_BYTES)
        except OSError as error:  # which atomic_path would blame on the disk
            raise HTTPException(error) from None

    request = Request(url, headers={"User-Agent": "costbuilder"})
    with urlopen(request, timeout=TIMEOUT_SECONDS) as response:
        asked, chunk = _name_in(url), read()
        real = _real_name(response, asked)
        for name in (asked, real):
            if sent := _sent_instead(name, chunk, response.headers.get_content_type()):
                raise HTTPException(f"the server sent {sent}, not {name}; it may want a login")
        with atomic_path(path) as draft, draft.open("wb") as file:
            while chunk:
                file.write(chunk)
                chunk = read()
            if response.length:
                raise HTTPException(f"the connection closed {response.length:,} bytes early")
            if real != asked:
                write_text(real_name_file(final_name(path)), real)
            else:
                real_name_file(final_name(path)).unlink(missing_ok=True)


def _name_in(url: str) -> str:
    return _safe(unquote(urlsplit(url).path.rpartition("/")[2]))


def _safe(name: str) -> str:
    return re.sub(r"[^\w.-]", "_", name)[-_LONGEST_NAME:].lstrip(".") or "index"


def _real_name(response: Any, asked: str) -> str:
    """The first name that tells a format: the server's, the one redirected to, the one asked."""
    given = response.headers.get_filename() or ""
    with suppress(UnicodeError):  # headers are taken for Latin-1
        given = given.encode("latin-1").decode()
    by_type = asked + _MEDIA_TYPES.get(response.headers.get_content_type(), "")
    names = (_safe(unquote(given).rpartition("/")[2]), _name_in(response.url), asked, by_type)
    return next((name for name in names if _suffix(name) in _KNOWN_SUFFIXES), asked)


def _sent_instead(name: str, start: bytes, media_type: str) -> str | None:
    """What came, if it cannot be what the name promises."""
    suffix = _suffix(name)
    if suffix not in _KNOWN_SUFFIXES or suffix in html.SUFFIXES or is_binary_format(start):
        return None
    text = start[:4096].decode("utf-8-sig", "replace").lstrip()
    page = html.starts_as_page(text) or (media_type == "text/html" and text.startswith("<"))
    # A page may be published packed, as a.html.gz.
    if page and _suffix(name.lower().removesuffix(".gz")) not in html.SUFFIXES:
        return "a web page"
    is_archive = suffix in _NEVER_TEXT or name.lower().endswith(".tar.gz")
    return "text" if is_archive and b"\0" not in start else None


def _suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()
