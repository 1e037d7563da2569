import os

from tests.support import python
from wclique import jit


def test_editing_a_helper_changes_the_cache_folder_of_its_callers(tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "_PACKAGE", tmp_path)
    (tmp_path / "caller.py").write_text("from wclique.helper import f\n")
    digests = set()
    for body in ("f = 1", "f = 2"):
        (tmp_path / "helper.py").write_text(body)
        jit._source_digest.cache_clear()
        digests.add(jit._source_digest("caller"))
    jit._source_digest.cache_clear()
    assert len(digests) == 2


def test_without_a_writable_cache_folder_a_temporary_one_is_used(tmp_path, monkeypatch):
    (blocked := tmp_path / "a file").touch()
    monkeypatch.setattr(jit, "_PACKAGE", blocked)
    for name in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME"):
        monkeypatch.setenv(name, str(blocked))
    assert jit._cache_root.__wrapped__().name.startswith("wclique-")


def test_the_same_source_gives_the_same_counts_uncompiled():
    code = """
import wclique
graph = wclique.generators.random(30, 0.7, weights=(1, 90))
for method in wclique.methods():
    if method.traced and "clique" in method.problems:
        result = wclique.solve(graph if method.weighted else graph.with_weights("unit"), method=method.name, trace=True)
        print(result.weight, result.search_nodes, result.children)
"""
    compiled, plain = (python(code, env=os.environ | {"NUMBA_DISABLE_JIT": off}) for off in "01")
    assert compiled.stdout and (plain.stdout, plain.stderr) == (compiled.stdout, "")
