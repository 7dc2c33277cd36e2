"""A page's server, for this machine's user alone.

A page of another site can make the browser send requests here. It cannot make them come from our
origin, and if it points its own name at 127.0.0.1, the Host header gives that away.
"""

import io
import json
import logging
import re
import shutil
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any, NamedTuple

from costbuilder.errors import InputError

ADDRESS = "127.0.0.1"
MAX_REQUEST_BYTES = 1 << 20

# Any port, since a tunnel may give us another.
_OUR_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:\d+)?")
_JSON = "application/json"
_TYPES = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_log = logging.getLogger("costbuilder")

Route = Callable[[dict[str, Any]], Any]


class Download(NamedTuple):
    """A route's answer that is a file to save, of any size."""

    media_type: str
    lines: Iterable[str]


class Server(ThreadingHTTPServer):
    """Serves the files of the folder `static`, and answers JSON that is posted to a route.

    `made` has the text of more files, by name.
    """

    def __init__(
        self,
        static: Path,
        routes: Mapping[str, Route],
        port: int,
        made: Mapping[str, str] | None = None,
    ) -> None:
        self.files = {
            f"/{path.name}": path.read_bytes() for path in static.iterdir() if path.suffix in _TYPES
        }
        self.files |= {f"/{name}": text.encode() for name, text in (made or {}).items()}
        self.routes = routes
        try:
            super().__init__((ADDRESS, port), _Handler)
        except OSError as error:
            raise InputError(f"port {port}: {error.strerror}; choose another with --port") from None
        self.url = f"http://{ADDRESS}:{self.server_port}/"


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 60  # for a client that stops half way

    def do_GET(self) -> None:
        path = self.path.partition("?")[0]
        path = "/index.html" if path == "/" else path
        if not _OUR_HOST.fullmatch(self.headers.get("Host", "")):
            self._refuse(HTTPStatus.FORBIDDEN, f"open {self.server.url}")
        elif path in self.server.files:
            self._send(
                HTTPStatus.OK, _TYPES[Path(path).suffix], io.BytesIO(self.server.files[path])
            )
        else:
            self._refuse(HTTPStatus.NOT_FOUND, "no such page")

    def do_POST(self) -> None:
        host, length = self.headers.get("Host", ""), self.headers.get("Content-Length", "")
        origin = f"http://{host}"
        if not _OUR_HOST.fullmatch(host) or self.headers.get("Origin", origin) != origin:
            self._refuse(HTTPStatus.FORBIDDEN, "only this server's own page may ask")
        elif self.headers.get_content_type() != _JSON:  # which no form can send
            self._refuse(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, f"send {_JSON}")
        elif not re.fullmatch("[0-9]{1,9}", length) or int(length) > MAX_REQUEST_BYTES:
            self._refuse(HTTPStatus.BAD_REQUEST, f"send at most {MAX_REQUEST_BYTES:,} bytes")
        elif self.path not in self.server.routes:
            self._refuse(HTTPStatus.NOT_FOUND, "no such route")
        else:
            self._answer(self.rfile.read(int(length)))

    def handle(self) -> None:
        try:
            super().handle()
        except ConnectionError:  # the user has moved on
            return

    def log_message(self, format: str, *args: Any) -> None:
        return

    def _answer(self, body: bytes) -> None:
        try:
            kind, answer = _written(self.server.routes[self.path](_request(body)))
        except InputError as error:
            self._refuse(HTTPStatus.BAD_REQUEST, str(error), getattr(error, "column", None))
        except Exception as error:
            _log.error("%s failed: %r", self.path, error)
            self._refuse(HTTPStatus.INTERNAL_SERVER_ERROR, f"the server failed: {error!r}")
        else:
            self._send(HTTPStatus.OK, kind, answer)

    def _refuse(self, status: HTTPStatus, cause: str, column: int | None = None) -> None:
        self._send(status, *_written({"error": cause, "column": column}))

    def _send(self, status: HTTPStatus, kind: str, body: IO[bytes]) -> None:
        with body:
            length = body.seek(0, io.SEEK_END)
            self.send_response(status)
            headers = {"Content-Type": f"{kind}; charset=utf-8", "Content-Length": str(length)}
            for name, value in (headers | _HEADERS).items():
                self.send_header(name, value)
            self.end_headers()
            body.seek(0)
            shutil.copyfileobj(body, self.wfile)


def _written(answer: Any) -> tuple[str, IO[bytes]]:
    """An answer's type and bytes. A download is finished first, so that it cannot end early."""
    if not isinstance(answer, Download):
        return _JSON, io.BytesIO(json.dumps(answer).encode())
    with ExitStack() as stack:
        file = stack.enter_context(TemporaryFile())
        file.writelines(line.encode(errors="replace") for line in answer.lines)
        stack.pop_all()
    return answer.media_type, file


def _request(body: bytes) -> dict[str, Any]:
    try:
        request = json.loads(body)
    except (ValueError, RecursionError):
        request = None
    if not isinstance(request, dict):
        raise InputError("the request must be a JSON object")
    return request
