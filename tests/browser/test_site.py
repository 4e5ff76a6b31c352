"""The exported site, opened from the disk in a browser that has no network."""

import re
import subprocess
import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.browser.lab import Widget
from tests.exercises.solutions import LABS
from tests.oracles import ROOT
from tspkit._cli.handout import student_copy

pytestmark = pytest.mark.exhaustive


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    lectures = [*ROOT.glob("notebooks/04-*"), *ROOT.glob("notebooks/11-*"), LABS[0]]
    script = ROOT / "tools" / "export_course.py"
    subprocess.run([sys.executable, script, folder, *lectures], check=True)
    return folder


@contextmanager
def offline(browser, file):
    """Open a page. It must ask for nothing but files, and raise no error."""
    page = browser.new_page(viewport={"width": 1280, "height": 720}, offline=True)
    faults = []
    page.on("request", lambda sent: re.match("file:|data:", sent.url) or faults.append(sent.url))
    page.on("requestfailed", lambda sent: faults.append(sent.url))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.goto(file.as_uri())
    yield page
    page.close()
    assert faults == []


def widget_on(page, name):
    return Widget(page.locator(".tspkit-widget", has=page.get_by_label(f"Picture of {name}")))


def slide(widget, label, position):
    widget.root.get_by_role("slider", name=label, exact=True).fill(str(position))


def try_the_van(page):
    van = widget_on(page, "ElectricVan")
    van.says("Distance 486: proved optimal")
    slide(van, "k", 1)
    van.says("Distance 578: the best route that respects k = 1")
    slide(van, "battery", 3)
    slide(van, "k", 7)
    van.says("Distance 616: proved optimal")
    van.mark("Itajaí").hover()
    expect(van.tip).to_contain_text("served at")
    before = van.centre("van")
    van.button("Play").click()
    time = van.root.get_by_role("slider", name="time", exact=True)
    expect(time).to_have_value(re.compile(r"^[4-9]\d$"))
    van.button("Pause").click()
    assert van.centre("van") != before

    expect(van.button("Add station")).to_be_disabled()
    expect(van.root).to_contain_text("This needs Python: Add station")
    town = van.centre("Itajaí")
    van.carry("Itajaí", -60)
    expect(van.root.locator(".note")).to_contain_text("That needs Python")
    assert van.centre("Itajaí") == town
    slide(van, "recharge time", 6)
    van.says("Distance 521: proved optimal")
    expect(van.root.locator(".note")).to_contain_text("Also changed: battery")


def try_the_labels(page):
    graph = widget_on(page, "GStarLabels")
    for k, cost in (1, 233), (2, 228), (3, 224), (4, 209):
        slide(graph, "k", k)
        graph.says(f"is {cost}.")
    graph.root.get_by_role("combobox", name="node").select_option(label="(4, 2, {4}, {2})")
    graph.says("1→4→B→3→2 is too late")
    slide(graph, "battery", 3)
    graph.button("Play").click()
    graph.says("No label reaches layer 7. No route exists.")


def try_the_slides(page):
    page.get_by_role("link", name="Slides").click()
    for section in page.locator("section").all():
        expect(section).to_be_visible()
        expect(page.locator("section:visible")).to_have_count(1)
        assert section.bounding_box()["height"] <= 720
        page.keyboard.press("PageDown")
    page.keyboard.press("Escape")
    expect(page.locator("section").first).to_be_visible()


def test_the_site_works_without_python_or_a_network(lab, site):
    for file in site.rglob("*.html"):
        assert file.stat().st_size <= 15_000_000
        with offline(lab.browser, file) as page:
            text = page.locator("main").inner_text()
            assert "Checks the numbers" not in text
            assert file.parent.name != "notebooks" or "$" not in text
            assert page.evaluate("[...document.images].every(image => image.naturalWidth)")
    with offline(lab.browser, site / "index.html") as page:
        page.get_by_role("link", name="4 · The electric vehicle").click()
        try_the_van(page)
        try_the_labels(page)
        try_the_slides(page)
    with offline(lab.browser, site / "notebooks" / "11-loading-matters.html") as page:
        truck = widget_on(page, "StackedTruck")
        truck.says("Distance 230")
        slide(truck, "stacks", 1)
        expect(truck.caption).not_to_contain_text("Distance 230")


def test_a_lab_on_the_site_holds_no_solution(lab, site):
    copy = site / "notebooks" / "labs" / LABS[0].name
    assert copy.read_bytes() == student_copy(LABS[0].read_bytes())
    with offline(lab.browser, copy.with_suffix(".html")) as page:
        text = page.locator("main").inner_text()
        assert text.count("YOUR CODE HERE") == 6
        assert not re.search("SOLUTION|HIDDEN|assert|lowest = ", text)
        expect(page.get_by_role("link", name="save the notebook")).to_have_attribute(
            "href", copy.name
        )
        graph = widget_on(page, "GStarLayers")
        slide(graph, "n", 8)
        graph.says("All 82 arcs of G* are there")
