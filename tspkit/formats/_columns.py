"""Find a table's header, in English or Portuguese and however it is spelt."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches

from tspkit._base.errors import InputError
from tspkit.formats._cells import Cell

MOST_ROWS_ABOVE = 100
MOST_COLUMNS = 1000
NO_HEADER = "no row at the top names the columns x and y, or lat and lon"
TIMES = ("ready", "due", "service")

_SPELLINGS = {
    "name": "name nome",
    "kind": "kind type tipo",
    "x": "x xcoord coordx",
    "y": "y ycoord coordy",
    "lat": "lat latitude",
    "lon": "lon lng long longitude",
    "ready": "ready readytime earliest open opens opening start inicio abertura abre",
    "due": "due dues duetime duedate latest close closes closing end deadline fim fechamento fecha "
    "prazo termino",
    "service": "service servicetime duration servico atendimento duracao",
    "demand": "demand demanda",
}
_FIELDS = {word: field for field, words in _SPELLINGS.items() for word in words.split()}
_OTHER_NAMES = ["customer", "cliente", "stop", "parada", "city", "cidade", "place", "local", "id"]
_FILLER = re.compile(
    r"time|window|tw|hora|horario|tempo|janela|stop|parada|customer|cliente|of|d[aeo]|coord\w*"
)
_MINUTES = re.compile(r"(in|em)?(min|mins|minutes|minutos)|h?hmm(ss)?|")


def plain(text: Cell) -> str:
    """Return only the letters and digits, small and without accents."""
    return "".join(_words(text))


def _words(text: Cell) -> list[str]:
    letters = unicodedata.normalize("NFKD", str(text)[:200]).encode("ascii", "ignore").decode()
    return re.findall("[a-z0-9]+", letters.lower())


def _split(cell: Cell) -> tuple[str, str]:
    """Return the key word and the unit: "Service time (min)" gives "service" and "min"."""
    title, *bracketed = re.split(r"[(\[]", str(cell)[:200], maxsplit=1)
    words = _words(title)
    unit = plain("".join(bracketed))
    if title.strip().lower() == "end.":  # short for "endereço"
        return "endereco", unit
    if len(words) > 1 and (words[-1] in ("km", "m", "h") or _MINUTES.fullmatch(words[-1])):
        unit = words.pop()
    core = "".join(word for word in words if not _FILLER.fullmatch(word))
    if core in _FIELDS:
        return core, unit
    return "".join(words), unit


def is_header(cells: Sequence[Cell]) -> bool:
    texts = (cell for cell in cells[:MOST_COLUMNS] if isinstance(cell, str))
    fields = {_FIELDS.get(_split(text)[0]) for text in texts}
    return {"x", "y"} <= fields or {"lat", "lon"} <= fields


class Columns:
    """`index` has the position of each field that the table has."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        if not is_header(cells):
            raise InputError(NO_HEADER)
        words, units = zip(*map(_split, cells), strict=True)
        self.index: dict[str, int] = {}
        for at, word in enumerate(words):
            if word not in _FIELDS:
                continue
            first = self.index.setdefault(_FIELDS[word], at)
            if first != at:
                both = f"{cells[first]!r} and {cells[at]!r}"
                raise InputError(f"the columns {both} both give {_FIELDS[word]}: rename one")
        for word in _OTHER_NAMES:
            if word in words:
                self.index.setdefault("name", words.index(word))
        self.is_geographic = {"lat", "lon"} <= self.index.keys()
        if self.is_geographic and {"x", "y"} <= self.index.keys():
            raise InputError("there are both x, y and lat, lon: rename the pair that is not meant")
        for half_a_pair in ("x", "y") if self.is_geographic else ("lat", "lon"):
            self.index.pop(half_a_pair, None)
        self.unused = [at for at in range(len(cells)) if at not in self.index.values()]
        self.length_unit = "km" if self.is_geographic else units[self.index["x"]]
        timed = self.index.keys() & TIMES
        self.not_in_minutes = {f for f in timed if not _MINUTES.fullmatch(units[self.index[f]])}
        self._refuse_misspellings([words[at] for at in self.unused])

    def _refuse_misspellings(self, unknown: list[str]) -> None:
        """Ignoring such a column would solve another problem than the one that is meant."""
        missing = {*TIMES, "demand", "kind"} - self.index.keys()
        spellings = [each for each, field in _FIELDS.items() if field in missing and len(each) > 5]
        for word in unknown:
            close = get_close_matches(word, [*sorted(missing), *spellings], n=1, cutoff=0.85)
            close += [field for field in missing if sorted(field) == sorted(word)]  # as in "deu"
            if close:
                raise InputError(f"is the column {word!r} meant as {close[0]!r}? Rename it")
