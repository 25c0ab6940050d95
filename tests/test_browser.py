"""The explorer, served by Voilà on loopback, and the site's slider and formulas, in a real browser."""

import os
import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import phd_nb
from benchmarks.explorer import BROWSER, local_page, served_explorer
from phd_nb.display.panels import Panels
from scripts.site import bundle_math
from scripts.slider import slider_html

pytestmark = pytest.mark.slow


@pytest.fixture
def page():
    """A page on which no script may fail."""
    if BROWSER is None:
        pytest.skip("Chromium is not installed")
    errors = []
    with local_page() as page:
        page.on("pageerror", lambda error: errors.append(error))
        yield page
    assert errors == []


@pytest.fixture
def address():
    with served_explorer() as address:
        yield address


def test_the_pvalue_follows_the_drag(page, address):
    data = phd_nb.SCENARIOS["table-4"].sample(rng=0)
    at_first, at_the_end = (
        phd_nb.freedman_lane_hd(*data, penalty=value, n_resamples=1999, rng=0).pvalue for value in ("cv", 1e8)
    )
    assert at_the_end < 0.05 < at_first
    page.goto(address, timeout=180_000)
    expect(page.locator("h3")).to_contain_text(f"p = {at_first:.4f}", timeout=60_000)
    expect(page.get_by_text("invalidates the test")).to_be_visible()
    expect(page.locator("svg[role=img]")).to_have_count(5)
    assert page.locator(".noUi-base").last.bounding_box()["width"] > 1000
    if picture := os.environ.get("PHD_NB_SCREENSHOT"):
        page.set_viewport_size({"width": 1240, "height": 1300})
        page.get_by_text("dotted: double selection").wait_for(timeout=120_000)
        page.locator(".widget-vbox").first.screenshot(path=picture)

    page.locator(".noUi-handle").last.hover()
    page.mouse.down()
    page.mouse.move(1239, 20, steps=5)  # the button stays down
    expect(page.locator("h3")).to_contain_text(f"p = {at_the_end:.4f}", timeout=60_000)
    expect(page.get_by_text(re.compile(r"rejects (9\d|100)\.\d% of true nulls"))).to_be_visible(timeout=60_000)


def test_a_lesson_and_an_upload(page, address, tmp_path):
    y, X = phd_nb.load_wide_diabetes()
    X.join(y).to_csv(tmp_path / "diabetes.csv", index=False)
    (tmp_path / "twice.csv").write_text("a,a\n" + "1.2345678,2.3456789\n" * 600_000)  # above 10 MB
    expected = phd_nb.freedman_lane_hd(y, X["bmi"], X.drop(columns="bmi"), n_resamples=1999, rng=0)

    def upload(name):
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Upload a table").click()
        chooser.value.set_files(tmp_path / name)

    page.goto(address, timeout=180_000)
    page.get_by_role("button", name="λ too small").click(timeout=60_000)
    expect(page.get_by_text("Do not trust this p-value")).to_be_visible(timeout=60_000)
    upload("twice.csv")
    expect(page.get_by_role("alert").filter(has_text="twice.csv")).to_be_visible(timeout=60_000)
    expect(page.locator("svg[role=img]:visible")).to_have_count(0)
    upload("diabetes.csv")
    expect(page.get_by_text("Read 60 samples and 65 columns")).to_be_visible(timeout=60_000)
    page.get_by_label("outcome y").select_option("progression")
    page.get_by_label("tested x").select_option("bmi")
    expect(page.locator("h3")).to_contain_text(f"p = {expected.pvalue:.4f}", timeout=60_000)
    expect(page.locator("svg[role=img]:visible")).to_have_count(4)


def test_the_slider_that_needs_no_kernel(page):
    path = phd_nb.PenaltyPath(*phd_nb.SCENARIOS["table-4"].sample(rng=0), rng=0)
    page.set_content(slider_html(path))
    axis = Panels(path).axis
    places = []
    for key, penalty in (("Home", axis.low), ("End", axis.high)):
        page.get_by_role("slider").press(key)
        pvalue = path.test("flhd-semipartial", penalty, penalty)[2]
        expect(page.locator("output")).to_contain_text(f"λ = {penalty:.3g}: p = {pvalue:.3f}")
        expect(page.locator(".null:visible")).to_have_count(1)
        places.append(page.locator(".rule").first.bounding_box()["x"])
    assert places[1] - places[0] > 300


def test_formulas_need_no_network(page, tmp_path):
    remote = '<script src="https://example.org/katex.js"></script>'
    (tmp_path / "page.html").write_text(rf"<html><head>{remote}</head><body>\(\frac{{\lambda}}{{2}}\)</body></html>")
    bundle_math(tmp_path)
    page.goto((tmp_path / "page.html").as_uri())
    expect(page.locator(".MathJax .mfrac")).to_be_visible(timeout=30_000)
    expect(page.locator(".MathJax .mi")).to_have_css("font-family", re.compile("STIXMathJax"))


def test_the_report_can_be_searched_and_sorted(page, tmp_path):
    rng = np.random.default_rng(0)
    hostile = ["</script><img src=x onerror='document.title=1'>", "$\\broken{$"]
    X = pd.DataFrame(rng.normal(size=(12, 60)), columns=[*hostile, *(f"gene{k}" for k in range(58))])
    X["gene7"] += 9 * (np.arange(12) % 2)
    result = phd_nb.associate(np.tile(["<b>", "<i>$"], 6), X, n_resamples=199, rng=0, progress=False)
    phd_nb.write_report(result, tmp_path / "report.html")
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    page.set_content((tmp_path / "report.html").read_text("utf-8"))

    box = page.locator(".searchable")
    names = box.locator("tbody td:first-child")
    expect(names.first).to_have_text("gene7")
    box.get_by_role("button", name="difference").click()
    expect(names.first).to_have_text(result.features[result.differences.argmin()])
    box.get_by_role("button", name="Later").click()
    expect(box.locator("output")).to_have_text("Rows 26 to 50 of 60.")
    box.locator("input").fill("ONERROR, gene57")
    assert sorted(names.all_text_contents()) == [hostile[0], "gene57"]
    assert page.locator("b, img[src=x]").count() == 0 and page.title() != "1"
    assert not [url for url in fetched if not url.startswith("data:")]
