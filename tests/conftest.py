import signal

import pytest
from hypothesis import HealthCheck, settings

from tests.support import missing
from wclique.cli import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


# A shell starts a background job with SIGINT ignored, and the servers that the tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


# These start first, so that the short tests are left to keep every worker busy to the end.
LONGEST_FIRST = ("browser/", "course/test_lessons", "views/toolkit/", "course/", "_base/", "experiments/", "widgets/")


def pytest_collection_modifyitems(items):
    def place(item):
        places = (at for at, start in enumerate(LONGEST_FIRST) if item.nodeid.startswith(f"tests/{start}"))
        return next(places, len(LONGEST_FIRST))

    items.sort(key=place)


def pytest_runtest_setup(item):
    for mark in item.iter_markers("lacks"):
        missing(*mark.args)


@pytest.fixture
def cli(capsys):
    """Runs the command line in this process, and gives its exit status, output and errors."""

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def file(tmp_path):
    def write(content, name="graph.clq"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write
