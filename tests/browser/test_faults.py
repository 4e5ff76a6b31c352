"""A busy, restarted or shared kernel ends in a right picture, or in a plain sentence."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab import Widget

VAN = 'w = widgets.ElectricVan(tk.load("santa-catarina"), clock=True); w'
pytestmark = pytest.mark.exhaustive


@pytest.fixture
def notebook(lab):
    with lab.open("blank") as notebook:
        yield notebook


def let_it_work_ahead(notebook):
    while notebook.value("bool(w._browser._work) and w._browser._work.done()") != "True":
        notebook.page.wait_for_timeout(500)


def test_frames_drawn_ahead_need_no_kernel_and_the_rest_say_that_they_wait(notebook):
    van = notebook.show(VAN)
    let_it_work_ahead(notebook)
    notebook.start("import time; time.sleep(600)")
    van.press("battery", "ArrowLeft")
    van.says("Distance 505")
    for _ in range(3):
        van.slider("battery").press("ArrowLeft")
    expect(van.root.get_by_role("status")).to_contain_text("Waiting for the kernel")
    notebook.command("notebook:interrupt-kernel")
    van.wait()
    cost = notebook.value("tk.solve(tk.load('santa-catarina').replace(battery=110)).cost")
    van.says(f"Distance {float(cost):g}")
    expect(van.root.get_by_role("status", include_hidden=True)).to_be_empty()


def test_a_search_that_runs_ahead_gives_way_to_a_cell(notebook):
    """This one would never end by itself."""
    notebook.show(
        "from tspkit._search.budget import Budget\n"
        "w, began, count = widgets.RestrictedTour(tk.generate.tsp(5)), [], tk.balas.count_tours\n"
        "def endless(n, k):\n"
        "    began.append(k)\n"
        "    while True: Budget().require_time()\n"
        "tk.balas.count_tours = lambda n, k: endless(n, k) if k == 2 else count(n, k)\n"
        "w"
    )
    while int(notebook.value("len(began)")) < 3:
        notebook.page.wait_for_timeout(100)
    assert notebook.value("w._error, w.controls['k'].value") == "(None, 1)"


def test_two_views_and_a_reloaded_page_agree(notebook):
    first = notebook.show(f"{VAN}; display(w, w)")
    first.carry("Tijucas", -30, -30)
    second = Widget(notebook.page.locator(".tspkit-widget").last)
    second.press("battery", "ArrowLeft")
    notebook.settle()
    shapes = second.shapes()
    assert first.shapes() == shapes
    notebook.command("docmanager:save")
    notebook.page.reload()
    again = Widget(notebook.page.locator(".tspkit-widget").first)
    assert again.shapes() == shapes
    again.button("Reset").click()
    again.says("Distance 486")


def test_after_a_restart_the_picture_says_what_to_do(notebook):
    van = notebook.show(VAN)
    notebook.page.evaluate(f"{notebook.KERNEL}.restart()")
    notebook.wait_until_idle()
    van.mark("Tijucas").press("ArrowLeft")
    expect(van.root.get_by_role("status")).to_contain_text("run the cells again")
    notebook.show(VAN).says("Distance 486")


def test_plain_pictures_follow_the_sliders_and_play(notebook):
    van = notebook.show(f"%env TSPKIT_PICTURES=plain\n{VAN}")
    van.slider("battery").press("ArrowLeft")
    van.says("Distance 505")
    before = van.picture.get_attribute("src")
    van.root.locator(".widget-play button").first.click()
    expect(van.picture).not_to_have_attribute("src", before)
