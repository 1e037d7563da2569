"""Confining a process, so that it reaches no network, no other process and none of the user's files.

On Linux, Landlock limits its files and seccomp its system calls; neither needs any privilege. On macOS,
`sandbox-exec` does both. This file is also the program that the process starts with. It imports only the standard
library, because Landlock does not confine threads that have already started.
"""

import ctypes
import errno
import json
import os
import signal
import struct
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path

MOST_MEMORY = 2 << 30
MOST_STORAGE = 256 << 20
_SANDBOX_EXEC = "/usr/bin/sandbox-exec"
_LIBSECCOMP = "libseccomp.so.2"
_SYSTEM_FILES = """
    /lib /lib64 /usr/lib /usr/lib64 /usr/local/lib /etc/ld.so.cache /usr/share/zoneinfo /nix/store /dev/urandom
    /proc/self /proc/cpuinfo /proc/meminfo /proc/stat /sys/devices/system/cpu
    /System/Library /System/Volumes/Preboot /private/var/db/dyld /opt/homebrew/Cellar /usr/local/Cellar
"""
_MACOS_PROFILE = """
    (version 1) (deny default) (allow process-exec sysctl-read file-read-metadata) (allow signal (target self))
    (allow process-info* (target self)) (allow file-read* (literal "/") (regex #"/[0-9a-f]+\\.code$") {readable})
    (allow file-read* file-write* (literal "/dev/null") (subpath {scratch}))
"""

# From linux/landlock.h. A file's rights are bits; versions 1, 2 and 3 of Landlock have 13, 14 and 15 of them.
_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_WRITE_FILE, _READ_FILE, _READ_FOLDER = 2, 4, 8
# From linux/prctl.h, linux/sched.h and seccomp.h.
_SET_PDEATHSIG, _SET_NO_NEW_PRIVS = 1, 38
_CLONE_THREAD = 0x10000
_ALLOW, _FAIL_WITH, _MASKED_EQUAL = 0x7FFF0000, 0x50000, 7
# These calls touch only the process itself, or files that Landlock guards.
_HARMLESS_CALLS = """
    read readv pread64 write writev pwrite64 lseek close dup dup2 dup3 pipe2 poll ppoll select pselect6 fsync ftruncate
    stat lstat fstat newfstatat statx access faccessat faccessat2 readlink readlinkat getdents64 getcwd chdir umask
    mkdir mkdirat rmdir unlink unlinkat rename renameat renameat2 brk mmap munmap mremap mprotect madvise futex rseq
    set_robust_list sched_yield sched_getaffinity getcpu rt_sigaction rt_sigprocmask rt_sigreturn sigaltstack alarm
    setitimer pause restart_syscall clock_gettime clock_getres clock_nanosleep nanosleep gettimeofday times getrusage
    getpid getppid gettid getuid geteuid getgid getegid getrlimit getrandom uname sysinfo exit exit_group
"""


def obstacle() -> str | None:
    """Why this system cannot confine a process, if it cannot."""
    if sys.platform == "darwin":
        return None if os.path.exists(_SANDBOX_EXEC) else "sandbox-exec is missing"
    if sys.platform != "linux":
        return "that needs Linux or macOS"
    try:
        _landlock_version()
        ctypes.CDLL(_LIBSECCOMP)
    except OSError as error:
        return f"that needs Landlock (Linux 5.13) and libseccomp: {error}"
    return None


def command(scratch: Path, caches: list[Path], confined: bool) -> list[str]:
    """Starts the worker. It may write in `scratch`, and read Python, wclique and the machine code in `caches`."""
    python = [sys.executable, "-P", __file__]
    if not confined:
        return python
    # Not all of sys.path or sys.prefix: these can be folders with the user's own files.
    folders = [Path(__file__).parents[2], *map(Path, _SYSTEM_FILES.split())]
    folders += [Path(prefix, name) for prefix in (sys.prefix, sys.base_prefix) for name in ("lib", "lib64")]
    folders += [Path(entry) for entry in sys.path if entry.endswith(("site-packages", "dist-packages"))]
    if sys.platform != "darwin":
        return [*python, json.dumps([folders, caches], default=os.path.abspath)]
    folders += [Path(sys.base_prefix), Path(sys.executable), Path(sys.prefix, "pyvenv.cfg")]
    readable = " ".join(f"(subpath {_quoted(folder)})" for folder in folders)
    return [_SANDBOX_EXEC, "-p", _MACOS_PROFILE.format(readable=readable, scratch=_quoted(scratch)), *python]


