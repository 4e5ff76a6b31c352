"""Each gesture with a real pointer, keyboard and finger, at twice the pixel density."""

import pytest
from playwright.sync_api import expect

from tests.oracles import ROOT

VAN = 'w = widgets.ElectricVan(tk.load("santa-catarina"), clock=True); w'
G_STAR = 'w = widgets.GStarLayers(tk.load("nine-towns"), n=4, k=3, layer=2); w'
TOWNS = 'w = widgets.RestrictedTour(tk.load("twelve-towns"), k=3); w'
TEN_STOPS = 'tk.load("ten-stops"), [*range(11), 0]'
pytestmark = pytest.mark.exhaustive


@pytest.fixture(scope="module")
def opened(lab):
    with lab.open("blank", "Dark", device_scale_factor=2, has_touch=True) as notebook:
        yield notebook


@pytest.fixture
def notebook(opened):
    errors = []
    opened.page.on("pageerror", lambda error: errors.append(error))
    yield opened
    assert not errors


def finger(widget, name, right, down):
    screen, (x, y) = widget.page.context.new_cdp_session(widget.page), widget.centre(name)
    points = [[{"x": x + right * share / 4, "y": y + down * share / 4}] for share in range(5)]
    for kind, at in zip(["Start", *4 * ["Move"], "End"], [*points, []], strict=True):
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": at})
    widget.wait()


def test_pointing_tells_the_numbers_and_lights_the_other_panels(notebook):
    van = notebook.show(VAN)
    van.page.mouse.move(*van.centre("Apiúna"))
    expect(van.tip).to_contain_text("open from 6:00 to 11:00")
    assert {"Apiúna", "window of Apiúna"} <= set(van.lit())
    van.keys("Blumenau → Apiúna")
    expect(van.tip).to_contain_text("length 35")
    expect(van.picture).to_have_accessible_description(van.caption.inner_text())


@pytest.mark.parametrize("way", ["mouse", "keys", "finger"])
def test_a_town_is_moved_and_put_back(notebook, way):
    van = notebook.show(VAN)
    (x, y), before = van.centre("Tijucas"), van.shapes()
    if way == "keys":
        van.keys("Tijucas", *3 * ["ArrowLeft", "ArrowUp"])
        expect(van.mark("Tijucas")).to_be_focused()
    else:
        (finger if way == "finger" else type(van).carry)(van, "Tijucas", -24, -24)
    assert van.centre("Tijucas") == pytest.approx((x - 24, y - 24), abs=4)
    van.says(f"Distance {float(notebook.value('tk.solve(w.problem).cost')):g}: proved")
    assert van.shapes() != before
    van.button("Reset").click()
    van.says("Distance 486")
    assert van.shapes() == before


def test_a_drag_that_leaves_the_picture_ends_at_its_edge(notebook):
    towns = notebook.show(TOWNS)
    _, y = towns.centre("5")
    towns.carry("5", -2000, 5 - y)
    ended, box = towns.centre("5"), towns.picture.bounding_box()
    assert ended == pytest.approx((box["x"], box["y"]), abs=15)
    towns.page.mouse.move(box["x"] + 200, box["y"] + 200)
    assert towns.centre("5") == ended


def test_stations_and_windows(notebook):
    van = notebook.show(VAN)
    van.page.mouse.dblclick(*van.centre("Blumenau → Apiúna"))
    van.page.mouse.dblclick(*van.centre("Station 1"))
    expect(van.mark("Station 1")).to_have_count(0)
    van.button("Add station").click()
    van.keys("Station 1", "Delete")
    van.page.touchscreen.tap(*van.centre("Brusque"))
    van.wait()
    van.button("Remove station").tap()
    expect(van.mark("Brusque")).to_have_count(0)
    assert notebook.value("w.problem.n") == "14"
    van.carry("Apiúna closes", -400)
    van.says("No route exists")


def test_time_is_scrubbed_stepped_and_played_without_the_kernel(notebook):
    van = notebook.show(VAN)
    notebook.start("import time; time.sleep(5)")
    van.keys("present time", "ArrowLeft", "ArrowLeft")
    expect(van.picture).to_contain_text("time 11:00")
    van.button("Step forward").click()
    expect(van.picture).to_contain_text("time 11:10")
    van.button("Step back").click()
    expect(van.picture).to_contain_text("time 11:00")
    van.root.get_by_label("Speed").select_option("0.25")
    van.button("Play").click()
    van.page.wait_for_function(  # the van moves while the clock shows one and the same step
        """svg => {
            const before = svg.lastSeen;
            const place = svg.querySelector('[aria-label=van]').getAttribute('transform');
            svg.lastSeen = {place, text: svg.textContent};
            return before?.text === svg.textContent && before.place !== place;
        }""",
        arg=van.picture.element_handle(),
    )
    van.button("Pause").click()
    chart = van.picture.get_by_label("present time").last.bounding_box()
    van.page.mouse.click(chart["x"] + chart["width"] * 0.75, chart["y"] + 20)
    expect(van.picture).to_contain_text("time 18:00")
    notebook.settle()
    assert notebook.value("w.controls['time'].value") == "1080.0"
    notebook.start("w.controls['time'].index = 0")
    expect(van.picture).to_contain_text("time 6:00")


