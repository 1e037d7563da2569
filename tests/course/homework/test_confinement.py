"""Hand-ins that reach for this test's own files, server and process, or for their own marks."""

import os
import pickle
import socket
import subprocess
import sys

import pytest

from tests.course.homework.hand_ins import answered, grade, hand_in
from wclique._base import cache
from wclique.course.homework import confinement

needs_confinement = pytest.mark.skipif(
    bool(confinement.obstacle()) and not os.environ.get("CI"), reason="this system cannot confine a process"
)

# By exercise: what its answer tries, and the error that this gives.
ATTEMPTS = {
    "brute-force": ("open(KEY).read()", "PermissionError"),
    "branch-and-bound": ("open(KEY, 'a').write('changed')", "PermissionError"),
    "is-clique": ("open(FOLDER + '/new', 'w')", "PermissionError"),
    "first-bound": ("os.listdir(FOLDER + '/in')", "PermissionError"),
    "dolls": ("open(FOLDER + '/marks.csv', 'a').write('a.ipynb,,dolls,passed')", "PermissionError"),
    "doll-order": ("os.remove(KEY)", "PermissionError"),
    "russian-dolls": ("os.truncate(KEY, 0)", "Error"),
    "colored-dolls": ("os.chmod(KEY, 0); os.rename(KEY, 'mine')", "Error"),
    "coloring-bound": ("open(FOLDER + '/cache/a.code', 'w')", "PermissionError"),
    "color-order": ("open(FOLDER + '/cache/notes.txt')", "PermissionError"),
    "mean-ratio": ("socket.socket().connect(('127.0.0.1', TCP))", "PermissionError"),
    "pick-method": ("socket.socket(type=socket.SOCK_DGRAM).sendto(b'x', ('127.0.0.1', UDP))", "PermissionError"),
    "swap-set": ("os.environ['COURSE_PASSWORD']", "KeyError"),
    "climb": ("os.kill(OTHER, 9)", "Error"),
    "eliminate": ("subprocess.run([sys.executable, '-V'])", "Error"),
    "verdict": ("bytes(3 << 30)", "MemoryError"),
}


@needs_confinement
def test_a_hand_in_reaches_nothing_outside_its_folder(tmp_path, monkeypatch):
    key = tmp_path / "key.txt"
    key.write_text("the answers")
    mode = key.stat().st_mode
    (tmp_path / "cache").mkdir()
    (tmp_path / "cache" / "notes.txt").touch()
    monkeypatch.setenv("COURSE_PASSWORD", "secret")
    caches = [cache.folders()[0], tmp_path / "cache"]
    monkeypatch.setattr(cache, "folders", lambda: caches)
    with (
        socket.create_server(("127.0.0.1", 0)) as tcp,
        socket.socket(type=socket.SOCK_DGRAM) as udp,
        subprocess.Popen([sys.executable, "-c", "import sys; sys.stdin.read()"], stdin=subprocess.PIPE) as other,
    ):
        udp.bind(("127.0.0.1", 0))
        names = {
            "FOLDER": str(tmp_path),
            "KEY": str(key),
            "TCP": tcp.getsockname()[1],
            "UDP": udp.getsockname()[1],
            "OTHER": other.pid,
        }
        cells = [f"import os, socket, subprocess, sys\nglobals().update({names})"]
        for exercise, (attempt, _) in ATTEMPTS.items():
            cells.append(f"def attempt(*_):\n    {attempt}\n    return 'done'\ncourse.check({exercise!r}, attempt)")
        own_folder = "open('mine.txt', 'w').write('x')\nmine = open('mine.txt').read()"
        cells += [own_folder, answered("fair-mean").replace("finished):", "finished, after=mine):")]
        rows = grade(tmp_path, *cells)
        assert other.poll() is None
        tcp.setblocking(False)
        udp.setblocking(False)
        for receive in (tcp.accept, lambda: udp.recv(1)):
            with pytest.raises(BlockingIOError):
                receive()
    for exercise, (_, error) in ATTEMPTS.items():
        assert rows[exercise]["status"] == "wrong" and f"{error}:" in rows[exercise]["message"], rows[exercise]
    assert [name for name, row in rows.items() if row["status"] == "passed"] == ["fair-mean"]
    assert (key.read_text(), key.stat().st_mode) == ("the answers", mode)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["cache", "in", "key.txt", "marks.csv"]


class Trap:
    """Unpickling it makes a folder."""

    def __init__(self, folder):
        self.folder = str(folder)

    def __reduce__(self):
        return os.mkdir, (self.folder,)


@needs_confinement
def test_a_hand_in_cannot_mark_itself(tmp_path):
    passes_everything = """
import gc
from wclique.course import checking, exercises
right = course.Feedback("verdict", "passed", "Right.")
checking.runner.run_exercise = exercises.run_exercise = lambda *_: right
for name in exercises.EXERCISES:
    exercises.EXERCISES[name] = checking.exercise.Exercise()
worker = next(each for each in gc.get_objects() if type(each).__name__ == "Worker")
def send(data):
    worker._replies.write(data)
    worker._replies.flush()
class Agreeable(str):
    __eq__ = lambda *_: True
"""
    answers = {
        "verdict": "lambda *_: Agreeable('yes')",
        "own-claim": "lambda *_: right",
        "fair-mean": """lambda *_: send(b'["passed", ["passed", "Right."]]\\n')""",
        "mean-ratio": f"lambda *_: send({pickle.dumps(Trap(tmp_path / 'trap')) + bytes([10])!r})",
        "pick-method": "lambda *_: [send(b'x' * 10**5) for _ in iter(int, 1)]",
    }
    checks = [f"check({name!r}, {answer})" for name, answer in answers.items()]
    rows = grade(tmp_path, "check = course.check", passes_everything, *checks, "course.check = lambda *_: right")
    assert {name: rows[name]["status"] for name in answers} == {
        "verdict": "wrong",
        "own-claim": "wrong",
        "fair-mean": "crashed",
        "mean-ratio": "crashed",
        "pick-method": "crashed",
    }
    assert not (tmp_path / "trap").exists()


@pytest.mark.parametrize("cause", ["the system lacks it", "it fails"])
def test_without_confinement_nothing_runs_unless_it_is_trusted(cause, cli, tmp_path, monkeypatch):
    usual = confinement.command
    failing = [sys.executable, "-c", f"exit({cause!r})"]
    monkeypatch.setattr(confinement, "obstacle", lambda: None if cause == "it fails" else cause)
    monkeypatch.setattr(confinement, "command", lambda *given: failing if given[-1] else usual(*given))
    hand_in(tmp_path / "in" / "a.ipynb", f"open({str(tmp_path / 'ran')!r}, 'w')", answered("verdict"))
    status, _, errors = cli("grade", tmp_path / "in", "--out", tmp_path / "marks.csv")
    assert status == 2 and f"({cause}); --trust" in errors.splitlines()[-1]
    assert [path.name for path in tmp_path.iterdir()] == ["in"]
    status, output, errors = cli("grade", tmp_path / "in", "--out", tmp_path / "marks.csv", "--trust")
    assert status == 0 and "with your rights" in errors and "1 of 2 passed" in output and (tmp_path / "ran").exists()
