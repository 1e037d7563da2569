import os
import re

import pytest
from playwright.sync_api import expect

import wclique
from tests.browser import lab
from tests.support import ROOT
from wclique import experiments

pytestmark = pytest.mark.xdist_group("tuning lab")
LESSON = "13-the-tuning-lab.ipynb"
# The runs on the lesson's last graph wait at a gate, so that no machine is done before Stop is pressed.
HOLD = """
import sys
sys.path.append({root!r})
from tests.experiments import support
edge_count = experiments.generated("random", n=130, density=0.85, seeds=seeds(8))[-1].make().m
support.hold_runs({gate!r}, lambda task: task.graph.m == edge_count)
"""
LET_GO = "support.pools.carry_out = support.carry_out"


def test_start_stop_resume_open_and_save(page, tmp_path, request):
    gate = tmp_path / "gate"
    gate.touch()
    panel = lab.run_up_to(page, LESSON, "widgets.tuning_lab")
    lab.run_in_kernel(page, HOLD.format(root=str(ROOT), gate=str(gate)))
    request.addfinalizer(lambda: lab.run_in_kernel(page, LET_GO))  # the kernel is shared
    panel.get_by_label("values of l").fill("2, 4, 8, 10, 12, 14, 16")  # larger tables take seconds to fill
    panel.get_by_label("values of l").press("Enter")
    panel.get_by_role("button", name="Start").click()
    expect(panel.locator("img[alt*='takes the fewest']")).to_be_attached()
    panel.get_by_role("button", name="Stop").click()
    expect(panel).to_contain_text("Paused")
    gate.unlink()
    panel.get_by_role("button", name="Resume").click()
    expect(panel).to_contain_text("Done: 336 of 336")
    assert len(experiments.load(lab.download(panel, "CSV", "runs.csv"))) == 336
    picture = panel.locator("img")
    scale = picture.bounding_box()["width"] / 840
    with lab.redrawn(panel):
        picture.click(position={"x": 210 * scale, "y": 65 * scale})
    panel.get_by_role("button", name="Open in the explorer").click()
    expect(panel.locator(".wclique-code")).to_contain_text("l=4, alpha=1.0")
    expect(page.locator(".wclique-error")).to_have_count(0)


def test_from_a_folder_to_a_recommendation_and_a_pdf(page, server):
    folder = server.log.parent / "lessons" / "my graphs"
    folder.mkdir()
    (folder / "README.md").write_text("Eight graphs of mine.")
    for seed in range(8):
        wclique.write(wclique.generators.random(70, 0.85, seed=seed), folder / f"g{seed}.clq")
    panel = lab.run_up_to(page, LESSON, "widgets.tuning_lab")
    panel.get_by_label("graphs", exact=True).select_option(label="your files")
    panel.get_by_label("add", exact=True).select_option(label=f"my graphs{os.sep}")
    expect(panel).to_contain_text("README.md")
    for label in ("limit in s", "within s"):  # so that no machine is too slow
        panel.get_by_label(label).fill("3600")
        panel.get_by_label(label).press("Tab")
    for values, runs in (("4, 8", 96), ("4, 8, 12", 144)):
        panel.get_by_label("values of l").fill(values)
        panel.get_by_label("values of l").press("Enter")
        expect(panel).to_contain_text("96 runs to do" if runs == 96 else "Paused: 96 of 144")
        panel.get_by_role("button", name=re.compile("Start|Resume")).click()
        expect(panel).to_contain_text(f"Done: {runs} of {runs}")
    panel.get_by_label("by", exact=True).select_option(label="nodes")
    panel.get_by_role("button", name="Recommend").click()
    expect(panel.get_by_role("status")).to_contain_text("95% interval")
    panel.get_by_label("saved figure").select_option(label="one column, 3.4 in")
    pdf = lab.download(panel, "PDF", "picture.pdf").read_bytes()
    assert pdf.startswith(b"%PDF") and b"/MediaBox [ 0 0 244.8 " in pdf and b"/FontFile2" in pdf
    assert len(experiments.load(lab.download(panel, "CSV", "runs.csv"))) == 144
    assert "otclique l=12 alpha=0.8 & 8 &" in lab.download(panel, "LaTeX", "summary.tex").read_text()
    expect(page.locator(".wclique-error")).to_have_count(0)
