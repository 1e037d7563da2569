"""`wclique lab` and `wclique app`."""

import os
import secrets
import subprocess
import sys
from argparse import Namespace
from pathlib import Path

from wclique.errors import InputError, warn
from wclique.lessons import APP, APP_FILE, APP_FOLDER, START, copy_lessons
from wclique.parameters import whole

# Voilà's page waits for an icon font from the internet, which would stall it in a room without one.
_OWN_STYLES_ONLY = {"headers": {"Content-Security-Policy": "frame-ancestors 'self'; style-src 'self' 'unsafe-inline'"}}


def open_lab(arguments: Namespace) -> int:
    folder = Path(arguments.dir).expanduser()
    copied, kept = copy_lessons(folder)
    print(f"{folder}: {len(copied)} lessons copied, {len(kept)} already there and left as they are", flush=True)
    if arguments.copy_only:
        return 0
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={folder.resolve()}"]
    command += [f"--LabApp.default_url=/lab/tree/{START}"]
    command += ["--allow-root"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    return _serve(command, arguments)


def open_app(arguments: Namespace) -> int:
    if arguments.file == "-":
        raise InputError("the app reads its graph for each visitor, so it cannot take standard input; name a file")
    if arguments.file:
        from wclique.graphs.formats.reading import read

        read(arguments.file)  # a mistake belongs in the terminal, not in the browser
    if arguments.host not in ("127.0.0.1", "localhost", "::1"):
        warn("whoever has the link can use this machine's processor and open graph files on it")
    os.environ.update({APP_FOLDER: os.getcwd(), APP_FILE: arguments.file or ""})
    token = os.environ.get("JUPYTER_TOKEN") or secrets.token_hex(16)
    command = [sys.executable, "-m", "voila", str(APP), f"--Voila.ip={arguments.host}", f"--token={token}"]
    command += [f"--theme={'dark' if arguments.dark else 'light'}", "--MappingKernelManager.cull_idle_timeout=600"]
    command += [f"--Voila.tornado_settings={_OWN_STYLES_ONLY}"]
    return _serve(command, arguments)


def _serve(command: list[str], arguments: Namespace) -> int:
    command = command + ["--no-browser"] * arguments.no_browser
    command += [f"--port={whole('the port', arguments.port, 1, 65535)}"] if arguments.port else []
    if os.name == "posix":  # the server takes this process's place, and so gets its signals
        os.execv(command[0], command)
    return subprocess.call(command)
