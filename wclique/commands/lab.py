"""`wclique lab`."""

import os
import subprocess
import sys
from argparse import Namespace
from pathlib import Path

from wclique.lessons import START, copy_lessons


def open_lab(arguments: Namespace) -> int:
    folder = Path(arguments.dir).expanduser()
    copied, kept = copy_lessons(folder)
    print(f"{folder}: {len(copied)} lessons copied, {len(kept)} already there and left as they are", flush=True)
    if arguments.copy_only:
        return 0
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={folder.resolve()}"]
    command += [f"--LabApp.default_url=/lab/tree/{START}"]
    command += ["--allow-root"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    return serve(command, arguments)


def serve(command: list[str], arguments: Namespace) -> int:
    command = command + ["--no-browser"] * arguments.no_browser + [f"--port={arguments.port}"] * bool(arguments.port)
    if os.name == "posix":  # the server takes this process's place, and so gets its signals
        os.execv(command[0], command)
    return subprocess.call(command)