def _quoted(path: Path) -> str:
    return json.dumps(str(path.resolve()), ensure_ascii=False)


def _confine(folders: list[str], caches: list[str]) -> None:
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    resource.setrlimit(resource.RLIMIT_FSIZE, (MOST_STORAGE, MOST_STORAGE))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    _call("prctl", _SET_PDEATHSIG, signal.SIGKILL)
    _call("prctl", _SET_NO_NEW_PRIVS, 1, 0, 0, 0)
    seccomp = ctypes.CDLL(_LIBSECCOMP)
    # A cache may be a shared folder such as /tmp, so only the machine code in it is readable.
    _limit_files([*folders, *(str(file) for cache in caches for file in Path(cache).glob("*.code"))])
    _limit_system_calls(seccomp)


def _limit_files(readable: list[str]) -> None:
    everything = (1 << 12 + min(_landlock_version(), 3)) - 1
    rights = {path: _READ_FILE | _READ_FOLDER * os.path.isdir(path) for path in readable}
    rights |= {os.devnull: _READ_FILE | _WRITE_FILE, os.getcwd(): everything}
    ruleset = _call("syscall", _CREATE_RULESET, struct.pack("Q", everything), 8, 0)
    for path, allowed in rights.items():
        with suppress(FileNotFoundError, PermissionError):
            file = os.open(path, os.O_PATH)
            _call("syscall", _ADD_RULE, ruleset, 1, struct.pack("=Qi", allowed, file), 0)
            if not path.startswith("/proc"):  # there a rule lasts only while its file is open
                os.close(file)
    _call("syscall", _RESTRICT_SELF, ruleset, 0)


def _limit_system_calls(seccomp: ctypes.CDLL) -> None:
    """Any call that is not allowed here fails as if Linux lacked it."""
    seccomp.seccomp_init.restype = ctypes.c_void_p
    rules = ctypes.c_void_p(seccomp.seccomp_init(_FAIL_WITH | errno.ENOSYS))

    def add(name: str, action: int = _ALLOW, argument: int = 0, mask: int = 0, value: int = 0) -> None:
        """The rule applies where `arguments[argument] & mask == value`."""
        condition = struct.pack("IIqq", argument, _MASKED_EQUAL, mask, value)
        number = seccomp.seccomp_syscall_resolve_name(name.encode())
        seccomp.seccomp_rule_add_array(rules, action, number, int(mask != 0), condition)

    for name in _HARMLESS_CALLS.split():
        add(name)
    for name in ("chmod", "fchmod", "fchmodat", "utimensat"):  # Landlock does not guard these, but copying calls them
        add(name, _FAIL_WITH | 0)  # error 0 reports success, and does nothing
    add("socket", _FAIL_WITH | errno.EACCES)
    add("ioctl", _FAIL_WITH | errno.ENOTTY)
    add("clone", mask=_CLONE_THREAD, value=_CLONE_THREAD)  # threads, but no processes
    add("tgkill", mask=-1, value=os.getpid())
    add("prlimit64", argument=2, mask=-1)  # to read a limit, not to set it
    for operation in (0, 1, 2, 3, 4, 1030):  # to copy a descriptor and use its flags, but not to direct signals
        add("fcntl", argument=1, mask=-1, value=operation)
    # Before version 3, Landlock lets a file that is opened for reading be truncated.
    add("openat", argument=2, mask=os.O_TRUNC)
    for mode in (os.O_WRONLY, os.O_RDWR):
        add("openat", argument=2, mask=os.O_ACCMODE, value=mode)
    if seccomp.seccomp_load(rules):
        raise OSError("Linux refused the seccomp filter")


def _landlock_version() -> int:
    return _call("syscall", _CREATE_RULESET, 0, 0, 1)


def _call(name: str, *arguments: int | bytes) -> int:
    function = getattr(ctypes.CDLL(None, use_errno=True), name)
    result: int = function(*(ctypes.c_long(each) if isinstance(each, int) else each for each in arguments))
    if result < 0:
        raise OSError(os.strerror(ctypes.get_errno()))
    return result


if __name__ == "__main__":
    import_module("wclique")  # while the folder that holds it can still be listed
    if sys.argv[1:]:
        _confine(*json.loads(sys.argv[1]))
    import_module("wclique.course.homework.worker").main()
