"""Serving a published report.html, with the explorer's section added."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from costbuilder.errors import InputError
from costbuilder.query.corpus import AnnotatedCorpus
from costbuilder.report.explore.routes import ROUTES, Site
from costbuilder.web.server import Server

_HERE = Path(__file__).parent
# The report escapes every < and " of the corpus, so these can only be its own markup.
_POLICY = re.compile(r'<meta http-equiv="Content-Security-Policy"[^>]*>')
_STYLE = re.compile(r"<style>(.*?)</style>", re.S)
_SCRIPT = re.compile(r"<script>(.*?)</script>", re.S)
_STYLE_ATTRIBUTE = re.compile(r'(<\w[^<>]*) style="')
_FIRST_SECTION = re.compile(r"<main\b[^>]*>(?:.*?</section>)?", re.S)
_HEAD = """<link rel="icon" href="/icon.svg">
<link rel="stylesheet" href="/report.css"><link rel="stylesheet" href="/explore.css">
<script defer src="/report.js"></script><script type="module" src="/explore.js"></script>
</head>"""


@contextmanager
def explorer(results: str, port: int) -> Iterator[Server]:
    """A server for a results folder, as it is now."""
    with AnnotatedCorpus(results) as corpus:
        site = Site(corpus, results)
        routes = {path: partial(route, site) for path, route in ROUTES.items()}
        files = served_report(corpus.folder.resolve().parent / "report.html")
        with Server(_HERE / "static", routes, port, files) as server:
            yield server


def served_report(path: Path) -> dict[str, str]:
    """The report as files. The server allows no script or style inside a page."""
    page = path.read_text("utf-8", "replace") if path.is_file() else ""
    styles, scripts = _STYLE.findall(page), _SCRIPT.findall(page)
    for inline in (_POLICY, _STYLE, _SCRIPT):
        page = inline.sub("", page)
    page = _STYLE_ATTRIBUTE.sub(r'\1 data-style="', page).replace("</head>", _HEAD, 1)
    if not (start := _FIRST_SECTION.search(page)):
        raise InputError("is missing, or no report; `costbuilder build` writes it again", path)
    section = (_HERE / "section.html").read_text("utf-8")
    return {
        "index.html": page[: start.end()] + section + page[start.end() :],
        "report.css": "\n".join(styles),
        "report.js": "\n".join(scripts),
    }