def test_a_tour_is_clicked_through_g_star_and_zoomed(notebook):
    graph = notebook.show(G_STAR)
    graph.click("(2, 3, ∅, ∅)")
    graph.page.touchscreen.tap(*graph.centre("(3, 2, {3}, {2})"))
    graph.keys("(3, 2, {3}, {2})", "ArrowRight")
    expect(graph.tip).to_contain_text("(4, ")
    graph.keys("(4, 4, ∅, ∅)", "Enter")
    graph.click("(5, 1, ∅, ∅)")
    graph.says("Your tour 1 → 3 → 2 → 4 → 1 costs")
    width = graph.mark("(4, 4, ∅, ∅)").bounding_box()["width"]
    graph.button("Zoom in").click()
    assert graph.mark("(4, 4, ∅, ∅)").bounding_box()["width"] == pytest.approx(1.5 * width, abs=6)
    x, _ = graph.centre("(4, 4, ∅, ∅)")
    graph.carry("(4, 4, ∅, ∅)", 50)
    assert graph.centre("(4, 4, ∅, ∅)")[0] == pytest.approx(x + 50, abs=3)


@pytest.mark.parametrize(
    ("code", "names", "sentence"),
    [
        (TOWNS, ["3", "2", "5"], "with 8 to go, and needs k = 2"),
        ('widgets.ParetoLabels(tk.load("santa-catarina"))', ["label 1", "row 2"], "Neither"),
        (f"widgets.MoveLab({TEN_STOPS})", ["1", "5", "5"], "Distance 436, by 0 → 5"),
        (f"widgets.NeighbourhoodMap({TEN_STOPS})", 2 * ["i = 5, j = 2"], "Distance 416"),
        ('widgets.SubtourCuts(tk.load("sixteen-towns"))', ["2", "3", "9"], "add its cut"),
        ('widgets.SearchTree(tk.load("crates"))', ["node 2"], "Node 2:"),
    ],
)
def test_clicks_and_the_enter_key(notebook, code, names, sentence):
    widget = notebook.show(code)
    widget.click(*names)
    widget.says(sentence)
    widget = notebook.show(code)
    for name in names:
        widget.keys(name, "Enter")
    widget.says(sentence)


@pytest.mark.parametrize(
    ("code", "name", "pixels", "sentence"),
    [
        ("widgets.PermutationEditor([1, 2, 3, 4, 5, 6, 7, 8])", "city 2", 95, "least k is 2"),
        ('widgets.WindowWidth(tk.load("deliveries"))', "4 closes", 70, "max k = 4"),
        (
            'widgets.LoadByHand(tk.load("truck"), [0, 1, 2, 3, 6, 4, 7, 8, 5, 0])',
            "item 2",
            42,
            "item 4 fills stack 1 to 6",
        ),
    ],
)
def test_drags_and_the_arrow_keys(notebook, code, name, pixels, sentence):
    widget = notebook.show(code)
    expect(widget.caption).not_to_contain_text(sentence)
    widget.carry(name, pixels)
    widget.says(sentence)
    widget = notebook.show(code)
    widget.keys(name, "Shift+ArrowRight" if "closes" in name else "ArrowRight")
    widget.says(sentence)


def test_a_name_shows_as_typed(notebook):
    name = '<b>&"$x$'
    towns = notebook.show(
        f"widgets.RestrictedTour(tk.generate.tsp(4).replace(names=['a', {name!r}, 'c', 'd']))"
    )
    towns.page.mouse.move(*towns.centre(name))
    for part in towns.tip, towns.picture:
        expect(part).to_contain_text(name)
    expect(towns.root.locator("b")).to_have_count(0)


def test_the_picture_fits_a_narrow_window(notebook):
    van = notebook.show(VAN)
    van.page.set_viewport_size({"width": 800, "height": 720})
    van.page.wait_for_function("root => root.scrollWidth < 600", arg=van.root.element_handle())
    x, y = van.centre("Tijucas")
    van.carry("Tijucas", -20, -20)
    assert van.centre("Tijucas") == pytest.approx((x - 20, y - 20), abs=3)
    van.page.set_viewport_size({"width": 1280, "height": 720})


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("GStarLayers", "layer"),
        ("ElectricVan", "time"),
        ("SearchPlayer", "step"),
        ("CoverSteps", "edges taken"),
        ("TourSteps", "step"),
        ("Lift", "time"),
        ("StackedTruck", "time"),
        ("CutRounds", "round"),
        ("SearchTree", "node"),
        ("BoundTuning", "step"),
    ],
)
def test_every_player_steps_and_plays_to_the_end(notebook, name, label):
    widget = notebook.show(
        f"import sys; sys.path.append({str(ROOT)!r})\n"
        f"from tests.widgets.driving import MAKERS; MAKERS[{name!r}]()"
    )
    slider = widget.slider(label)
    widget.press(label, "End")
    last, picture = float(slider.get_attribute("aria-valuemax")), widget.shapes()
    for button, back in ("Step back", 1), ("Step back", 2), ("Step forward", 1):
        widget.button(button).click()
        expect(slider).to_have_attribute("aria-valuenow", f"{last - back:.1f}")
        assert widget.shapes() != picture
    widget.button("Play").click()
    expect(slider).to_have_attribute("aria-valuenow", f"{last:.1f}")
    expect(widget.button("Play")).to_be_visible()
    assert widget.shapes() == picture
