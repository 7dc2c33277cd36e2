"""Corpora named by URL. Each is fetched once, and is an ordinary file from then on."""

import re
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from costbuilder.atomic import atomic_path
from costbuilder.digests import digest
from costbuilder.errors import InputError

TIMEOUT_SECONDS = 60

_URL = re.compile(r"https?://", re.IGNORECASE)
_CHUNK_BYTES = 1 << 20
_LONGEST_NAME = 50


def is_url(text: str) -> bool:
    """Tell whether a corpus is named by an HTTP or HTTPS address."""
    return bool(_URL.match(text))


def download_path(url: str, folder: Path) -> Path:
    """Where a URL is kept: under the end of its name, whose suffix tells its format."""
    try:
        name = re.sub(r"[^\w.-]", "_", unquote(urlsplit(url).path.rpartition("/")[2]))
    except ValueError as error:
        raise InputError(f"cannot be fetched: {error}", url) from None
    return folder / digest(url) / (name[-_LONGEST_NAME:].lstrip(".") or "index")


def fetch(url: str, path: Path) -> None:
    """Download a URL, whole or not at all."""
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

    request = Request(url, headers={"User-Agent": "costbuilder"})
    with (
        urlopen(request, timeout=TIMEOUT_SECONDS) as response,
        atomic_path(path) as draft,
        draft.open("wb") as file,
    ):
        while True:
            try:
                chunk = response.read(_CHUNK_BYTES)
            except OSError as error:  # which atomic_path would blame on the disk
                raise HTTPException(error) from None
            if not chunk:
                break
            file.write(chunk)
        if response.length:
            raise HTTPException(f"the connection closed {response.length:,} bytes early")
