"""Serve a built site to this computer alone, since only a served page can start Python."""

import contextlib
import errno
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from hetanova_edu.errors import InputError

USUAL_PORT = 8000  # The browser keeps a reader's progress by address, so try to keep one.


class Handler(SimpleHTTPRequestHandler):
    """Quietly hands out files, with the types that browsers insist on."""

    # Python would otherwise ask the system, and Windows may call a script plain text.
    extensions_map = {  # noqa: RUF012
        ".css": "text/css",
        ".html": "text/html; charset=utf-8",
        ".js": "text/javascript",
        ".json": "application/json",
        ".mjs": "text/javascript",
        ".svg": "image/svg+xml",
        ".wasm": "application/wasm",
    }

    def end_headers(self) -> None:
        """Have the browser ask again, so that a rebuilt page shows at once."""
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def handle(self) -> None:
        """Let a reader leave a page while it loads."""
        with contextlib.suppress(ConnectionError):
            super().handle()

    def log_message(self, *_: Any, **__: Any) -> None:
        """Keep the terminal for the address."""


class Server(ThreadingHTTPServer):
    """A server that does not share its port, which on Windows reusing an address would allow."""

    allow_reuse_address = sys.platform != "win32"
    request_queue_size = 64  # A page asks for many files at once.


def site_server(folder: Path, port: int | None) -> Server:
    """Return a server for `folder` that is listening: on `port`, or else on any that is free."""
    handler = partial(Handler, directory=str(folder.resolve()))
    try:
        return Server(("127.0.0.1", USUAL_PORT if port is None else port), handler)
    except OSError as error:
        if port is None:
            return Server(("127.0.0.1", 0), handler)
        reason = "is in use" if error.errno == errno.EADDRINUSE else "cannot be opened"
        raise InputError(f"port {port} {reason}. Choose another with --port.") from None
