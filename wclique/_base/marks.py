"""We replace only the files that we wrote ourselves, and know them by a mark near their start."""

from pathlib import Path

from wclique.errors import InputError

_MARKED_BYTES = 1000


def require_ours(path: Path, mark: bytes, what: str) -> None:
    if path.is_file() and path.stat().st_size:
        with path.open("rb") as stream:
            if mark not in stream.read(_MARKED_BYTES):
                raise InputError(f"{path} is not {what} that wclique wrote; delete it or choose another name")
