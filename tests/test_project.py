"""A wheel is complete."""

import subprocess
import sys
import zipfile

from tests.support import ROOT
from wclique._base.lessons import lesson_files


def test_a_wheel_carries_the_lessons_and_works_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)
    code = "import wclique.cli; print(wclique.__file__); wclique.cli.main(['lab', '--copy-only'])"
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout.startswith(str(tmp_path.resolve()))
    assert all(
        (tmp_path / "wclique" / name).is_file() for name in ("views/search/page.html", "widgets/served/explorer.ipynb")
    )
    assert len(list((tmp_path / "wclique-lessons").iterdir())) == len(lesson_files())
