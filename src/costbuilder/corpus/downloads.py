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


def fetch(url: str, folder: Path) -> Path:
    """Download a URL into `folder`, unless it is there already, and give its path.

    The file keeps the end of the URL's name, whose suffix tells its format.
    """
    from http.client import HTTPException

    try:
        parts = urlsplit(url)
        name = re.sub(r"[^\w.-]", "_", unquote(parts.path.rpartition("/")[2]))
        path = folder / digest(url) / (name[-_LONGEST_NAME:].lstrip(".") or "index")
        if not path.is_file():
            tail = {key: quote(getattr(parts, key), "%/:=&?+@,;") for key in ("path", "query")}
            _download(parts._replace(**tail).geturl(), path)
    except InputError:
        raise
    except (OSError, HTTPException, ValueError) as error:
        cause = error if hasattr(error, "code") else getattr(error, "reason", error)
        raise InputError(f"cannot be fetched: {cause}", url) from None
    return path


def _download(url: str, path: Path) -> None:
    from http.client import HTTPException
    from urllib.request import Request, urlopen

    from tqdm import tqdm

    request = Request(url, headers={"User-Agent": "costbuilder"})
    with (
        urlopen(request, timeout=TIMEOUT_SECONDS) as response,
        atomic_path(path) as draft,
        draft.open("wb") as file,
        tqdm(desc=path.name, total=response.length, unit="B", unit_scale=True, disable=None) as bar,
    ):
        while True:
            try:
                chunk = response.read(_CHUNK_BYTES)
            except OSError as error:  # which atomic_path would blame on the disk
                raise HTTPException(error) from None
            if not chunk:
                break
            bar.update(file.write(chunk))
        if response.length:
            raise HTTPException(f"the connection closed {response.length:,} bytes early")
