"""How much memory this process may still use, counting the limits of a container."""

import sys
from collections.abc import Iterator
from pathlib import Path

from wclique.errors import InputError

CGROUP_ROOT = Path("/sys/fs/cgroup")
CGROUP_MEMBERSHIP = Path("/proc/self/cgroup")
ALWAYS_FITS = 8 << 20  # asking the system takes longer than a small solve
NO_MATRIX = "use auto, which needs no n × n matrix"
_HEADROOM = 0.85  # the rest is for Python, compiled code and pictures


def usable_memory() -> int:
    """Bytes that one allocation may take without risking the process."""
    import psutil

    free = [psutil.virtual_memory().available, *_cgroup_free()]
    if sys.platform == "linux":
        import resource

        limit = resource.getrlimit(resource.RLIMIT_AS)[0]
        if limit != resource.RLIM_INFINITY:
            free.append(limit - psutil.Process().memory_info().vms)
    return max(0, int(min(free) * _HEADROOM))


def require_memory(needed: int, purpose: str, advice: str) -> None:
    if needed > ALWAYS_FITS and needed > (usable := usable_memory()):
        raise InputError(
            f"{purpose} needs {format_bytes(needed)} of memory and {format_bytes(usable)} is available; {advice}"
        )


def format_bytes(count: float) -> str:
    for unit in ("B", "kB", "MB", "GB"):
        if count < 999.5:
            return f"{count:.3g} {unit}"
        count /= 1000
    return f"{count:,.1f} TB"


def _cgroup_folders(controller: str) -> Iterator[Path]:
    """This process's control group and its ancestors, in both cgroup versions: any of them may set a limit."""
    try:
        lines = CGROUP_MEMBERSHIP.read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, group = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            relative = Path(group.lstrip("/"))
            yield from (CGROUP_ROOT / controllers / part for part in (relative, *relative.parents))


def _cgroup_free() -> Iterator[int]:
    """The use includes the system's caches of files, which give way as soon as a process needs their memory."""
    layouts = [
        ("memory.max", "memory.current", ("active_file", "inactive_file", "slab_reclaimable")),
        ("memory.limit_in_bytes", "memory.usage_in_bytes", ("total_active_file", "total_inactive_file")),
    ]
    for folder in _cgroup_folders("memory"):
        for limit, used, caches in layouts:
            try:
                free = int((folder / limit).read_text()) - int((folder / used).read_text())
                stats = dict(line.split() for line in (folder / "memory.stat").read_text().splitlines())
            except (OSError, ValueError):  # no such file, or the limit is "max"
                continue
            yield free + sum(int(stats.get(name, 0)) for name in caches)
