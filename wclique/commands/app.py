"""`wclique app`."""

import os
import secrets
import socket
import threading
import time
import webbrowser
from argparse import Namespace
from contextlib import suppress
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from jupyter_core.paths import jupyter_runtime_dir, secure_write
from jupyter_core.utils import ensure_async, ensure_dir_exists
from jupyter_server.auth.identity import PasswordIdentityProvider
from nbformat.v4 import new_code_cell
from tornado.ioloop import IOLoop, PeriodicCallback
from voila.app import Voila

from wclique._base.lessons import APP, APP_FILE, APP_FOLDER
from wclique.commands.lab import LOG_LEVEL, encrypt_kernel_traffic, invitation, port_flags
from wclique.errors import InputError, warn

# Voilà's page waits for an icon font from the internet, which would stall it in a room without one.
_OWN_STYLES_ONLY = {"headers": {"Content-Security-Policy": "frame-ancestors 'self'; style-src 'self' 'unsafe-inline'"}}
_SECONDS_TO_LOAD = 120  # for a new page to connect to its kernel
_SECONDS_TO_RECONNECT = 3  # a page that is still there tries again at once
_LOOK_EVERY_MS = 1000
_CONNECTION_NOTICE = Path(__file__).with_name("app_connection_notice.html")


def open_app(arguments: Namespace) -> None:
    flags = [
        str(APP),
        f"--Voila.log_level={LOG_LEVEL}",
        "--no-browser",
        f"--Voila.ip={arguments.host}",
        *port_flags(arguments),
    ]
    flags.append("--theme=dark" if arguments.dark else "--theme=light")
    if arguments.file == "-":
        raise InputError("the app reads its graph for each visitor, so it cannot take standard input; name a file")
    if arguments.file:
        from wclique.files.reading import read

        read(arguments.file)  # a mistake belongs in the terminal, not in the browser
    settings: dict[str, Any] = dict(_OWN_STYLES_ONLY)
    if arguments.host in ("127.0.0.1", "localhost", "::1"):
        # Pings find a browser that the network has lost. Here there is no network, and Tornado warns about them.
        settings["ws_ping_interval"] = 0
    else:
        warn("whoever has the link can use this machine's processor and open graph files on it")
    print("Starting the explorer.", flush=True)
    os.environ.update({APP_FOLDER: os.getcwd(), APP_FILE: arguments.file or ""})
    server = Voila.instance()
    server.initialize(flags)
    server.token = os.environ.get("JUPYTER_TOKEN") or secrets.token_hex(16)
    server.identity_provider_class = _WithXsrfCookie
    server.tornado_settings = settings
    server.voila_configuration.prelaunch_hook = _add_connection_notice
    redirect = Path(jupyter_runtime_dir(), f"wclique-app-{os.getpid()}-open.html").absolute()
    IOLoop.current().add_callback(_once_listening, server, arguments, redirect)
    try:
        server.start()
    except OSError as error:
        raise InputError(f"cannot serve on {arguments.host}: {error.strerror or error}") from None
    except UnicodeError:
        raise InputError(f"cannot serve on {arguments.host}: it is neither a name nor an address") from None
    finally:
        with suppress(OSError):
            redirect.unlink()


def _add_connection_notice(request: Any, notebook: Any, cwd: str) -> None:
    """Only the browser can say that the server is gone, so this is a script in the page and not a widget."""
    html = _CONNECTION_NOTICE.read_text(encoding="utf-8")
    # Voilà keeps scripts in outputs only.
    notebook.cells.append(new_code_cell(f"from IPython.display import HTML\nHTML({html!r})"))


def _once_listening(server: Any, arguments: Namespace, redirect: Path) -> None:
    encrypt_kernel_traffic(server.kernel_manager)
    PeriodicCallback(_Caretaker(server.kernel_manager).end_deserted_kernels, _LOOK_EVERY_MS).start()
    query = urlencode({"token": server.token})
    link = f"http://{_name_in_links(arguments.host)}:{server.port}{server.base_url}?{query}"
    print(invitation("it", link, arguments.port, server.port))
    print("Keep this window open while you work. To stop, press Ctrl-C.", flush=True)
    if not arguments.no_browser:  # Voilà would open the page without its token
        threading.Thread(target=_open_browser, args=(link, redirect), daemon=True).start()


def _open_browser(link: str, redirect: Path) -> None:
    """Every user can read a command line, so the browser is given a private file that leads on to the link."""
    with suppress(OSError):  # the printed link still works
        ensure_dir_exists(redirect.parent, mode=0o700)
        with secure_write(str(redirect)) as page:
            page.write(f'<!DOCTYPE html><meta http-equiv="refresh" content="0; url={escape(link)}">')
        webbrowser.open(redirect.as_uri())


def _name_in_links(host: str) -> str:
    if host in ("", "0.0.0.0", "::"):
        return socket.gethostname()
    return f"[{host}]" if ":" in host else host


class _WithXsrfCookie(PasswordIdentityProvider):
    """A page that is left asks to end its kernel. That request is refused without a cookie that Voilà never sets."""

    def get_user(self, handler: Any) -> Any:
        if not handler.get_cookie("_xsrf"):  # the page proves that it is ours by reading this and sending it back
            handler.set_cookie("_xsrf", secrets.token_hex(16), samesite="Lax")
        return super().get_user(handler)


class _Caretaker:
    """For pages that vanish without a word. Jupyter ends idle kernels only, and one that searches is not idle."""

    def __init__(self, kernels: Any) -> None:
        self._kernels = kernels
        self._deadlines: dict[str, float] = {}

    async def end_deserted_kernels(self) -> None:
        now = time.monotonic()
        deadlines = {}
        for kernel in self._kernels.list_kernels():
            if kernel["connections"]:
                deadlines[kernel["id"]] = now + _SECONDS_TO_RECONNECT
            else:
                deadlines[kernel["id"]] = self._deadlines.get(kernel["id"], now + _SECONDS_TO_LOAD)
        self._deadlines = deadlines
        for kernel_id, deadline in deadlines.items():
            if deadline < now and kernel_id in self._kernels:
                await ensure_async(self._kernels.shutdown_kernel(kernel_id, now=True))
