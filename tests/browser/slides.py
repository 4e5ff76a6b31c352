"""Present a lecture as its lecturer would: one click, and then the space bar."""

from contextlib import contextmanager

from playwright.sync_api import expect

NOTEBOOK = "jupyterapp.shell.currentWidget.content"
# With the answers unfolded: the room that a slide takes, and whether any part scrolls sideways.
MEASURE = """() => {
    const cells = [...document.querySelectorAll('.jp-deck-mod-onscreen')];
    for (const cell of cells) cell.querySelectorAll('details').forEach(d => d.open = true);
    const boxes = cells.map(cell => cell.getBoundingClientRect());
    const parts = cells.flatMap(cell => [...cell.querySelectorAll(
        '.cm-scroller, .jp-RenderedMarkdown, .jp-OutputArea-output, mjx-container[display]')]);
    return {
        height: boxes.at(-1).bottom - boxes[0].top,
        is_too_wide: parts.some(part => part.scrollWidth > part.clientWidth + 2),
        has_bad_formula: cells.some(cell => cell.querySelector('mjx-merror')),
    };
}"""


@contextmanager
def presenting(lecture, cell=0):
    page = lecture.page
    page.evaluate(f"{NOTEBOOK}.activeCellIndex = {cell}")
    page.get_by_role("button", name="Toggle Deck").click()
    expect(page.locator(".jp-deck-mod-onscreen").first).to_be_visible()
    try:
        yield
    finally:
        lecture.command("deck:stop")  # JupyterLab would remember it for the next notebook


def slides(lecture):
    """Step through every cell that is not skipped. Yield the last cell of each finished slide."""
    page = lecture.page
    cells = page.evaluate(f"{NOTEBOOK}.model.toJSON().cells")
    kinds = {at: cell["metadata"]["slideshow"]["slide_type"] for at, cell in enumerate(cells)}
    shown = [at for at, kind in kinds.items() if kind != "skip"]
    with presenting(lecture):
        for at, following in zip(shown, [*shown[1:], None], strict=True):
            page.wait_for_function(
                f"""{NOTEBOOK}.activeCellIndex == {at} && document.activeElement
                    == {NOTEBOOK}.activeCell.node && document.activeElement.offsetHeight""",
                timeout=10_000,
            )
            if kinds.get(following) != "fragment":
                if cells[at]["cell_type"] == "code" and "widgets." in cells[at]["source"]:
                    expect(page.locator(".jp-deck-mod-onscreen .tspkit-picture")).to_be_visible()
                yield cells[at]["source"]
            page.keyboard.press("Space")


def misfits(lecture, look=lambda: None):
    """Return the slides that a 1280 × 720 projector does not show whole."""
    found = []
    for source in slides(lecture):
        size = lecture.page.evaluate(MEASURE)
        look()
        if size["height"] > 720 or size["is_too_wide"] or size["has_bad_formula"]:
            found.append((source[:60], size))
    return found
