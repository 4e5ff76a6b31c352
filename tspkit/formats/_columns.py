"""Say what each column of a table is: by the caller's word, by its header, or by its cells."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from itertools import combinations

from tspkit._base import validate
from tspkit._base.errors import InputError
from tspkit.formats import _cells
from tspkit.formats._cells import BLANKS, as_text
from tspkit.formats._headers import FIELDS, OTHER_NAMES, header_of, plain, unit_of
from tspkit.formats._sheet import Cell, TableRow, Wishes
from tspkit.problems import Doubt, label_text

_KINDS = {
    "depot": "depot deposito garagem base",
    "customer": "customer client cliente",
    "station": "station charger chargingstation estacao estacaoderecarga posto postoderecarga "
    "eletroposto recarga carregador",
}
KIND_OF = {word: kind for kind, words in _KINDS.items() for word in words.split()}
PAIRS = ("lat lon", "lon lat", "x y")
RULES = ("ready", "due", "window", "service", "demand", "kind", "depot", "station")
_COORDINATES = ("x", "y", "lat", "lon")
_OF_A_ROAD = ("from", "to", "distance", "time", "oneway")
_LABELS_AMONG_THE_FIRST = 6  # columns

_SUITS: dict[str, Callable[[Cell], object]] = {
    **dict.fromkeys(_COORDINATES, lambda cell: _cells.is_number(as_text(cell).removesuffix("°"))),
    **dict.fromkeys(("ready", "due", "service", "time"), _cells.is_time),
    **dict.fromkeys(("demand", "distance"), _cells.is_number),
    **dict.fromkeys(("depot", "station", "oneway"), lambda cell: _cells.flag(cell) is not None),
    "window": _cells.window_ends,
    "kind": lambda cell: plain(cell) in KIND_OF,
}


class Columns:
    """`index` has the position of each field, and `places` that of each column of a matrix."""

    def __init__(self, header: TableRow, body: list[TableRow], wishes: Wishes) -> None:
        self._body, self._given = body, wishes.given
        width = max(len(row.cells) for row in [header, *body])
        self.titles = [as_text(header.at(at)) or f"column {at + 1}" for at in range(width)]
        self._headers = [header_of(header.at(at)) for at in range(width)]
        self.index: dict[str, int] = {}
        self.units: dict[str, str] = {}
        self.places: dict[str, int] = {}
        self.settled: set[int] = set()  # by the caller
        self.doubts: list[Doubt] = []
        self._free = dict.fromkeys(range(width))
        self._follow(wishes)
        self._find_matrix(header)
        self._find_points()
        if not (self.has_points or self.places):
            self._find_roads()
        if "from" not in self.index:
            self._find_rules()
        self.unused = [at for at in self._free if at not in self.settled]

    @property
    def is_geographic(self) -> bool:
        return bool({"lat", "lon"} <= self.index.keys() or self.index.keys() & PAIRS[:2])

    @property
    def has_points(self) -> bool:
        return self.is_geographic or {"x", "y"} <= self.index.keys() or "x y" in self.index

    @property
    def has_roads(self) -> bool:
        lengths = self.index.keys() & {"distance", "time"}
        return bool(self.places or ({"from", "to"} <= self.index.keys() and lengths))

    @property
    def has_stops(self) -> bool:
        return self.has_points or bool(self.index.keys() & RULES)

    def filled(self, at: int) -> list[Cell]:
        return [cell for row in self._body if (cell := row.at(at)) not in BLANKS]

    def _take(self, field: str, at: int, unit: str | None = None) -> None:
        self.index[field] = at
        self.units[field] = self._headers[at].unit if unit is None else unit
        del self._free[at]

    def _guess(self, field: str, at: int) -> None:
        self._take(field, at)
        title = self.titles[at]
        advice = f"Confirm it with columns={ {title: field} }, or give None to leave it out"
        self.doubts.append(
            Doubt(f"the column {title!r} was taken for {field}, by its cells", advice)
        )

    def _suits(self, field: str, at: int) -> bool:
        cells = self.filled(at)
        return bool(cells) and all(map(_SUITS.get(field, as_text), cells))

    def _follow(self, wishes: Wishes) -> None:
        for title, meaning in wishes.columns.items():
            alike = [at for at in self._free if self.titles[at] == title]
            alike = alike or [
                at for at in self._free if self.titles[at].casefold() == title.strip().casefold()
            ]
            for at in alike:
                self.settled.add(at)
                if meaning is None:
                    del self._free[at]
                    continue
                field, _, unit = (part.strip(" )") for part in meaning.partition("("))
                if validate.one_of("field in columns", field, FIELDS) in self.index:
                    raise InputError(f"columns gives {field} to two columns")
                self._take(field, at, unit_of(unit) if unit else None)

    def _find_matrix(self, header: TableRow) -> None:
        """The labels of a matrix's rows stand in the header too."""
        free = list(self._free)
        at_the_sides = free[:_LABELS_AMONG_THE_FIRST] + free[_LABELS_AMONG_THE_FIRST:][-1:]
        for at in [self.index["name"]] if "name" in self.index else at_the_sides:
            labels = {label_text(cell) for cell in self.filled(at)}
            spelt = {folded(label): label for label in labels}
            titles = {
                title if title in labels else spelt.get(folded(title), title): other
                for other, title in enumerate(map(label_text, header.cells))
                if other != at and other in self._free
            }
            common = labels & titles.keys()
            is_coordinates = {title.lower() for title in common} <= {"x", "y"}
            if 2 * len(common) > max(2, len(labels)) and not is_coordinates:
                self.places = {title: titles[title] for title in titles if title in common}
                for column in self.places.values():
                    del self._free[column]
                if "name" not in self.index:
                    self._take("name", at)
                return

    def _by_header(self, fields: Iterable[str], is_sure: bool) -> None:
        wanted, before = set(fields) - self.index.keys(), dict(self.index)
        for at in list(self._free):
            _, field, _, has_sure_word = self._headers[at]
            if field is None or field not in wanted or (is_sure and not has_sure_word):
                continue
            if field not in self.index:
                if is_sure or self._suits(field, at):
                    self._take(field, at)
            elif is_sure and field not in before:
                first = self.index[field]
                if self.titles[at] != self.titles[first] or self.filled(at) not in (
                    [],
                    self.filled(first),
                ):
                    both = f"{self.titles[first]!r} and {self.titles[at]!r}"
                    advice = f"columns={ {self.titles[at]: None} }"
                    raise InputError(
                        f"the columns {both} both give {field}: drop one, as in {advice}"
                    )

    def _find_points(self) -> None:
        for is_sure in True, False:
            if not self.has_points:
                self._by_header(_COORDINATES, is_sure)
        has_both = self.is_geographic and {"x", "y"} <= self.index.keys()
        if has_both and not self.settled & {*map(self.index.get, ("x", "y", "lat", "lon"))}:
            advice = "drop a pair, as in columns={'x': None, 'y': None}"
            raise InputError(f"there are both x, y and lat, lon: {advice}")
        whole = ("lat", "lon") if self.is_geographic else ("x", "y") if self.has_points else ()
        for half_a_pair in (self.index.keys() & _COORDINATES) - set(whole):
            self._free[self.index.pop(half_a_pair)] = None
        self._free = dict.fromkeys(sorted(self._free))
        for at in [] if self.has_points else list(self._free):
            cells = self.filled(at)
            if cells and self._headers[at].field != "window" and all(map(_cells.pair, cells)):
                self._take(_order_of_a_pair(self.titles[at], cells), at)
                return

    def _find_roads(self) -> None:
        """Two columns that name the same places are the ends of roads."""
        self._by_header(("from", "to"), is_sure=False)
        if not {"from", "to"} <= self.index.keys():
            for end in self.index.keys() & {"from", "to"}:
                self._free[self.index.pop(end)] = None
            first = sorted(self._free)[:_LABELS_AMONG_THE_FIRST]
            ends = next((both for both in combinations(first, 2) if self._are_ends(*both)), None)
            if ends is None or len(self._free) < 3:
                return
            is_numbered = all(map(_cells.is_number, self.filled(ends[0])))
            for field, at in zip(("from", "to"), ends, strict=True):
                (self._guess if is_numbered else self._take)(field, at)
        self._by_header(_OF_A_ROAD, is_sure=False)
        for at in list(self._free):
            if self._headers[at].field == "service" and "time" not in self.index:  # "duration"
                self._take("time", at)
        numbers = [at for at in self._free if self._suits("distance", at)]
        numbers += [at for at in self._free if self._is_mostly_numbers(at)]
        if numbers and not self.index.keys() & {"distance", "time"}:
            self._take("distance", numbers[0])

    def _is_mostly_numbers(self, at: int) -> bool:
        cells = self.filled(at)
        return 2 * sum(map(_cells.is_number, cells)) > len(cells)

    def _are_ends(self, first: int, second: int) -> bool:
        tails, heads = (list(map(label_text, self.filled(at))) for at in (first, second))
        places, common = {*tails, *heads}, set(tails) & set(heads)
        if len(tails) != len(self._body) or len(heads) != len(tails) or tails == heads:
            return False
        if any(map(_cells.is_time, places)):  # numbers may be coordinates, and need more signs
            is_counted = all(place.isdigit() for place in places)
            return is_counted and len(tails) >= len(places) and len(common) >= 0.5 * len(places)
        return 4 * len(common) >= len(places) > 2

    def _find_rules(self) -> None:
        has_window = "window" in self.index
        self._by_header(
            {"name", *RULES} - ({"ready", "due"} if has_window else set()), is_sure=True
        )
        likely = {"ready", "due", "service", "depot"} - ({"ready", "due"} if has_window else set())
        likely |= {"demand"} if "capacity" in self._given else set()
        likely |= {"station"} if "battery" in self._given else set()
        self._by_header(likely, is_sure=False)
        for word in OTHER_NAMES:
            for at in [at for at in self._free if self._headers[at].word == word][:1]:
                if "name" not in self.index:
                    self._take("name", at)
        if not self.index.keys() & {"ready", "due"}:
            self._by_header(["window"], is_sure=False)
        self._guess_by_cells()

    def _guess_by_cells(self) -> None:
        """Take a column that alone holds what the table lacks."""

        def is_a_window(at: int) -> bool:
            cells = self.filled(at)
            return self._suits("window", at) and any(
                re.search(r"\d[:h]|[ap]m", as_text(cell).lower()) for cell in cells
            )

        def holds_kinds(at: int) -> bool:
            return self._suits("kind", at) and {"depot"} < {
                KIND_OF[plain(cell)] for cell in self.filled(at)
            }

        def is_a_load(at: int) -> bool:
            has_none_at_first = all(as_text(row.at(at)) in (*BLANKS, "0") for row in self._body[:1])
            return (
                "capacity" in self._given
                and has_none_at_first
                and self._suits("demand", at)
                and not self.counts_rows(at)
            )

        for field, rivals, fits in [
            ("window", ("window", "ready", "due"), is_a_window),
            ("kind", ("kind", "depot"), holds_kinds),
            ("demand", ("demand",), is_a_load),
        ]:
            if not self.index.keys() & rivals and f"{field}s" not in self._given:
                found = list(filter(fits, self._free))
                if len(found) == 1:
                    self._guess(field, found[0])

    def counts_rows(self, at: int) -> bool:
        """Say whether a column only numbers the rows."""
        is_untitled = self._headers[at].word in (
            "",
            "id",
            "index",
            "no",
            "nr",
            "n",
            "unnamed0",
            "row",
        )
        return is_untitled and are_consecutive([row.at(at) for row in self._body])


def folded(label: str) -> str:
    """Return what two spellings of one name have in common."""
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split()).strip(".")


def are_consecutive(cells: list[Cell]) -> bool:
    texts = list(map(as_text, cells))
    return any(texts == list(map(str, range(first, first + len(texts)))) for first in (0, 1))


def _order_of_a_pair(title: str, cells: list[Cell]) -> str:
    """The header may say it. Or else decimal degrees are latitude first, as on any web map."""
    letters, texts = plain(title), list(map(as_text, cells))
    if letters.endswith("xy"):
        return "x y"
    numbers = [
        _cells.number(part, _cells.ALWAYS_DECIMAL)
        for text in texts
        for part in _cells.pair(text) or ()
    ]
    if not re.search("lat|gps|geo", letters) and (
        max(map(abs, numbers)) > 180 or all(n == round(n, 1) for n in numbers)
    ):
        return "x y"
    is_lon_first = re.search("(lon|lng).*lat", letters) or texts[0].lower().startswith("point")
    return "lon lat" if is_lon_first else "lat lon"
