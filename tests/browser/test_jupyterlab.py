import re
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.lab import Lecture
from tests.browser.slides import NOTEBOOK, misfits, presenting
from tests.oracles import ROOT

SIMPLE = ["00", "01", "03", "04b", "13"]


def assert_ran_cleanly(lecture):
    outputs = lecture.outputs()
    assert outputs
    assert [o for o in outputs if o["output_type"] == "error" or o.get("name") == "stderr"] == []


@contextmanager
def cleanly_run(lab, number):
    """After the caller's steps, drag every slider and show every slide. Odd lectures are dark."""
    with lab.open(number, theme=["Light", "Dark"][int(number[:2]) % 2]) as lecture:
        lecture.run_all()
        assert_ran_cleanly(lecture)
        yield lecture
        for widget in lecture.widgets():
            lecture.drag_every_slider(widget)
        assert_ran_cleanly(lecture)
        assert misfits(lecture) == []


def test_every_lecture_is_opened():
    opened = set(re.findall(r'cleanly_run\(lab, "(\w+)"', Path(__file__).read_text("utf-8")))
    numbers = {path.name.split("-")[0] for path in ROOT.glob("notebooks/*.ipynb")}
    assert opened | set(SIMPLE) == numbers


@pytest.mark.parametrize("number", SIMPLE)
@pytest.mark.exhaustive
def test_a_lecture_with_sliders_only(lab, number):
    with cleanly_run(lab, number) as lecture:
        assert list(lecture.widgets())


@pytest.mark.exhaustive
def test_a_sample_is_rerun(lab):
    with cleanly_run(lab, "15") as lecture:
        widget = lecture.widget("Rerun")
        widget.root.get_by_role("button", name="Rerun").click()
        widget.says("4 of 4 runs are done")


@pytest.mark.exhaustive
def test_k_changes_the_graph_and_play_finishes_it(lab):
    with cleanly_run(lab, "02") as lecture:
        widget = lecture.widget("GStarLayers")
        before = widget.shapes()
        widget.press("k", "ArrowRight")
        assert widget.shapes() != before
        widget.root.get_by_role("button", name="Play").click()
        widget.says("The sink (9, 1, ∅, ∅) costs 330")
        widget.drag("k", -300)
        widget.says("costs 538")


@pytest.mark.exhaustive
def test_the_battery_and_k_change_the_route(lab):
    with cleanly_run(lab, "04") as lecture:
        widget = lecture.widget("ElectricVan")
        widget.says("Distance 486: proved optimal")
        before = widget.shapes()
        widget.press("battery", "ArrowLeft")
        widget.says("Distance 505: proved optimal")
        assert widget.shapes() != before
        widget.press("battery", "ArrowRight")
        widget.drag("k", -300)
        widget.says("Distance 578: the best route that respects k = 1")
        widget.drag("battery", -300)
        widget.says("with a battery below 80, and a whole route may need more")

        widget = lecture.widget("GStarLabels")
        cell = widget.root.evaluate("node => node.closest('.jp-Cell').dataset.windowedListIndex")
        with presenting(lecture, cell):
            widget.click("1→2→4→6")
            widget.says("1→2→4→6 runs out of charge: it lacks 15")
            widget.press("k", "ArrowLeft")  # the key is the slider's, and turns no slide
            widget.says("The best route for k = 3 is 224")
            assert lecture.page.evaluate(f"{NOTEBOOK}.activeCellIndex") == int(cell)
            widget.drag("battery", 400)
            widget.button("Play").click()
            widget.says("Layer 7 gets")


