"""A tour put together by hand, judged by Balas' rule."""

import re

from tspkit import balas
from tspkit._base import validate
from tspkit._drawing.marks import Thing
from tspkit._drawing.permutations import draw_permutation, frame_permutation
from tspkit.balas import set_text
from tspkit.widgets import _controls
from tspkit.widgets._explorer import Explorer

_MOST_LISTED = 4


class PermutationEditor(Explorer):
    """Drag or type a tour, and see the pairs that break k, and S- and S+ at a position."""

    _hint = "Drag a city to another position."

    def __init__(self, tour: list[int], *, k: int = 3, position: int = 4) -> None:
        balas.broken_pairs(tour, k)  # refuses what is not a tour
        self._n = n = validate.integer("the number of cities", len(tour), least=2, most=14)
        super().__init__(height=270)
        self._handles = {"city": "slide"}
        self._ax = self._canvas.axes(10, 40, 940, 225)
        frame_permutation(self._ax, n, with_sets=True)
        self._start(
            {
                "text": _controls.text_box("tour", " ".join(map(str, tour)), 290),
                "k": _controls.slider("k", k, 1, n, width=230),
                "position": _controls.slider("position i", position, 1, n + 1, width=290),
            }
        )

    def _drag(self, thing: Thing, x: float, y: float) -> None:
        tour = [city for city in _numbers(self._value("text")) if city != thing[1]]
        tour.insert(max(0, round(x) - 1), thing[1])
        self._set(text=" ".join(map(str, tour)))

    def _draw(self, text: str, k: int, position: int) -> str:
        tour = _numbers(text)
        if sorted(tour) != list(range(1, self._n + 1)):
            missing = set(range(1, self._n + 1)) - set(tour)
            hint = f" Missing: {set_text(missing)}." if missing else ""
            return f"Type each of the cities 1 to {self._n} once, with spaces between.{hint}"
        draw_permutation(self._ax, tour, k, position)
        minus, plus = map(set_text, balas.displaced(tour, position))
        return f"{self._judge(tour, k)}\nAt position {position}: S⁻ = {minus} and S⁺ = {plus}."

    def _judge(self, tour: list[int], k: int) -> str:
        broken = balas.broken_pairs(tour, k)
        if tour[0] != 1:
            return "City 1 must come first, whatever k is."
        least = f"Its least k is {balas.least_k(tour)}."
        if not broken:
            return f"This tour respects k = {k}. {least}"
        pairs = ", ".join(f"{low} must precede {high}" for low, high in broken[:_MOST_LISTED])
        if len(broken) > _MOST_LISTED:
            pairs += f", and {len(broken) - _MOST_LISTED} more"
        return f"This tour breaks k = {k}: {pairs}. {least}"


def _numbers(text: str) -> list[int]:
    return [int(digits) for digits in re.findall(r"-?[0-9]{1,9}", text)]
