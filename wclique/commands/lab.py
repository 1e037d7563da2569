"""`wclique lab`."""

import asyncio
import os
import sys
import threading
import warnings
from argparse import Namespace
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import zmq

from wclique._base.lessons import START, copy_lessons
from wclique._base.parameters import whole
from wclique.commands.compile import compile_first_lesson, compile_the_rest, end_progress

_FIRST_PAGE = f"lab/tree/{START}"
_SECONDS_TO_CANCEL = 5
_NOT_COMPILED = "Compiling failed, so each lesson will try for itself. `wclique compile` shows the cause."
LOG_LEVEL = "ERROR"  # the server's own chatter would bury the link
_LAST_PORT = 65535


def open_lab(arguments: Namespace) -> None:
    flags = [f"--ServerApp.log_level={LOG_LEVEL}", f"--LabApp.log_level={LOG_LEVEL}", *port_flags(arguments)]
    folder = Path(arguments.dir).expanduser()
    copied, kept = copy_lessons(folder)
    print(f"{folder}: {len(copied)} lessons copied, {len(kept)} already there and left as they are", flush=True)
    if arguments.copy_only:
        return
    print("Getting the first lesson ready, which can take a minute the first time.", flush=True)
    from jupyterlab.labapp import LabApp

    flags += [f"--ServerApp.root_dir={folder.resolve()}", f"--LabApp.default_url=/{_FIRST_PAGE}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--allow-root")
    with warnings.catch_warnings(record=True):  # Jupyter's extensions warn about each other, whatever the filter
        server = LabApp.initialize_server(flags)
    encrypt_kernel_traffic(server.kernel_manager)
    opens_browser = server.open_browser and not arguments.no_browser
    # Left to itself, the server would open the browser and print links before the lesson is ready.
    server.open_browser = False
    server.identity_provider.token_generated = False
    welcome = threading.Thread(target=_welcome, args=(server, arguments.port, opens_browser), daemon=True)
    server.io_loop.add_callback(welcome.start)  # by then it listens
    server.start()
    _cancel_requests(server.io_loop.asyncio_loop)


def _cancel_requests(loop: asyncio.AbstractEventLoop) -> None:
    """A request that was being served as the server stopped may own a thread, for which Python would wait for ever."""
    if requests := asyncio.all_tasks(loop):
        for request in requests:
            request.cancel()
        loop.run_until_complete(asyncio.wait(requests, timeout=_SECONDS_TO_CANCEL))


def _welcome(server: Any, asked_port: int | None, opens_browser: bool) -> None:
    link = server.connection_url + _FIRST_PAGE
    if token := server.identity_provider.token:  # there is none if the user has set a password
        link += "?" + urlencode({"token": token})
    end_progress("The first lesson is ready." if compile_first_lesson() else _NOT_COMPILED)
    print(invitation("it", link, asked_port, server.port))
    print("Keep this window open while you work. To stop, press Ctrl-C twice.")
    print("You can start now; the other lessons are compiled in the background.", flush=True)
    if opens_browser:
        server.launch_browser()
    end_progress("All lessons are compiled." if compile_the_rest() else _NOT_COMPILED)
    if not sys.stdout.isatty():  # the lines of progress have pushed the link out of sight
        print(invitation("the lessons", link, None, server.port), flush=True)


# What `wclique lab` and `wclique app` share: the port, the kernels' encryption, and telling the user how to get in.


def port_flags(arguments: Namespace) -> list[str]:
    if not arguments.port:
        return []
    return [f"--port={whole('the port', arguments.port, 1, _LAST_PORT)}"]


def invitation(what: str, link: str, asked_port: int | None, port: int) -> str:
    lines = [""]
    if asked_port and asked_port != port:
        lines.append(f"Port {asked_port} is not free, so this is on port {port}.")
    lines += [f"To open {what}, copy this whole link into your browser:", "", f"    {link}", ""]
    return "\n".join(lines)


def encrypt_kernel_traffic(kernels: Any) -> None:
    """Where Jupyter can, and the user's configuration does not decide. Otherwise each kernel prints a warning."""
    setting = "transport_encryption"
    is_configured = any(isinstance(section, dict) and setting in section for section in kernels.config.values())
    if kernels.has_trait(setting) and zmq.has("curve") and not is_configured:
        kernels.transport_encryption = "auto"