@pytest.mark.exhaustive
def test_interrupt_returns_a_route_and_the_kernel_survives_k_40(lab):
    program = 'import tspkit as tk\ntk.solve(tk.generate.tsp(60), "balas", k=40)'
    with lab.open("01") as lecture:
        lecture.command("notebook:insert-cell-above")
        page = lecture.page
        page.evaluate(
            f"code => {Lecture.PANEL}.content.activeCell.model.sharedModel.setSource(code)", program
        )
        page.evaluate("() => { jupyterapp.commands.execute('notebook:run-cell') }")
        cell = page.locator(".jp-Cell.jp-mod-active")
        expect(cell.locator(".progress")).to_be_visible()
        lecture.command("notebook:interrupt-kernel")
        expect(cell).to_contain_text("the search was interrupted")
        expect(cell).to_contain_text("feasible")
        expect(cell.locator(".progress")).to_have_count(0)


@pytest.mark.exhaustive
def test_the_sliders_choose_a_move(lab):
    with cleanly_run(lab, "05") as lecture:
        widget = lecture.widget("MoveLab")
        widget.says("450 → 436")
        widget.press("position i", "ArrowRight")
        widget.says("450 → 454")
        widget.root.get_by_role("combobox").select_option(label="or-opt3")
        widget.drag("position j", 400)
        widget.says("450 → 398")
        widget = lecture.widget("NeighbourhoodMap")
        widget.drag("moves made", 400)
        widget.says("a local optimum of reinsertion")


@pytest.mark.exhaustive
def test_ticking_a_neighbourhood_changes_the_comparison(lab):
    with cleanly_run(lab, "06") as lecture:
        widget = lecture.widget("SearchPlayer")
        widget.root.get_by_role("button", name="Play").click()
        widget.says("iteration 1:")
        widget.press("seed", "ArrowRight")
        widget.says("Best so far: 625")
        widget = lecture.widget("Configurations")
        widget.says("A: 6 of 8 runs")
        widget.root.get_by_label("reinsertion").first.check()
        widget.says("A: 8 of 8 runs")


@pytest.mark.exhaustive
def test_the_linear_program_follows_its_sliders(lab):
    with cleanly_run(lab, "07") as lecture:
        widget = lecture.widget("LinearProgram")
        widget.drag("desktop profit", 400)
        widget.says("(7, 0), with a profit of 84")
        widget.drag("servers ordered", 400)
        widget.says("No point is feasible")


@pytest.mark.exhaustive
def test_a_typed_cut_raises_the_bound(lab):
    with cleanly_run(lab, "08") as lecture:
        widget = lecture.widget("SubtourCuts")
        widget.root.get_by_role("textbox").press_sequentially("2 3 9")
        widget.says("add its cut")
        widget.root.get_by_role("button", name="Add the cut").click()
        widget.says("With 1 cut, the bound is 338")
        expect(widget.root.get_by_role("textbox")).to_have_value("")


@pytest.mark.exhaustive
def test_the_race_shows_progress_and_can_be_interrupted(lab):
    with cleanly_run(lab, "09") as lecture:
        widget = lecture.widget("FleetCapacity")
        widget.drag("capacity", 600)
        widget.says("Distance 350: proved optimal")
        widget = lecture.widget("ProofRace")
        widget.drag("seconds for each", 600)
        widget.root.get_by_role("button", name="Solve").click()
        widget.says("Solving with MTZ")
        expect(widget.root.locator(".progress")).to_be_visible()
        lecture.command("notebook:interrupt-kernel")
        widget.says("MTZ: no proof")
        expect(widget.root.get_by_role("button", name="Solve")).to_be_enabled()


@pytest.mark.exhaustive
def test_the_ride_limit_and_the_lift(lab):
    with cleanly_run(lab, "10") as lecture:
        widget = lecture.widget("RideTime")
        widget.drag("longest ride", 600)
        widget.says("Distance 112: proved optimal")
        widget = lecture.widget("Lift")
        widget.root.get_by_role("button", name="Play").click()
        widget.says("Floors so far: 32.")


@pytest.mark.exhaustive
def test_loading_by_hand_and_the_truck(lab):
    with cleanly_run(lab, "11") as lecture:
        widget = lecture.widget("LoadByHand")
        for item in (2, 4):
            widget.root.get_by_role("combobox", name=f"item {item}").select_option(label="stack 2")
        widget.says("This loading works")
        widget = lecture.widget("StackedTruck")
        widget.drag("stacks", -300)
        widget.says("Distance 305: proved optimal")
        widget.root.get_by_role("button", name="Play").click()
        widget.says("leaves stack 1")
        widget.says("The truck is empty")


