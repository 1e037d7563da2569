import asyncio
from types import SimpleNamespace

import pytest
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from traitlets.config import Config

from wclique.commands import app
from wclique.commands.app import encrypt_kernel_traffic
from wclique.commands.compile import compile_first_lesson


class Kernels(dict):
    """By a kernel's id, the number of its connections."""

    def list_kernels(self):
        return [{"id": name, "connections": connections} for name, connections in self.items()]

    def shutdown_kernel(self, name, now):
        del self[name]


def test_a_kernel_ends_a_few_seconds_after_its_page_is_gone(monkeypatch):
    kernels = Kernels(open=1, closed=1, loading=0)
    caretaker = app._Caretaker(kernels)

    def left_at(second):
        monkeypatch.setattr(app, "time", SimpleNamespace(monotonic=lambda: second))
        asyncio.run(caretaker.end_deserted_kernels())
        return set(kernels)

    left_at(0)
    kernels["closed"] = 0
    assert left_at(2) == {"open", "closed", "loading"}
    assert left_at(4) == {"open", "loading"}


def test_the_installed_package_is_compiled_and_not_a_folder_of_its_name(tmp_path, monkeypatch):
    (tmp_path / "wclique").mkdir()
    (tmp_path / "wclique" / "__init__.py").write_text("raise SystemExit(1)")
    monkeypatch.chdir(tmp_path)
    assert compile_first_lesson()


@pytest.mark.skipif(not hasattr(AsyncMappingKernelManager, "transport_encryption"), reason="needs a newer Jupyter")
@pytest.mark.parametrize("choice", ["disabled", "required"])
def test_the_users_choice_of_encryption_stands(choice):
    kernels = AsyncMappingKernelManager(config=Config({"MappingKernelManager": {"transport_encryption": choice}}))
    encrypt_kernel_traffic(kernels)
    assert kernels.transport_encryption == choice
