"""The explorer, served by Voilà on loopback, and the site's slider and formulas, in a real browser."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time

import pytest
from conftest import ROOT
from playwright.sync_api import expect, sync_playwright

import phd_nb
from phd_nb.display.slider import slider_html
from scripts.site import bundle_math

BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture
def port(tmp_path):
    shutil.copy(ROOT / "scripts/explore.ipynb", tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [
        sys.executable,
        "-m",
        "voila",
        "explore.ipynb",
        "--no-browser",
        "--Voila.ip=127.0.0.1",
        f"--port={port}",
    ]
    with subprocess.Popen(command, cwd=tmp_path) as server:
        try:
            for _ in range(600):
                with socket.socket() as client:
                    if client.connect_ex(("127.0.0.1", port)) == 0 or server.poll() is not None:
                        break
                time.sleep(0.1)
            yield port
        finally:
            server.terminate()


@pytest.fixture
def page():
    """A page that can reach nothing but loopback, and on which no script may fail."""
    if BROWSER is None:
        pytest.skip("Chromium is not installed")
    errors = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER, args=QUIET)
        page = browser.new_page(viewport={"width": 1240, "height": 900})
        page.route(re.compile(r"^https?://(?!127\.0\.0\.1)"), lambda route: route.abort())
        page.on("pageerror", lambda error: errors.append(error))
        yield page
    assert errors == []


def test_the_pvalue_follows_the_drag(page, port):
    data = phd_nb.SCENARIOS["table-4"].sample(rng=0)
    at_first, at_the_end = (
        phd_nb.freedman_lane_hd(*data, penalty=value, n_resamples=1999, rng=0).pvalue for value in ("cv", 1e8)
    )
    assert at_the_end < 0.05 < at_first
    page.goto(f"http://127.0.0.1:{port}", timeout=180_000)
    expect(page.locator("h3")).to_contain_text(f"p = {at_first:.4f}", timeout=60_000)
    expect(page.get_by_text("invalidates the test")).to_be_visible()
    expect(page.locator("img.widget-image")).to_have_count(5)
    expect(page.get_by_text("Simulating")).to_have_count(0, timeout=60_000)
    if picture := os.environ.get("PHD_NB_SCREENSHOT"):
        page.locator(".widget-vbox").first.screenshot(path=picture)

    page.locator(".noUi-handle").first.hover()
    page.mouse.down()
    page.mouse.move(1200, 20, steps=5)  # the button stays down
    expect(page.locator("h3")).to_contain_text(f"p = {at_the_end:.4f}", timeout=60_000)


def test_the_slider_that_needs_no_kernel(page):
    path = phd_nb.PenaltyPath(*phd_nb.SCENARIOS["table-4"].sample(rng=0), rng=0)
    page.set_content(slider_html(path))
    for key, penalty in (("Home", path.penalties[0]), ("End", path.penalties[-1])):
        page.get_by_role("slider").press(key)
        pvalue = path.test("flhd-semipartial", penalty, penalty)[2]
        expect(page.locator("output")).to_contain_text(f"p = {pvalue:.3f}")


def test_formulas_need_no_network(page, tmp_path):
    remote = '<script src="https://example.org/katex.js"></script>'
    (tmp_path / "page.html").write_text(rf"<html><head>{remote}</head><body>\(\frac{{\lambda}}{{2}}\)</body></html>")
    bundle_math(tmp_path)
    page.goto((tmp_path / "page.html").as_uri())
    expect(page.locator(".MathJax .mfrac")).to_be_visible(timeout=30_000)
    expect(page.locator(".MathJax .mi")).to_have_css("font-family", re.compile("STIXMathJax"))