@pytest.mark.exhaustive
def test_ruin_and_recreate_by_hand(lab):
    with cleanly_run(lab, "11b") as lecture:
        widget = lecture.widget("RuinAndRecreate")
        widget.root.get_by_role("button", name="3+", exact=True).click()
        expect(widget.root.get_by_role("checkbox", name="item 3")).to_be_checked()
        widget.root.get_by_role("button", name="Play").click()
        widget.says("The new plan is")
        widget.root.get_by_role("button", name="Keep").click()
        widget.says("Choose some items to take off")


@pytest.mark.exhaustive
def test_the_rounds_and_the_tree(lab):
    with cleanly_run(lab, "12") as lecture:
        widget = lecture.widget("CutRounds")
        widget.drag("round", 400)
        widget.says("The bound is 203,")
        widget = lecture.widget("SearchTree")
        widget.drag("node", -600)
        widget.says("Node 1: the root")


@pytest.mark.exhaustive
def test_upload_solve_and_download(lab):
    with cleanly_run(lab, "14") as lecture:
        widget, page = lecture.widget("OwnData"), lecture.page
        with page.expect_file_chooser() as chooser:
            widget.root.get_by_role("button", name="Upload").click()
        chooser.value.set_files(ROOT / "tests" / "inputs" / "stops-excel-brazil.csv")
        widget.says("give the battery")
        for field, value in ("recharge time", "0,5"), ("battery", "60"):
            widget.root.get_by_label(field).fill(value)
            page.keyboard.press("Enter")
        widget.says("Press Solve")
        widget.root.get_by_role("button", name="Solve").click()
        widget.says("Distance 149.764: proved optimal")
        with page.expect_download() as download:
            widget.root.get_by_text("Download the schedule").click()
        assert "Padaria São João" in download.value.path().read_text("utf-8-sig")


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    ("number", "name", "before", "act", "after"),
    [
        (1, "GStarLayers", "All 65 arcs", lambda w: w.press("n", "ArrowRight"), "All 82 arcs"),
        (
            2,
            "ElectricVan",
            "finds distance 486",
            lambda w: w.press("battery", "ArrowLeft"),
            "finds distance 505",
        ),
        (
            3,
            "SearchPlayer",
            "_moves leads",
            lambda w: w.drag("step", -1280),
            "a new route is built",
        ),
        (4, "SubtourCuts", "With 0 cuts", lambda w: w.button("Find a set").click(), "add its cut"),
    ],
)
def test_a_labs_own_code_drives_its_widget(lab, number, name, before, act, after):
    with lab.open(f"labs/{number}") as lecture:
        lecture.run_all()
        widget = lecture.widget(name)
        widget.says(before)
        act(widget)
        widget.says(after)
        assert_ran_cleanly(lecture)


@pytest.mark.exhaustive
def test_the_keys_in_the_teaching_guide(lab):
    with lab.open("07") as lecture, presenting(lecture):
        page = lecture.page

        def cell_after(key):
            page.wait_for_function(f"document.activeElement == {NOTEBOOK}.activeCell.node")
            before = page.evaluate(f"{NOTEBOOK}.activeCellIndex")
            page.keyboard.press(key)
            page.wait_for_function(f"{NOTEBOOK}.activeCellIndex != {before}", timeout=10_000)
            return page.evaluate(f"{NOTEBOOK}.activeCellIndex")

        section = cell_after("ArrowRight")
        assert cell_after("Space") > section == cell_after("Shift+Space")
        assert cell_after("ArrowLeft") == 0
        page.keyboard.press("Escape")
        expect(page.locator("body")).not_to_have_attribute("data-jp-deck-mode", "presenting")
